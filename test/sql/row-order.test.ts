import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowOrder } from '../../engine/sql/execute/row-order';
import { collationByName } from '../../engine/values/collation';
import { BIGINT, DOUBLE, makeType } from '../../engine/values/column-type';
import { DateTime } from '../../engine/values/datetime';
import { toInteger } from '../../engine/values/value';

const texts = fc.string({ unit: fc.constantFrom(...'aAb \t\0éÿĀ中😀😁'), maxLength: 7 });
const textIn = (name) => [name, makeType('varchar', { length: 7, collation: collationByName(name).id }), texts];
const moments = fc
  .tuple(fc.constantFrom(0, 2024, 9999), fc.nat(12), fc.nat(2), fc.nat(23), fc.nat(1), fc.nat(59), fc.nat(1))
  .map((parts) => new DateTime(...parts));

test.each([
  ['bigint', BIGINT, fc.oneof(fc.integer({ min: -5, max: 5 }), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(toInteger))],
  ['double', DOUBLE, fc.double({ noNaN: true, noDefaultInfinity: true })],
  ['datetime', makeType('datetime', { scale: 6 }), moments],
  ...['utf8mb4_general_ci', 'utf8mb4_bin', 'utf8mb4_unicode_ci', 'latin1_swedish_ci', 'gbk_chinese_ci'].map(textIn),
])('ranks leave the stable order of %s as it is', (_, type, values) => {
  const keys = fc.array(fc.option(values), { minLength: 16, maxLength: 80, size: 'max' });
  const agrees = (firsts, descending) => {
    const order = new RowOrder([{ type, descending }]);
    const rows = firsts.map((first, at) => [first, at]);
    expect(order.sorted([...rows])).toEqual(rows.toSorted(order.compare));
  };
  fc.assert(fc.property(keys, fc.boolean(), agrees), { seed: 1, numRuns: 100 });
});
