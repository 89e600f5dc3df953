// Taking a record out of a tree, and merging the pages that this leaves less than half full.
import type { Frame } from '../buffer/frame';
import { read16 } from '../format/bytes';
import {
  dataSizeOf,
  heapRoom,
  INDEX_PAGE,
  levelOf,
  maxTrxIdOf,
  recordCountOf,
  reorganizedRoom,
  SUPREMUM_HEAP_NO,
} from '../format/index-page';
import { lastRecord } from '../page/index-page-changes';
import { rekeyPointer } from './insert';
import { childPageNo, type Position } from './search';
import type { TreeEdit } from './tree-edit';

/**
 * The share of a merged page that must stay free. InnoDB asks for none, so the halves of a page that has just split
 * merge at the next delete and split again at the next insert.
 */
const MERGE_SLACK = 1 / 16;

export function removeRecord(edit: TreeEdit, { frame, record }: Position): void {
  const level = levelOf(frame.bytes);
  const heapNo = edit.heapNo(frame, record);
  const next = edit.next(frame, record);
  const isLast = recordCountOf(frame.bytes) === 1;
  if (isLast && discard(edit, frame, heapNo)) return;

  if (level > 0 && record === edit.first(frame) && !isLast) {
    // Above the leaves, a page's first key is its pointer's key.
    if (edit.sibling(frame, 'left')) rekeyPointer(edit, frame, edit.keyOf(frame, record), edit.keyOf(frame, next));
    else edit.changes.markMinRecord(frame, next);
  }
  if (edit.locks.anyOn(frame)) {
    edit.locks.bequeath(frame, edit.heapNo(frame, next), frame, heapNo);
    edit.locks.clear(frame, heapNo);
  }
  if (isLast) {
    const maxTrxId = maxTrxIdOf(frame.bytes);
    edit.empty(frame, level);
    edit.raiseMaxTrxId(frame, maxTrxId);
    edit.reshaped = true;
    return;
  }
  edit.changes.delete(frame, record);
  edit.noteResized(frame);
  mergeIfUnderfull(edit, frame);
}

/** Frees a page together with its only record, unless it is alone on its level. */
function discard(edit: TreeEdit, frame: Frame, heapNo: number): boolean {
  const left = edit.sibling(frame, 'left');
  const right = edit.sibling(frame, 'right');
  const heirPage = left ?? right;
  if (!heirPage) return false;
  edit.note('discard', frame);
  const pointer = edit.pointerTo(frame);
  if (!left && levelOf(frame.bytes) > 0) edit.changes.markMinRecord(heirPage, edit.first(heirPage));
  const heir = left ? SUPREMUM_HEAP_NO : edit.heapNo(heirPage, edit.first(heirPage));
  for (const donor of [heapNo, SUPREMUM_HEAP_NO]) {
    edit.locks.bequeath(heirPage, heir, frame, donor);
    edit.locks.clear(frame, donor);
  }
  edit.dropPage(frame);
  removeRecord(edit, pointer);
  return true;
}

export function mergeIfUnderfull(edit: TreeEdit, frame: Frame): void {
  if (edit.isRoot(frame) || dataSizeOf(frame.bytes) >= frame.space.physicalPageSize / 2) return;
  const left = edit.sibling(frame, 'left');
  if (left && makeRoom(edit, left, frame)) return mergeIntoLeft(edit, frame, left);
  const right = edit.sibling(frame, 'right');
  if (right && makeRoom(edit, right, frame)) mergeIntoRight(edit, frame, right);
}

/** Whether the target can take all of a page's records; it is reorganised if that is what it takes. */
function makeRoom(edit: TreeEdit, target: Frame, frame: Frame): boolean {
  const size = dataSizeOf(frame.bytes);
  const count = recordCountOf(frame.bytes);
  if (size + MERGE_SLACK * target.space.physicalPageSize > reorganizedRoom(target.bytes, count)) return false;
  const fits = (): boolean => size <= Math.min(heapRoom(target.bytes, count), target.packed?.room() ?? size);
  if (!fits() && read16(target.bytes, INDEX_PAGE.garbageBytes) > 0) edit.reorganize(target);
  return fits();
}

function mergeIntoLeft(edit: TreeEdit, frame: Frame, left: Frame): void {
  edit.note('merge', frame);
  const pointer = edit.pointerTo(frame);
  const oldLast = lastRecord(left.bytes, edit.compact);
  edit.copy(frame, edit.records(frame), left, oldLast);
  edit.locks.bequeath(left, edit.heapNo(left, edit.next(left, oldLast)), left, SUPREMUM_HEAP_NO);
  edit.locks.clear(left, SUPREMUM_HEAP_NO);
  edit.locks.followSupremum(frame, left);
  edit.dropPage(frame);
  removeRecord(edit, pointer);
}

function mergeIntoRight(edit: TreeEdit, frame: Frame, right: Frame): void {
  edit.note('merge', frame);
  // The merged page takes over the lower of the two pointers.
  const oldPointer = edit.pointerTo(right);
  edit.redirect(edit.pointerTo(frame), right);
  const oldFirst = edit.first(right);
  edit.copy(frame, edit.records(frame), right);
  edit.locks.bequeath(right, edit.heapNo(right, oldFirst), frame, SUPREMUM_HEAP_NO);
  edit.locks.clear(frame, SUPREMUM_HEAP_NO);
  edit.dropPage(frame);
  removeRecord(edit, oldPointer);
}

/** Lowers the tree while its root has a single child. Positions below the root are lost, so this comes last. */
export function collapseRoot(edit: TreeEdit): void {
  const { root } = edit;
  for (let level = levelOf(root.bytes); level > 0 && recordCountOf(root.bytes) === 1; level--) {
    edit.note('root-collapse', root);
    const child = edit.page(childPageNo(edit.index, { frame: root, record: edit.first(root) }), level - 1);
    edit.empty(root, level - 1);
    edit.copy(child, edit.records(child), root);
    edit.locks.followSupremum(child, root);
    edit.dropPage(child);
  }
}
