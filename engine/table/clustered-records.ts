// Changing clustered records, with their overflow pages. Undo and locks are the caller's business.
import { insertAfter } from '../btree/insert';
import { freeOverflow, type OverflowValue, type PointerPlace, writeOverflow } from '../btree/overflow';
import { removeRecord } from '../btree/remove';
import { fitsInPlace, rewriteRecord } from '../btree/rewrite';
import type { Position } from '../btree/search';
import type { TreeEdit } from '../btree/tree-edit';
import { invariant } from '../common/errors';
import { Scratch } from '../common/scratch';
import type { Steps } from '../common/steps';
import type { Table } from '../dictionary/table';
import { PAGE_SIZE } from '../format/fil-page';
import { OVERFLOW_POINTER, OVERFLOW_POINTER_SIZE, OverflowFlag } from '../format/overflow';
import { encodeRecord, type Field, RecordFields, type Tuple } from '../format/record';
import type { FieldChange } from '../page/record-changes';
import type { Transaction } from '../trx/transaction';
import type { RowServices } from './row-services';
import { stampOf } from './row-version';

const newRecord = new Scratch(Buffer.allocUnsafeSlow(PAGE_SIZE));

export function findRow({ trees }: RowServices, table: Table, key: readonly Field[]): Position {
  const position = trees.findRow(table.clustered, key);
  invariant(position, `a row of ${table.name} stays while it is being changed`);
  return position;
}

function pointerIn(services: RowServices, table: Table, key: readonly Field[], position: number): PointerPlace {
  return (mtr) => {
    const { frame, record } = findRow(services, table, key);
    return {
      frame: mtr.hold(frame),
      end: new RecordFields().parse(frame.bytes, record, table.clustered.layout).end(position),
    };
  };
}

/** Inserts a leaf record of any index, into a gap that may be locked. */
export function insertLeafRecord(edit: TreeEdit, after: Position, tuple: Tuple): Position {
  const inserted = insertAfter(edit, after, encodeRecord(edit.index.layout, tuple, false, newRecord));
  const { frame, record } = inserted;
  if (edit.locks.anyOn(frame))
    edit.locks.splitGap(frame, edit.heapNo(frame, record), edit.heapNo(frame, edit.next(frame, record)));
  return inserted;
}

/** Makes a record hold `next`, which differs from it in its stamp, its info bits and the given fields. */
export function overwriteRow(edit: TreeEdit, position: Position, next: Tuple, changes: readonly FieldChange[]): void {
  const { table, layout } = edit.index;
  const inPlace =
    changes.every((change) => !next.external.includes(change.position)) && fitsInPlace(layout, position, changes);
  if (inPlace)
    edit.changes.updateInPlace(position.frame, position.record, next.infoBits, changes, stampOf(table, next));
  else rewriteRecord(edit, position, next);
}

function* inTurn(all: readonly Steps[]): Steps {
  for (const steps of all) yield* steps;
}

/**
 * Fills the empty pointers that `cutToFit` left in a row. Long values are only begun: the steps that finish them are
 * returned, and must be run before the row changes again.
 */
export function storeOverflow(
  services: RowServices,
  table: Table,
  key: readonly Field[],
  values: readonly OverflowValue[],
): Steps | null {
  const begun: Steps[] = [];
  for (const { position, bytes } of values) {
    const steps = writeOverflow(services.pages, table.clustered, pointerIn(services, table, key, position), bytes);
    if (!steps.next().done) begun.push(steps);
  }
  return begun.length > 0 ? inTurn(begun) : null;
}

/** False if a value has more pages than the `most` that may be freed in one go. */
export function releaseOverflow(
  services: RowServices,
  table: Table,
  key: readonly Field[],
  positions: readonly number[],
  rollingBack: boolean,
  most = Infinity,
): boolean {
  return positions.every((position) =>
    freeOverflow(services.pages, table.clustered, pointerIn(services, table, key, position), rollingBack, most),
  );
}

/** Writes the rest of the long values that the transaction's last change began. */
export function* finishOverflow(trx: Transaction): Steps {
  const steps = trx.overflowLeft;
  trx.overflowLeft = null;
  if (steps) yield* steps;
}

/** A key change hands the overflow pages of a row's unchanged values to its new record; a rollback hands them back. */
export function setOverflowOwnership(
  services: RowServices,
  table: Table,
  key: readonly Field[],
  positions: readonly number[],
  owns: boolean,
): void {
  for (const position of positions) {
    services.pages.run((mtr) => {
      const { frame, end } = pointerIn(services, table, key, position)(mtr);
      const at = end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.flags;
      mtr.write8(frame, at, owns ? frame.bytes[at] & ~OverflowFlag.DISOWNED : frame.bytes[at] | OverflowFlag.DISOWNED);
    });
  }
}

/** Takes a row out of the tree for good, once its overflow pages are released. */
export function removeRow(services: RowServices, table: Table, position: Position): void {
  services.trees.edit(table.clustered, position.frame, (edit) => removeRecord(edit, position));
}
