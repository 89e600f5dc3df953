// Row counts guessed from a few descents, for the planner and for table statistics.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Index } from '../dictionary/table';
import { NO_PAGE, nextPageOf } from '../format/fil-page';
import { infimumOf, isUserRecord, levelOf, recordCountOf } from '../format/index-page';
import type { Field } from '../format/record';
import { nextRecord } from '../format/record-header';
import { childPageNo, keyOf, searchPage, type Stop, treePage } from './search';

/** Pages between the two ends of a range are counted up to here, and the rest extrapolated. */
const PAGES_COUNTED = 10;
const LEAVES_SAMPLED = 8;

/** A place between two records: after the last that a search for the key stops on. */
export type Cut = { key: readonly Field[]; stop: Stop } | 'first' | 'last';

interface Step {
  pageNo: number;
  level: number;
  /** How many user records of the page lie at or before the place. */
  ordinal: number;
  count: number;
}

function userRecords(page: Buffer, compact: boolean): number[] {
  const records: number[] = [];
  for (let record = infimumOf(compact); isUserRecord((record = nextRecord(page, record, compact)));)
    records.push(record);
  return records;
}

function descend(pool: BufferPool, index: Index, choose: (page: Buffer, records: number[]) => number): Step[] {
  const steps: Step[] = [];
  let frame = pool.get(index.space, index.rootPage);
  for (let level = levelOf(frame.bytes); ; level--) {
    const records = userRecords(frame.bytes, index.layout.compact);
    const ordinal = Math.max(choose(frame.bytes, records), level > 0 ? 1 : 0);
    steps.push({ pageNo: frame.pageNo, level, ordinal, count: records.length });
    if (level === 0) return steps;
    frame = treePage(pool, index, childPageNo(index, { frame, record: records[ordinal - 1] }), level - 1);
  }
}

function pathTo(pool: BufferPool, index: Index, cut: Cut): Step[] {
  return descend(pool, index, (page, records) => {
    if (typeof cut === 'string') return cut === 'first' ? 0 : records.length;
    return records.indexOf(searchPage(index, page, cut.key, cut.stop)) + 1;
  });
}

/** Exact while the range spans few pages. Delete-marked records count. */
export function estimateRecords(pool: BufferPool, index: Index, from: Cut, to: Cut): number {
  const lower = pathTo(pool, index, from);
  const upper = pathTo(pool, index, to);
  let records = 0;
  for (const [depth, low] of lower.entries()) {
    const high = upper[depth];
    if (low.pageNo === high.pageNo) {
      records = high.ordinal - low.ordinal;
      if (records < 0) return 0;
      continue;
    }
    // One level up, `records` counted the pages after the low one, the high one included.
    const between = records - 1;
    let counted = 0;
    let found = 0;
    let pageNo = nextPageOf(pool.get(index.space, low.pageNo).bytes);
    for (; pageNo !== high.pageNo && pageNo !== NO_PAGE && counted < PAGES_COUNTED; counted++) {
      const page = treePage(pool, index, pageNo, low.level).bytes;
      found += recordCountOf(page);
      pageNo = nextPageOf(page);
    }
    const middle = pageNo === high.pageNo ? found : (found / Math.max(1, counted)) * between;
    records = Math.round(low.count - low.ordinal + middle + high.ordinal);
  }
  return records;
}

/** For each length of key prefix, about how many records share a value of it. */
export function estimateRecordsPerKey(pool: BufferPool, index: Index): number[] {
  const { keyFieldCount, compact } = index.layout;
  const distinct = new Array<number>(keyFieldCount).fill(0);
  const sampled = new Set<number>();
  let records = 0;
  for (let sample = 0; sample < LEAVES_SAMPLED; sample++) {
    const share = (sample + 0.5) / LEAVES_SAMPLED;
    const [{ pageNo }] = descend(pool, index, (_, all) => Math.ceil(all.length * share)).slice(-1);
    if (sampled.has(pageNo)) continue;
    sampled.add(pageNo);
    const page = pool.get(index.space, pageNo).bytes;
    let previous: Field[] | null = null;
    for (const record of userRecords(page, compact)) {
      const key = keyOf(index, page, record);
      let same = 0;
      while (previous && same < keyFieldCount && index.order.compareKeys(key, previous, same + 1) === 0) same++;
      for (let length = same; length < keyFieldCount; length++) distinct[length]++;
      previous = key;
      records++;
    }
  }
  return distinct.map((count) => Math.max(1, records / Math.max(1, count)));
}
