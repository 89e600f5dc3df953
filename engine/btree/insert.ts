// Adding a record to a tree: in its page if it fits (optimistic), and otherwise by splitting up to the root.
import type { Frame } from '../buffer/frame';
import { read16, write32 } from '../format/bytes';
import { PAGE_SIZE } from '../format/fil-page';
import {
  heapRoom,
  INDEX_PAGE,
  infimumOf,
  isSupremum,
  isUserRecord,
  levelOf,
  recordCountOf,
  reorganizedRoom,
  SUPREMUM_HEAP_NO,
} from '../format/index-page';
import { CHILD_POINTER_SIZE, encodeRecord, type Field, NONE_EXTERNAL, type RecordImage } from '../format/record';
import { InfoBit } from '../format/record-header';
import { removeRecord } from './remove';
import { keyOf, type Position, searchPage, Stop } from './search';
import type { TreeEdit } from './tree-edit';

/** Clustered leaves that fill in key order keep this much free, for rows that grow. */
const GROWTH_RESERVE = PAGE_SIZE / 16;
/** A reorganisation that would gain less than this is not worth it. */
const MIN_REORGANIZE_GAIN = PAGE_SIZE / 32;

/** Where a page divides: the first record of the upper half, and whether the old page keeps the lower. */
interface Division {
  boundary: number;
  growth: 'up' | 'down';
  /** The new record goes first in the upper half, so its key is the separator. */
  atNewRecord: boolean;
}

function isSequential(edit: TreeEdit, { frame, record }: Position): boolean {
  const last = read16(frame.bytes, INDEX_PAGE.lastInsert);
  return last === record || last === edit.next(frame, record);
}

function wantsSplit(edit: TreeEdit, position: Position, size: number): boolean {
  const page = position.frame.bytes;
  const room = reorganizedRoom(page, 1);
  if (room < size) return true;
  if (recordCountOf(page) < 2) return false;
  if (room < MIN_REORGANIZE_GAIN && heapRoom(page, 1) < size) return true;
  return room < size + GROWTH_RESERVE && edit.index.clustered && levelOf(page) === 0 && isSequential(edit, position);
}

/** Inserts without leaving the page. Returns the new record, or 0. */
export function insertIntoPage(edit: TreeEdit, frame: Frame, previous: number, image: RecordImage): number {
  edit.noteResized(frame);
  const record = edit.changes.insert(frame, previous, image);
  if (record !== 0 || reorganizedRoom(frame.bytes, 1) < image.last - image.first) return record;
  if (read16(frame.bytes, INDEX_PAGE.garbageBytes) === 0) return 0;
  return edit.changes.insert(frame, edit.reorganize(frame, previous), image);
}

/** Inserts after the given record, on any level, and returns where the new one is. */
export function insertAfter(edit: TreeEdit, position: Position, image: RecordImage): Position {
  let { frame } = position;
  const seemsToFit = !wantsSplit(edit, position, image.last - image.first);
  const placed = seemsToFit ? insertIntoPage(edit, frame, position.record, image) : 0;
  if (placed !== 0) return { frame, record: placed };

  const key = keyOf(edit.index, image.page, image.origin, levelOf(frame.bytes));
  // Only trying tells whether a compressed page is full, and that may reorganise it, so the place is sought each time.
  const placeOnPage = (): number => searchPage(edit.index, frame.bytes, key, Stop.AtOrBelow);
  const inSibling = insertIntoRightSibling(edit, { frame, record: placeOnPage() }, image, key);
  if (inSibling) return inSibling;
  if (edit.isRoot(frame)) frame = raiseRoot(edit, frame);
  for (;;) {
    const division = divisionFor(edit, { frame, record: placeOnPage() });
    const separator = division.atNewRecord ? key : edit.keyOf(frame, division.boundary);
    const [lower, upper] = split(edit, frame, division, separator);
    frame = edit.index.order.compareKeys(key, separator, Math.min(key.length, separator.length)) < 0 ? lower : upper;
    const record = insertIntoPage(edit, frame, placeOnPage(), image);
    if (record !== 0) return { frame, record };
  }
}

/** Without this, keys that descend towards the end of a full page would each get a page of their own. */
function insertIntoRightSibling(
  edit: TreeEdit,
  { frame, record }: Position,
  image: RecordImage,
  key: Field[],
): Position | null {
  const right =
    levelOf(frame.bytes) === 0 && isSupremum(edit.next(frame, record)) ? edit.sibling(frame, 'right') : null;
  if (!right || reorganizedRoom(right.bytes, 1) < image.last - image.first) return null;
  const oldKey = edit.keyOf(right, edit.first(right));
  const inserted = insertIntoPage(edit, right, infimumOf(edit.compact), image);
  if (inserted === 0) return null;
  edit.locks.bequeath(right, edit.heapNo(right, inserted), frame, SUPREMUM_HEAP_NO);
  rekeyPointer(edit, right, oldKey, key);
  edit.reshaped = true;
  return { frame: right, record: inserted };
}

function middleOf(edit: TreeEdit, frame: Frame): Division {
  const records = edit.records(frame);
  return { boundary: records[records.length >> 1], growth: 'up', atNewRecord: false };
}

/** Inserts that follow each other split at the insert, so that the page left behind is full. */
function divisionFor(edit: TreeEdit, { frame, record }: Position): Division {
  const last = read16(frame.bytes, INDEX_PAGE.lastInsert);
  const next = edit.next(frame, record);
  const alone = recordCountOf(frame.bytes) < 2;
  if (last === record || (alone && isUserRecord(record))) {
    const afterNext = isUserRecord(next) ? edit.next(frame, next) : next;
    const atNewRecord = !isUserRecord(afterNext);
    return { boundary: atNewRecord ? next : afterNext, growth: 'up', atNewRecord };
  }
  if (last !== next && !alone) return middleOf(edit, frame);
  const boundary = isUserRecord(record) && record !== edit.first(frame) ? record : next;
  return { boundary, growth: 'down', atNewRecord: false };
}

function split(
  edit: TreeEdit,
  frame: Frame,
  { boundary, growth }: Division,
  separator: Field[],
): [lower: Frame, upper: Frame] {
  const level = levelOf(frame.bytes);
  edit.note('split', frame);
  const added = edit.newPage(level, frame.pageNo + (growth === 'up' ? 1 : -1), growth);
  const [lower, upper] = growth === 'up' ? [frame, added] : [added, frame];
  if (growth === 'up') {
    edit.link(added, edit.sibling(frame, 'right'));
    edit.copy(frame, edit.records(frame, boundary), added);
    if (isUserRecord(boundary)) edit.changes.deleteFrom(frame, boundary);
    edit.locks.followSupremum(frame, added);
  } else {
    edit.redirect(edit.pointerTo(frame), added);
    edit.link(edit.sibling(frame, 'left'), added);
    edit.copy(frame, edit.records(frame, edit.first(frame), boundary), added);
    if (boundary !== edit.first(frame)) edit.changes.deleteBefore(frame, boundary);
  }
  edit.link(lower, upper);
  // The gap at the boundary now has an end on each page.
  edit.locks.bequeath(lower, SUPREMUM_HEAP_NO, upper, edit.heapNo(upper, edit.first(upper)));
  insertPointer(edit, upper, separator);
  return [lower, upper];
}

/** The root keeps its page number for life, so the tree grows by moving the root's records down. Returns their page. */
function raiseRoot(edit: TreeEdit, root: Frame): Frame {
  const level = levelOf(root.bytes);
  edit.note('root-raise', root);
  const child = edit.newPage(level, 0, 'none');
  edit.copy(root, edit.records(root), child);
  edit.locks.followSupremum(root, child);
  edit.empty(root, level + 1);
  const pointer = nodePointer(edit, edit.keyOf(child, edit.first(child)), child, InfoBit.MIN_RECORD);
  edit.changes.insert(root, infimumOf(edit.compact), pointer);
  return child;
}

function nodePointer(edit: TreeEdit, key: Field[], child: Frame, infoBits = 0): RecordImage {
  const pageNo = Buffer.allocUnsafe(CHILD_POINTER_SIZE);
  write32(pageNo, 0, child.pageNo);
  return encodeRecord(edit.index.layout, { fields: [...key, pageNo], external: NONE_EXTERNAL, infoBits }, true);
}

function insertPointer(edit: TreeEdit, child: Frame, key: Field[]): void {
  insertAfter(edit, edit.seek(key, levelOf(child.bytes) + 1), nodePointer(edit, key, child));
}

/**
 * Gives the pointer to a page another key. `oldKey` is any key that leads to the old pointer and not to the new one,
 * which goes in first so that the page above never runs empty.
 */
export function rekeyPointer(edit: TreeEdit, child: Frame, oldKey: Field[], newKey: Field[]): void {
  insertPointer(edit, child, newKey);
  removeRecord(edit, edit.seek(oldKey, levelOf(child.bytes) + 1));
}
