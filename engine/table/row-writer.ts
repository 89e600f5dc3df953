import { BYTES_PER_STEP, overflowEquals } from '../btree/overflow';
import type { Position } from '../btree/search';
import { invariant } from '../common/errors';
import { runNow, type Steps } from '../common/steps';
import type { ForeignKey, Index, Table } from '../dictionary/table';
import { write48 } from '../format/bytes';
import { OVERFLOW_POINTER, OVERFLOW_POINTER_SIZE, OverflowFlag } from '../format/overflow';
import type { Field } from '../format/record';
import { ROW_ID_SIZE } from '../format/system-columns';
import type { UndoField } from '../format/undo-record';
import type { Transaction } from '../trx/transaction';
import { finishOverflow, setOverflowOwnership } from './clustered-records';
import { markRecordDeleted, tryInsertRecord, updateRecord } from './clustered-writes';
import { cascadeMakesDuplicate, cascadeTooDeep, DuplicateKeyError, rowIsReferenced } from './errors';
import { cascadedChanges, type ColumnChange, findChild, lockChildRow, tryFindParents } from './foreign-keys';
import type { RowServices } from './row-services';
import {
  cutToField,
  entryOf,
  keyOfVersion,
  readVersion,
  type RowVersion,
  sameEntryBytes,
  sameValue,
  unstampedRow,
  withFields,
} from './row-version';
import { tryInsertEntry, tryMarkEntry } from './secondary-writes';
import { WRITE_WORK } from './time-slice';

const MAX_CASCADE_DEPTH = 15;

/** `update` takes such a value for a new one, so `withoutKeptValues` must come first. */
export const isLong = (value: Field): boolean => value !== null && value.length > BYTES_PER_STEP;

/** How a change came about through foreign keys. */
interface Cascade {
  constraint: ForeignKey;
  depth: number;
  /** The tables being updated on the way here. A cascade that would update one again could go round for ever. */
  updating: readonly Table[];
}

/** The indexes in which a row's entries must follow its clustered record. `next` is null for a delete. */
interface EntryChanges {
  indexes: readonly Index[];
  old: RowVersion;
  next: RowVersion | null;
}

/**
 * Changes one row in the clustered index and then in each secondary one, waiting for locks between them. If it
 * throws, the row is half changed, and the caller must roll back.
 */
export class RowWriter {
  private left: EntryChanges | null = null;

  constructor(
    private readonly services: RowServices,
    private readonly trx: Transaction,
    private readonly table: Table,
    private readonly cascade: Cascade | null = null,
  ) {}

  /** The clustered record of a new row. `tryInsert` then puts it into each index in turn. */
  newRow(values: readonly Field[]): RowVersion {
    return unstampedRow(this.table, values, this.table.hasRowId ? this.newRowId() : null);
  }

  /** False if a lock must be waited for. Otherwise `finishOverflow` comes next. */
  tryInsert(index: Index, row: RowVersion): boolean {
    const { services, trx, table } = this;
    const checked = table.foreignKeys.length > 0 && trx.foreignKeyChecks;
    if (checked && !tryFindParents(services, trx, index, this.entryIn(index, row), this.cascade?.constraint ?? null))
      return false;
    return index.clustered
      ? tryInsertRecord(services, trx, table, row)
      : tryInsertEntry(services, trx, index, this.entryIn(index, row));
  }

  /** Marks the clustered record. `finish` comes next. */
  delete(position: Position): void {
    const { table } = this;
    const old = readVersion(table, position.frame.bytes, position.record, true);
    markRecordDeleted(this.services, this.trx, table, position, old);
    table.changeCount++;
    this.left = { indexes: table.referencedBy.length > 0 ? table.indexes : table.secondaryIndexes, old, next: null };
  }

  /** Leaves out the long values that the row has already, which takes pauses to tell. */
  *withoutKeptValues({ frame, record }: Position, changes: readonly ColumnChange[]): Steps<ColumnChange[]> {
    const { services, table } = this;
    const { fields, external } = readVersion(table, frame.bytes, record);
    const left: ColumnChange[] = [];
    for (const change of changes) {
      const position = table.clustered.positionOfColumn[change.column];
      const isKept =
        isLong(change.value) &&
        external.includes(position) &&
        (yield* overflowEquals(services.pages.pool, table.space, fields[position]!, change.value!));
      if (!isKept) left.push(change);
    }
    return left;
  }

  /** Changes the clustered record; false if every value was as given already. `finish` comes next. */
  update(position: Position, changes: readonly ColumnChange[], blind = false): boolean {
    const { services, trx, table } = this;
    const old = readVersion(table, position.frame.bytes, position.record);
    const changed = this.changedFields(position, old, changes);
    if (changed.length === 0 && !blind) return false;
    table.changeCount++;
    const next = withFields(old, changed);
    if (changed.some((field) => field.position < table.trxIdPosition)) {
      markRecordDeleted(services, trx, table, position, old);
      this.left = { indexes: table.indexes, old, next: this.handOverOverflow(old, next) };
    } else {
      const changesIndexes = changed.some((field) => table.indexedLengths[field.position] > 0);
      updateRecord(services, trx, table, position, old, next, changesIndexes);
      if (changesIndexes) this.left = { indexes: table.secondaryIndexes, old, next };
    }
    return changed.length > 0;
  }

  /** Most updates leave nothing for `finish`, and are spared its generator. */
  get isFinished(): boolean {
    return this.left === null && this.trx.overflowLeft === null;
  }

  /** The part of a delete or an update that may have to wait: long values, index entries and child rows. */
  *finish(): Steps {
    const { services, trx, table, left } = this;
    if (trx.overflowLeft) yield* finishOverflow(trx);
    if (!left) return;
    const { indexes, old, next } = left;
    for (let at = 0; at < indexes.length; at++) {
      const index = indexes[at];
      const oldEntry = this.entryIn(index, old);
      const newEntry = next && this.entryIn(index, next);
      if (newEntry && sameEntryBytes(oldEntry, newEntry)) continue;
      while (!index.clustered && !tryMarkEntry(services, trx, index, oldEntry)) yield* this.wait();
      if (table.referencedBy.length > 0 && trx.foreignKeyChecks) {
        for (const constraint of table.referencedBy)
          if (constraint.parent === index) yield* this.changeChildren(constraint, oldEntry, newEntry);
      }
      while (next && !this.tryInsert(index, next)) yield* this.wait();
      if (trx.overflowLeft) yield* finishOverflow(trx);
    }
  }

  private wait(): Steps {
    return this.services.locks.wait(this.trx);
  }

  private newRowId(): Buffer {
    const bytes = Buffer.allocUnsafe(ROW_ID_SIZE);
    write48(bytes, 0, this.services.dictionary.rowIds.take());
    return bytes;
  }

  private entryIn(index: Index, row: RowVersion): Field[] {
    const entry = entryOf(this.services.pages.pool, index, row);
    invariant(entry, 'a live row has all its values');
    return entry;
  }

  /** The fields of the clustered record that really change. A column may be there twice: whole, and cut in the key. */
  private changedFields({ frame }: Position, old: RowVersion, changes: readonly ColumnChange[]): UndoField[] {
    const { clustered, trxIdPosition } = this.table;
    const changed: UndoField[] = [];
    frame.pins++;
    try {
      for (const { column, value } of changes) {
        const position = clustered.positionOfColumn[column];
        if (!this.holds(old, position, value)) changed.push({ position, value, external: false });
        for (let field = clustered.firstPrefixField; field < trxIdPosition; field++) {
          if (field === position || clustered.layout.fields[field].column !== column) continue;
          const cut = cutToField(clustered, field, value);
          if (!sameValue(cut, old.fields[field])) changed.push({ position: field, value: cut, external: false });
        }
      }
    } finally {
      frame.pins--;
    }
    return changed;
  }

  private holds(row: RowVersion, position: number, value: Field): boolean {
    const stored = row.fields[position];
    if (stored === null || !row.external.includes(position)) return sameValue(stored, value);
    if (value === null || isLong(value)) return false;
    return runNow(overflowEquals(this.services.pages.pool, this.table.space, stored, value));
  }

  /** Under a new key the row is a new record, which takes over the overflow pages of the values that stay. */
  private handOverOverflow(old: RowVersion, next: RowVersion): RowVersion {
    setOverflowOwnership(this.services, this.table, keyOfVersion(this.table, old), next.external, false);
    const inherited = next.external.map((position): UndoField => {
      const value = Buffer.from(next.fields[position] as Buffer);
      value[value.length - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.flags] |= OverflowFlag.INHERITED;
      return { position, value, external: true };
    });
    return withFields(next, inherited);
  }

  private *changeChildren(constraint: ForeignKey, oldEntry: Field[], newEntry: Field[] | null): Steps {
    const { services, trx } = this;
    const key = oldEntry.slice(0, constraint.fieldCount);
    if (key.includes(null) || (newEntry && sameEntryBytes(key, newEntry))) return;
    const action = newEntry ? constraint.onUpdate : constraint.onDelete;
    const deletes = !newEntry && action === 'cascade';
    const childTable = constraint.child.table;
    const updating = [...(this.cascade?.updating ?? []), ...(newEntry ? [this.table] : [])];
    const depth = (this.cascade?.depth ?? 0) + 1;

    for (let after: Field[] | null = null; ;) {
      if (after && services.slice.isOver(WRITE_WORK)) {
        yield services.pages.pause();
        trx.throwIfInterrupted();
      }
      const entry = findChild(services, trx, constraint, key, after);
      if (entry === null) return;
      if (entry !== 'wait') {
        if (action === 'restrict' || (!deletes && updating.includes(childTable))) throw rowIsReferenced(constraint);
        if (depth >= MAX_CASCADE_DEPTH) throw cascadeTooDeep(MAX_CASCADE_DEPTH);
      }
      const row = entry === 'wait' ? entry : lockChildRow(services, trx, constraint, entry);
      if (entry === 'wait' || row === 'wait') {
        yield* this.wait();
        continue;
      }
      after = entry;
      if (row === null) continue;
      const writer = new RowWriter(services, trx, childTable, { constraint, depth, updating });
      try {
        if (deletes) writer.delete(row);
        else writer.update(row, cascadedChanges(constraint, action === 'cascade' ? newEntry : null));
        yield* writer.finish();
      } catch (error) {
        throw error instanceof DuplicateKeyError ? cascadeMakesDuplicate(error) : error;
      }
    }
  }
}
