import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codecFor } from '../../../engine/values/codec';
import { collationByName } from '../../../engine/values/collation';
import { makeType } from '../../../engine/values/column-type';
import { reusingEncoder } from '../../../engine/values/reusing-encoder';

const COLLATIONS = ['utf8mb4_bin', 'utf8_general_ci', 'latin1_swedish_ci', 'ascii_bin', 'swe7_bin', 'utf16_bin'];
const plainText = (most: number) =>
  fc.integer({ min: 0, max: most }).map((length) => 'a@~'.repeat(length).slice(0, length));
const ending = fc.constantFrom('', '', 'z', 'é', '€', '😀', '\udc80');

test.each([
  ['char', 0],
  ['char', 3],
  ['char', 255],
  ['varchar', 40],
  ['varchar', 1030],
] as const)('text after text goes into %s(%d) as it does through the codec', (kind, length) => {
  const texts = fc.array(fc.tuple(plainText(length), ending).map(([start, end]) => (start + end).slice(-length - 1)));
  const property = fc.property(fc.constantFrom(...COLLATIONS), fc.boolean(), texts, (name, redundant, values) => {
    const type = makeType(kind, { length, collation: collationByName(name)!.id });
    const encode = reusingEncoder(type, { redundant });
    for (const text of values) expect(encode(text).equals(codecFor(type, { redundant }).encode(text))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a text that ends in a wide character at the end of the reused bytes is kept whole', () => {
  const encode = reusingEncoder(makeType('text'));
  for (let length = 1015; length < 1035; length++) {
    const text = `€${'a'.repeat(length)}😀`;
    expect(encode(text).toString()).toBe(text);
  }
});
