// An index page: its parts, and the record chain, directory and garbage list that the pictures draw.
import { defineLayout } from '../../format/layout';
import {
  dataSizeOf,
  Direction,
  emptyPageRoom,
  INDEX_PAGE,
  levelOf,
  PAGE_DATA,
  SLOT_SIZE,
  slotOffset,
} from '../../format/index-page';
import { OVERFLOW_POINTER_SIZE, readOverflowPointer } from '../../format/overflow';
import { heapNoOf, isDeleteMarked, nextRecord, ownedCountOf } from '../../format/record-header';
import { SystemPage } from '../../format/system-pages';
import { indexOfPage } from '../index-of-page';
import { type IndexLabel, labelOf, type LocatedRecord } from '../index-info';
import { type OverflowChain, overflowChain } from '../overflow-chain';
import { isChangeBufferTree } from '../page-kind';
import { PageRecords } from '../page-records';
import { type RowAddress, rowAddress } from '../row-address';
import type { PageContext } from './page-context';
import { foldable, group, layoutParts, named, pageLink, type Part, run, type Tone, withGaps } from './part';
import { recordHeaderPart, recordParts } from './record-parts';
import { CHANGE_BUFFER_FREE_PAGE } from './system-parts';

export interface RecordView {
  origin: number;
  start: number;
  end: number;
  heapNo: number;
  /** Not 0 in the last record of each directory group. */
  owned: number;
  deleted: boolean;
  next: number;
  key: string;
  child: number | null;
}

export interface IndexPageView {
  index: IndexLabel | null;
  level: number;
  compact: boolean;
  /** False where the records' ends had to be estimated. */
  exact: boolean;
  /** From 0 to 1. */
  fill: number;
  /** From the infimum to the supremum. */
  records: RecordView[];
  garbage: RecordView[];
  slots: number[];
  /** The record that holds the focus. */
  focused: { origin: number; row: RowAddress | null; overflow: OverflowChain[] } | null;
}

/** The change buffer's root keeps its free pages where other roots keep their segments. */
const CHANGE_BUFFER_ROOT = defineLayout({ free: [INDEX_PAGE.leafSegment, 16, 'PAGE_BTR_IBUF_FREE_LIST', 'listBase'] });

export function fillOf(head: Uint8Array, pageSize: number): number {
  return Math.max(0, Math.min(1, dataSizeOf(head) / emptyPageRoom(pageSize, true)));
}

function headerPart(at: PageContext, compact: boolean): Part {
  const fields = layoutParts(at, INDEX_PAGE, 0, {
    heapCount: ({ value }) => ({ value: `${Number(value) & 0x7fff} (${compact ? 'COMPACT' : 'REDUNDANT'})` }),
    direction: named(Direction),
    indexId: () => ({ link: { to: 'tree', space: at.space, page: at.page } }),
  });
  const spareList = at.page === SystemPage.CHANGE_BUFFER_ROOT ? CHANGE_BUFFER_ROOT : CHANGE_BUFFER_FREE_PAGE;
  if (isChangeBufferTree(at.bytes)) fields.splice(-2, 2, ...layoutParts(at, spareList));
  return group('pageHeader', 'header', fields, { end: PAGE_DATA });
}

function directoryPart(at: PageContext, { slots, compact }: PageRecords): Part[] {
  const parts = slots.map((origin, slot): Part => {
    const start = slotOffset(at.bytes, slot);
    const value = `→ ${origin} (${ownedCountOf(at.bytes, origin, compact)})`;
    const link = pageLink(at.space, at.page, origin);
    return {
      name: 'directorySlot',
      label: String(slot),
      start,
      end: start + SLOT_SIZE,
      tone: 'directory',
      value,
      link,
    };
  });
  return parts.length > 0 ? [group('directory', 'directory', parts.reverse(), { value: String(parts.length) })] : [];
}

function focusedRecord(at: PageContext, records: PageRecords, origin: number): IndexPageView['focused'] {
  const isLive = records.chain.includes(origin);
  const record = isLive ? records.locate(origin) : null;
  const { index } = records;
  const overflow = (record?.fields ?? [])
    .filter((field) => field.isExternal && field.end - field.start >= OVERFLOW_POINTER_SIZE)
    .map((field) => overflowChain(at.home, field.info.name, readOverflowPointer(at.bytes, field.end)));
  const isRow = record && index?.clustered && records.leaf;
  return { origin, row: isRow ? rowAddress(index, records.key(record)) : null, overflow };
}

export function indexPageParts(at: PageContext): { parts: Part[]; view: IndexPageView } {
  const { bytes, focus } = at;
  const records = new PageRecords(bytes, indexOfPage(at.source, at.space, bytes));
  const { compact, heapStart, heapTop, infimum, supremum } = records;
  const heap: Part[] = [];
  const misfits: number[] = [];

  const viewOf = (origin: number, { start, end }: Pick<Part, 'start' | 'end'>, key: string): RecordView => ({
    origin,
    start,
    end,
    heapNo: heapNoOf(bytes, origin, compact),
    owned: ownedCountOf(bytes, origin, compact),
    deleted: isDeleteMarked(bytes, origin, compact),
    next: nextRecord(bytes, origin, compact),
    key,
    child: null,
  });

  function userRecord(origin: number, isGarbage: boolean): RecordView {
    const exact = records.locate(origin);
    if (!exact && records.exact && !isGarbage && !records.isMetadata(origin)) misfits.push(origin);
    const record: LocatedRecord = exact ?? records.estimate(origin);
    const view = viewOf(origin, record, records.keyText(origin, exact));
    const tone: Tone = isGarbage ? 'garbage' : view.deleted ? 'marked' : 'data';
    const name = isGarbage ? 'garbageRecord' : records.leaf ? 'record' : 'nodePointer';
    const part = { name, label: view.key, start: record.start, end: record.end, tone, value: `@${origin}` };
    heap.push(foldable(part, focus, () => recordParts(at, records, origin, record)));
    return records.leaf ? view : { ...view, child: records.childOf(record) };
  }

  const fixedRecord = (name: string, origin: number, start: number, end: number): Part => ({
    name,
    start,
    end,
    tone: 'fixed',
    value: `@${origin}`,
    parts: [recordHeaderPart(at, compact, origin), { name: 'fixedText', start: origin, end, value: name }],
  });
  const first = fixedRecord('infimum', infimum, PAGE_DATA, infimum + 'infimum\0'.length);
  const last = fixedRecord('supremum', supremum, first.end, heapStart);
  const chain = records.chain.map((origin) => userRecord(origin, false));
  const garbage = records.garbage.map((origin) => userRecord(origin, true));
  const all = [viewOf(infimum, first, 'infimum'), ...chain, viewOf(supremum, last, 'supremum')];
  const focused = [...all, ...garbage].find(({ start, end }) => focus !== null && focus >= start && focus < end);

  at.problems.push(...records.problems);
  if (misfits.length > 0) at.problems.push(`The record at ${misfits[0]} does not fit the index's definition`);
  const filled = withGaps(heap, heapStart, heapTop).map((part): Part =>
    part.tone === 'free' ? { ...part, name: 'lostBytes', tone: 'garbage' } : part,
  );
  return {
    parts: [
      headerPart(at, compact),
      first,
      last,
      ...run('heap', 'data', heapStart, heapTop).map((part) => ({
        ...part,
        value: String(heap.length),
        parts: filled,
      })),
      ...run('freeSpace', 'free', heapTop, records.directoryStart),
      ...directoryPart(at, records),
    ],
    view: {
      index: records.index && labelOf(records.index),
      level: levelOf(bytes),
      compact,
      exact: records.exact,
      fill: fillOf(bytes, bytes.length),
      records: all,
      garbage,
      slots: records.slots,
      focused: focused ? focusedRecord(at, records, focused.origin) : null,
    },
  };
}
