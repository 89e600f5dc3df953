import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { heapCountOf, infimumOf, recordCountOf } from '../../../engine/format/index-page';
import { encodeRecord, RecordFields, recordShape } from '../../../engine/format/record';
import { isDeleteMarked, setDeleteMark } from '../../../engine/format/record-header';
import { decompressPage } from '../../../engine/format/zip/decompress-page';
import { PackedPage } from '../../../engine/format/zip/packed-page';
import { Random } from '../../../engine/io/random';
import { createIndexPage, deleteRecord } from '../../../engine/page/index-page-changes';
import { copyThenTrim, insertPacked, reorganizePacked } from '../../../engine/page/packed-page-changes';
import { garbageRecords, listedRecords } from '../../../engine/reader/rows/page-records';

const fixed = (fixedLength: number) => ({ fixedLength, nullable: false, long: false });
const LONG = { fixedLength: 0, nullable: true, long: true };
const SHAPES = {
  clustered: recordShape(true, [fixed(4), fixed(6), fixed(7), fixed(70), LONG, LONG], 1),
  secondary: recordShape(true, [LONG, fixed(4)], 2),
};
const NOISE = createHash('shake128', { outputLength: 9000 }).digest();

function emptyPage(shape: typeof SHAPES.clustered, size: number) {
  const page = Buffer.alloc(16384);
  createIndexPage(page, true);
  return { page, packed: PackedPage.empty(page, shape, size) };
}

function contentOf(page: Buffer, shape: typeof SHAPES.clustered) {
  const live = listedRecords(page).map((origin) => {
    const fields = new RecordFields().parse(page, origin, shape).copyFields();
    return `${origin} ${isDeleteMarked(page, origin, true)} ${fields.map((field) => field?.toString('base64'))}`;
  });
  return { live, garbage: garbageRecords(page), heap: heapCountOf(page) };
}

function randomRecord(shape: typeof SHAPES.clustered, random: Random) {
  const external = shape === SHAPES.clustered && random.chance(0.2) ? [5] : [];
  const fields = shape.fields.map(({ fixedLength }, at) => {
    const length = external.includes(at) ? 20 : fixedLength || random.pick([0, 5, 5, 150]);
    return fixedLength === 0 && length === 0
      ? null
      : Buffer.alloc(length, NOISE.subarray(random.int(0, 8000)).subarray(0, 9));
  });
  return encodeRecord(shape, { fields, external, infoBits: 0 });
}

test.each([
  ['clustered', 1024],
  ['clustered', 8192],
  ['secondary', 1024],
] as const)('a %s leaf of %i bytes unpacks as it is in memory after every change', (kind, size) => {
  const shape = SHAPES[kind];
  const random = new Random(size);
  const { page, packed } = emptyPage(shape, size);
  const unpacked = Buffer.alloc(16384);
  const reached = new Set<string>();
  for (let step = 0; step < 300; step++) {
    const records = listedRecords(page);
    if (records.length === 0 || random.chance(0.6)) {
      const before = Buffer.from(page);
      const origin = insertPacked(
        page,
        packed,
        shape,
        random.pick([infimumOf(true), ...records]),
        randomRecord(shape, random),
      );
      if (origin === 0) {
        expect(page.equals(before)).toBe(true);
        reached.add('full');
        if (random.chance(0.3)) reorganizePacked(page, packed, shape);
      } else if (heapCountOf(page) === heapCountOf(before)) reached.add('reuse');
    } else if (random.chance(0.5)) deleteRecord(page, shape, random.pick(records));
    else setDeleteMark(page, random.pick(records), true, true);
    const { streamEnd, logEnd } = decompressPage(packed.image().bytes, unpacked);
    reached.add(logEnd > streamEnd ? 'log' : 'no log');
    expect(contentOf(unpacked, shape)).toEqual(contentOf(page, shape));
  }
  expect([...reached].sort()).toEqual(['full', 'log', 'no log', 'reuse']);
});

test('a run of records can take over the stream of the page that it came from', () => {
  const shape = SHAPES.clustered;
  const random = new Random(1);
  const source = emptyPage(shape, 4096);
  while (insertPacked(source.page, source.packed, shape, infimumOf(true), randomRecord(shape, random)) !== 0);
  const target = emptyPage(shape, 4096);
  copyThenTrim(target.page, shape, source.page, listedRecords(source.page).slice(3, -4));
  target.packed.copyFrom(source.packed);
  const unpacked = Buffer.alloc(16384);
  decompressPage(target.packed.image().bytes, unpacked);
  expect(contentOf(unpacked, shape).live).toEqual(contentOf(source.page, shape).live.slice(3, -4));
  expect(recordCountOf(unpacked)).toBe(recordCountOf(source.page) - 7);
});
