import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlaceTable } from '../../../engine/btree/place-table';

test('it holds what a Map would, through growth and deletions', () => {
  const hashes = fc.oneof(fc.nat(3000), fc.nat(2 ** 30 - 1));
  const steps = fc.array(fc.tuple(hashes, fc.nat(3), fc.nat(2 ** 32 - 2)), { minLength: 3000, maxLength: 4000 });
  const agrees = (changes) => {
    const [table, model] = [new PlaceTable(), new Map()];
    for (const [hash, record, pageNo] of changes) {
      if (record > 0) {
        table.set(hash, pageNo, record);
        model.set(hash, [pageNo, record]);
      } else if (model.delete(hash)) table.delete(table.find(hash));
    }
    const placeOf = (entry) => (entry < 0 ? undefined : [table.pageNoOf(entry), table.recordOf(entry)]);
    expect(table.size).toBe(model.size);
    expect(changes.map(([hash]) => placeOf(table.find(hash)))).toEqual(changes.map(([hash]) => model.get(hash)));
  };
  fc.assert(fc.property(steps, agrees), { seed: 1, numRuns: 10 });
});
