import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deserialize, serialize } from '../../../main/host/codec';
import { packedForRenderer } from '../../../main/host/packing';
import { unpack } from '../../../renderer/shared/unpacking';

/** From the engine's thread, through the host, to the page. */
const delivered = (value: unknown) => new Uint8Array(serialize(deserialize(serialize(packedForRenderer(value)))));

test('a packed answer arrives as it was, whatever keys the objects of its lists have', () => {
  const cell = fc.oneof(fc.integer(), fc.string(), fc.boolean(), fc.constantFrom(null, undefined));
  const list = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 70, size: 'max' });
  const flat = fc.record({ a: cell, b: cell }, { requiredKeys: [], noNullPrototype: true });
  const nested = fc.record({ c: cell, inner: list(flat) }, { requiredKeys: [], noNullPrototype: true });
  fc.assert(
    fc.property(list(nested), fc.uint8Array(), (items, bytes) => {
      expect(unpack(delivered({ items, bytes }))).toEqual({ items, bytes });
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a long list spells its keys once', () => {
  const items = Array.from({ length: 100 }, (_, heapNo) => ({ heapNo }));
  expect(
    Buffer.from(delivered(items))
      .toString('latin1')
      .match(/heapNo/g),
  ).toHaveLength(1);
});
