// What must hold inside one index page. It works on any bytes of any page size, and always ends.
import { read16 } from '../format/bytes';
import {
  dataSizeOf,
  heapCountOf,
  heapStartOf,
  INDEX_PAGE,
  infimumOf,
  isCompact,
  levelOf,
  MAX_OWNED,
  MIN_OWNED,
  recordCountOf,
  slotCountOf,
  slotOffset,
  slotRecord,
  supremumOf,
} from '../format/index-page';
import { RecordFields, type RecordShape } from '../format/record';
import { heapNoOf, nextRecord, ownedCountOf, RecordStatus, statusOf } from '../format/record-header';

export interface PageCheck {
  /** The user records in key order; complete only if there is no problem. */
  records: number[];
  problem: string | null;
}

function checkDirectory(page: Buffer, compact: boolean, chain: readonly number[]): string | null {
  let slot = 0;
  let owned = 0;
  for (const record of chain) {
    owned++;
    if (ownedCountOf(page, record, compact) === 0) continue;
    if (slot >= slotCountOf(page) || slotRecord(page, slot) !== record)
      return `directory slot ${slot} does not point to the record at ${record}`;
    const fewest = slot === 0 || record === supremumOf(compact) ? 1 : MIN_OWNED;
    if (ownedCountOf(page, record, compact) !== owned || owned < fewest || owned > MAX_OWNED) {
      return `directory slot ${slot} has ${owned} records, and its owner counts ${ownedCountOf(page, record, compact)}`;
    }
    slot++;
    owned = 0;
  }
  return slot === slotCountOf(page) && owned === 0
    ? null
    : `the directory has ${slotCountOf(page)} slots for ${slot} groups`;
}

function checkSizes(page: Buffer, shape: RecordShape, records: readonly number[]): string | null {
  const fields = new RecordFields();
  const spans = records
    .map((record) => [fields.parse(page, record, shape).first, fields.last])
    .sort(([a], [b]) => a - b);
  let end = heapStartOf(shape.compact);
  let size = 0;
  for (const [first, last] of spans) {
    if (first < end) return `the record that starts at ${first} overlaps another`;
    size += last - first;
    end = last;
  }
  if (end > read16(page, INDEX_PAGE.heapTop)) return 'a record ends above the top of the heap';
  return size === dataSizeOf(page) ? null : `the records take ${size} bytes, and the header says ${dataSizeOf(page)}`;
}

/** Without a shape, the records' sizes go unchecked. */
export function checkIndexPage(page: Buffer, shape: RecordShape | null): PageCheck {
  const compact = isCompact(page);
  const heapTop = read16(page, INDEX_PAGE.heapTop);
  const heapNos = new Set<number>();
  const records: number[] = [];

  function walk(first: number, end: number, into: number[]): string | null {
    for (let record = first; record !== end; record = nextRecord(page, record, compact)) {
      if (record < heapStartOf(compact) || record > heapTop)
        return `a record link points to ${record}, outside the heap`;
      const heapNo = heapNoOf(page, record, compact);
      if (heapNo >= heapCountOf(page) || heapNos.has(heapNo))
        return `heap number ${heapNo} of the record at ${record} is out of range or used twice`;
      heapNos.add(heapNo);
      into.push(record);
    }
    return null;
  }

  function check(): string | null {
    if (shape && shape.compact !== compact) return 'its row format is not that of its table';
    if (slotCountOf(page) < 2 || heapTop > slotOffset(page, slotCountOf(page) - 1))
      return 'the heap and the directory overlap';
    const broken =
      walk(nextRecord(page, infimumOf(compact), compact), supremumOf(compact), records) ??
      walk(read16(page, INDEX_PAGE.firstGarbage), 0, []);
    if (broken) return broken;
    if (records.length !== recordCountOf(page))
      return `${records.length} records are linked, and the header counts ${recordCountOf(page)}`;
    if (heapNos.size + 2 !== heapCountOf(page))
      return `${heapNos.size + 2} records are in the heap, and the header counts ${heapCountOf(page)}`;
    const misfit =
      compact && records.find((record) => (statusOf(page, record) === RecordStatus.NODE_POINTER) !== levelOf(page) > 0);
    if (misfit) return `the record at ${misfit} is of the wrong kind for level ${levelOf(page)}`;
    return (
      checkDirectory(page, compact, [infimumOf(compact), ...records, supremumOf(compact)]) ??
      (shape && checkSizes(page, shape, records))
    );
  }

  return { problem: check(), records };
}
