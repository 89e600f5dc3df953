import { estimateRecords } from '../btree/estimate';
import { SqlError } from '../common/errors';
import type { Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import type { Field } from '../format/record';
import { DEADLOCK } from '../lock/errors';
import { Grant } from '../lock/lock-system';
import type { Transaction } from '../trx/transaction';
import { finishOverflow } from './clustered-records';
import type { ColumnChange } from './foreign-keys';
import { buildIndex } from './index-build/build-index';
import { RowSorter } from './index-build/row-sorter';
import { type KeyRange, lowerCut, upperCut, widenToPrefixes } from './key-range';
import { PointReader } from './point-reader';
import { undoChanges } from './rollback';
import { type CursorOptions, RowCursor } from './row-cursor';
import { lockTable } from './row-locks';
import type { RowServices } from './row-services';
import { isLong, RowWriter } from './row-writer';
import { Statistics, type TableStatistics } from './statistics';
import { WRITE_WORK } from './time-slice';

/**
 * Reading and changing rows, as stored bytes. A change that throws leaves its row as it was; after a deadlock, the
 * caller must roll the whole transaction back.
 */
export class Rows {
  private readonly estimates: Statistics;

  constructor(private readonly services: RowServices) {
    this.estimates = new Statistics(services.pages);
  }

  cursor(index: Index, options: CursorOptions): RowCursor {
    return new RowCursor(this.services, index, options);
  }

  pointReader(table: Table, columns: readonly number[]): PointReader {
    return new PointReader(this.services, table, columns);
  }

  /** `values` has a field for each of the table's columns. */
  *insert(trx: Transaction, table: Table, values: readonly Field[]): Steps {
    const { services } = this;
    if (services.slice.isOver(WRITE_WORK)) yield services.pages.pause();
    trx.throwIfInterrupted();
    while (lockTable(services, trx, table, 'IX') === Grant.Wait) yield* services.locks.wait(trx);
    const savepoint = trx.savepoint();
    try {
      const writer = new RowWriter(services, trx, table);
      const row = writer.newRow(values);
      for (let at = 0; at < table.indexes.length; at++) {
        while (!writer.tryInsert(table.indexes[at], row)) yield* services.locks.wait(trx);
        if (trx.overflowLeft) yield* finishOverflow(trx);
      }
      table.changeCount++;
    } catch (error) {
      yield* this.takeBack(trx, savepoint, error);
    }
    services.counters.inserted++;
  }

  /**
   * Changes the row that an exclusive cursor is on. False if it had those values already; a `blind` update, which has
   * not read all the columns that it sets, then writes a new version all the same, as it does in MySQL.
   */
  *update(cursor: RowCursor, changes: readonly ColumnChange[], blind = false): Steps<boolean> {
    const { services } = this;
    const { trx, table } = cursor;
    if (services.slice.isOver(WRITE_WORK)) yield services.pages.pause();
    trx.throwIfInterrupted();
    const savepoint = trx.savepoint();
    try {
      const writer = new RowWriter(services, trx, table);
      if (changes.some(({ value }) => isLong(value)))
        changes = yield* writer.withoutKeptValues(cursor.lockedRow(), changes);
      const changed = writer.update(cursor.lockedRow(), changes, blind);
      if (!writer.isFinished) yield* writer.finish();
      if (changed) services.counters.updated++;
      return changed;
    } catch (error) {
      return yield* this.takeBack(trx, savepoint, error);
    }
  }

  /** Unlike an update, it always changes the row. */
  *delete(cursor: RowCursor): Steps<true> {
    const { services } = this;
    const { trx, table } = cursor;
    if (services.slice.isOver(WRITE_WORK)) yield services.pages.pause();
    trx.throwIfInterrupted();
    const savepoint = trx.savepoint();
    try {
      const writer = new RowWriter(services, trx, table);
      writer.delete(cursor.lockedRow());
      yield* writer.finish();
    } catch (error) {
      yield* this.takeBack(trx, savepoint, error);
    }
    services.counters.deleted++;
    return true;
  }

  /**
   * Before AUTO_INCREMENT values are drawn. A statement that does not know how many it needs keeps the table's lock to
   * its end; any other takes it only when such a statement is running.
   */
  *lockAutoIncrement(trx: Transaction, table: Table, unknownCount: boolean): Steps {
    const { locks, transactions } = this.services;
    const contended = locks.queues.onTable(table).some((lock) => lock.mode === 'AUTO_INC');
    if (table.space.temporary || !(unknownCount || contended)) return;
    transactions.makeWriter(trx);
    while (locks.lockTable(trx, table, 'AUTO_INC') === Grant.Wait) yield* locks.wait(trx);
  }

  /** Fills the empty tree of an index that is not yet among its table's. Nobody else may be changing the table. */
  buildIndex(trx: Transaction, index: Index): Steps {
    return buildIndex(this.services, trx, index);
  }

  /** For a table that has a primary key. */
  sorter(table: Table): RowSorter {
    return new RowSorter(this.services, table);
  }

  estimateRange(index: Index, range: KeyRange): number {
    const widened = widenToPrefixes(index, range);
    return estimateRecords(this.services.pages.pool, index, lowerCut(widened), upperCut(widened));
  }

  statistics(table: Table): TableStatistics {
    return this.estimates.of(table);
  }

  analyze(table: Table): TableStatistics {
    return this.estimates.analyze(table);
  }

  private *takeBack(trx: Transaction, savepoint: number, error: unknown): Steps<never> {
    if (error instanceof SqlError && error.errno !== DEADLOCK) yield* undoChanges(this.services, trx, savepoint, true);
    throw error;
  }
}
