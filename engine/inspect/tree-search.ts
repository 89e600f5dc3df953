// A key's way down a B+tree, comparison by comparison: bisection of each page's directory, then a walk in one group.
import { CorruptionError } from '../common/errors';
import { nextPageOf } from '../format/fil-page';
import { indexIdOf, levelOf } from '../format/index-page';
import type { Field } from '../format/record';
import type { IndexInfo } from './index-info';
import { holdsRecords } from './page-kind';
import { PageRecords } from './page-records';
import { hasPage, requireSpace, type Source, type Space } from './source';

export interface RecordAddress {
  space: number;
  page: number;
  offset: number;
}

export interface Comparison {
  /** The directory slot that led to the record; null in the walk that follows. */
  slot: number | null;
  origin: number;
  key: string;
  /** The sign of the sought key against the record's. */
  order: number;
}

export interface SearchStep {
  page: number;
  level: number;
  comparisons: Comparison[];
  /** The last record that does not sort after the key. */
  origin: number;
  key: string;
  child: number | null;
}

export interface Search {
  steps: SearchStep[];
  match: RecordAddress | null;
}

/** Throws unless the page belongs to the index, at the given level if one is. */
export function treePage(
  space: Space,
  index: IndexInfo | null,
  indexId: number,
  pageNo: number,
  level?: number,
): PageRecords {
  const page = hasPage(space, pageNo) ? space.newest(pageNo).bytes : null;
  const belongs = page && page.length === space.info.pageSize && holdsRecords(page) && indexIdOf(page) === indexId;
  if (belongs && (level === undefined || levelOf(page) === level)) return new PageRecords(page, index);
  const place = level === undefined ? 'a page' : `on level ${level}`;
  throw new CorruptionError(
    `Page ${pageNo} of ${space.info.name} is not ${place} of the index ${index?.name ?? indexId}`,
  );
}

function orderOf(records: PageRecords, key: readonly Field[], origin: number): number {
  if (origin === records.infimum || records.isMinimum(origin)) return 1;
  if (origin === records.supremum) return -1;
  const record = records.locate(origin);
  if (!record) throw new CorruptionError(`The record at ${origin} does not fit the index's definition`);
  const stored = records.key(record);
  for (const [at, sought] of key.entries()) {
    const value = stored[at];
    const order =
      sought === null || value === null
        ? Number(value === null) - Number(sought === null)
        : record.fields[at].info.compare(sought, value);
    if (order !== 0) return Math.sign(order);
  }
  return 0;
}

/** With `before`, it stops short of records equal to the key, as a search for the first of several must. */
function searchPage(records: PageRecords, page: number, key: readonly Field[], before: boolean): SearchStep {
  const comparisons: Comparison[] = [];
  const passes = (origin: number, slot: number | null): boolean => {
    const order = orderOf(records, key, origin);
    comparisons.push({ slot, origin, key: records.keyText(origin), order });
    return before ? order > 0 : order >= 0;
  };
  const { slots, chain } = records;
  let low = 0;
  let high = slots.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (passes(slots[middle], middle)) low = middle;
    else high = middle;
  }
  let at = chain.indexOf(slots[low]);
  while (at + 1 < chain.length && chain[at + 1] !== slots[high] && passes(chain[at + 1], null)) at++;
  const origin = chain[at] ?? records.infimum;
  const pointer = records.leaf ? null : records.locate(chain[Math.max(at, 0)]);
  const text = at < 0 ? 'infimum' : records.keyText(origin);
  return {
    page,
    level: levelOf(records.page),
    comparisons,
    origin,
    key: text,
    child: pointer && records.childOf(pointer),
  };
}

/** A key shorter than the index's finds the first record that starts with it. Levels must fall, so it always ends. */
export function searchTree(source: Source, index: IndexInfo, key: readonly Field[]): Search {
  const space = requireSpace(source, index.space);
  const partial = key.length < index.keyFieldCount;
  let records = treePage(space, index, index.id, index.rootPage);
  let step = searchPage(records, index.rootPage, key, partial);
  const steps = [step];
  while (step.child !== null) {
    records = treePage(space, index, index.id, step.child, step.level - 1);
    steps.push((step = searchPage(records, step.child, key, partial)));
  }
  let { page, origin }: { page: number; origin: number | undefined } = step;
  if (partial) origin = records.chain.at(records.chain.indexOf(origin) + 1);
  if (origin === undefined && hasPage(space, (page = nextPageOf(records.page)))) {
    records = treePage(space, index, index.id, page, 0);
    origin = records.chain.at(0);
  }
  const found = records.leaf && origin !== undefined && orderOf(records, key, origin) === 0;
  return { steps, match: found ? { space: index.space, page, offset: origin as number } : null };
}

export function locateRecord(source: Source, index: IndexInfo, key: readonly Field[]): RecordAddress | null {
  return searchTree(source, index, key).match;
}

const KEY_PART = /\s*(?:'((?:[^']|'')*)'|([^,]*?))\s*(,|$)/y;

/** What a user typed as a key: values between commas, in single quotes if they hold one. */
export function parseKey(index: IndexInfo, text: string): Field[] {
  const key: Field[] = [];
  KEY_PART.lastIndex = 0;
  for (let more = true; more;) {
    const [, quoted, bare = '', separator] = KEY_PART.exec(text) ?? [];
    if (key.length === index.keyFieldCount) {
      const names = index.fields.slice(0, index.keyFieldCount).map((field) => field.name);
      throw new Error(`The key of ${index.name} has only these fields: ${names.join(', ')}`);
    }
    key.push(/^null$/i.test(bare) ? null : index.fields[key.length].parse(quoted?.replaceAll("''", "'") ?? bare));
    more = separator === ',';
  }
  return key;
}
