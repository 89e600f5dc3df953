import { freeOverflow, PAGES_PER_STEP, type PointerPlace } from '../btree/overflow';
import { find } from '../btree/search';
import { CorruptionError } from '../common/errors';
import type { Index, Table } from '../dictionary/table';
import { read16 } from '../format/bytes';
import { type FileAddress, LIST_NODE, readAddress } from '../format/file-list';
import { type Field, tupleOf } from '../format/record';
import { type RollPointer, sameRollPointer } from '../format/system-columns';
import { UNDO_LOG, UNDO_PAGE, undoRecordRange } from '../format/undo-pages';
import { decodeUndoHeader, type UndoRecord, UndoType } from '../format/undo-record';
import type { RollbackSegment } from '../trx/rollback-segment';
import { findRow, releaseOverflow, removeRow } from './clustered-records';
import type { RowServices } from './row-services';
import { entryOf, readVersion, type RowVersion, someVersionHas, stampOf, withFields } from './row-version';
import { isMarked, removeEntry } from './secondary-writes';
import { type TimeSlice, WRITE_WORK } from './time-slice';

/** The next undo record to purge; offset 0 stands for the first on its page. */
export interface PurgePosition extends FileAddress {
  segment: RollbackSegment;
  header: FileAddress;
  commitNo: number;
}

/** Goes through the history in commit order, removing what no snapshot can see, and then the undo itself. */
export class Purge {
  position: PurgePosition | null = null;
  readonly counters = { undoRecords: 0, logs: 0, rows: 0, entries: 0, damaged: 0 };

  constructor(private readonly services: RowServices) {}

  get hasWork(): boolean {
    const limit = this.services.transactions.oldestReader()?.readView?.maxTrxId ?? Infinity;
    return this.position !== null || this.oldestLog(limit) !== null;
  }

  /** Takes up to so many steps, each an undo record, a stretch of a long value or of a log that is freed. Returns how many it took. */
  run(limit: number, slice?: TimeSlice): number {
    const { maxTrxId } = this.services.transactions.advancePurgeView();
    let steps = 0;
    for (let position; steps < limit && (position = this.position ??= this.oldestLog(maxTrxId)); steps++) {
      if (steps > 0 && slice?.isOver(WRITE_WORK)) break;
      if (this.purgeNext(position)) continue;
      // What is left of a log that is being freed is its first page.
      position.pageNo = position.header.pageNo;
      if (!position.segment.dropOldest()) continue;
      this.position = null;
      this.counters.logs++;
    }
    return steps;
  }

  private oldestLog(visibleBelow: number): PurgePosition | null {
    const segment = this.services.transactions.segments.history.oldest;
    if (!segment) return null;
    const { oldest: header, oldestCommitNo: commitNo } = segment;
    return header && commitNo < visibleBelow ? { segment, header, commitNo, pageNo: header.pageNo, offset: 0 } : null;
  }

  /** False at the end of the log. */
  private purgeNext(position: PurgePosition): boolean {
    const { segment, header } = position;
    for (;;) {
      const page = this.services.pages.pool.get(segment.space, position.pageNo).bytes;
      const onFirstPage = position.pageNo === header.pageNo;
      if (onFirstPage && read16(page, header.offset + UNDO_LOG.needsPurge) === 0) return false;
      const { start, end } = undoRecordRange(page, header);
      const offset = position.offset || start;
      if (offset < end) {
        const next = read16(page, offset);
        const pointer = { insert: false, rollbackSegment: segment.id, pageNo: position.pageNo, offset };
        if (this.purgeRecord(segment, page, pointer)) {
          position.offset = next;
          this.counters.undoRecords++;
        }
        return true;
      }
      // Only the last log on a first page goes on to other pages.
      const next = readAddress(page, UNDO_PAGE.node + LIST_NODE.next);
      if (!next || (onFirstPage && read16(page, header.offset + UNDO_LOG.nextLog) !== 0)) return false;
      position.pageNo = next.pageNo;
      position.offset = 0;
    }
  }

  /** False if a long value is not yet all freed. The record is then purged again, as it would be after a crash. */
  private purgeRecord(segment: RollbackSegment, page: Buffer, pointer: RollPointer): boolean {
    const { services } = this;
    const { type, tableId, hasIndexedColumns, replacesOverflow } = decodeUndoHeader(page, pointer.offset);
    const leavesEntries = hasIndexedColumns && type !== UndoType.UPD_DEL_REC;
    const table = leavesEntries || replacesOverflow ? services.tableById(tableId) : undefined;
    if (!table) return true;
    table.changeCount++;
    try {
      const undo = services.transactions.readUndo(table, pointer);
      const deletes = type === UndoType.DEL_MARK_REC;
      if (deletes || (leavesEntries && table.secondaryIndexes.length > 0)) {
        const row = services.trees.findRow(table.clustered, undo.key);
        const newest = row && readVersion(table, row.frame.bytes, row.record, true);
        this.purgeEntries(table, undo, newest);
        const isLast = deletes && newest && sameRollPointer(stampOf(table, newest).rollPointer, pointer);
        if (isLast && !this.purgeRow(table, undo.key, newest)) return false;
      }
      for (const { pointerEnd: end } of undo.changed) {
        if (!end) continue;
        const place: PointerPlace = (mtr) => ({ frame: mtr.page(segment.space, pointer.pageNo), end });
        if (!freeOverflow(services.pages, table.clustered, place, false, PAGES_PER_STEP)) return false;
      }
    } catch (error) {
      // What stays behind in a damaged table is invisible anyway, and must not hold back all other tables.
      if (!(error instanceof CorruptionError)) throw error;
      this.counters.damaged++;
    }
    return true;
  }

  private purgeEntries(table: Table, undo: UndoRecord, newest: RowVersion | null): void {
    // The fields that the undo record lacks stay undefined, so an index made since then gets no entry.
    const old = withFields(tupleOf(new Array<Field>(table.clustered.layout.fields.length)), undo.indexed);
    for (const index of table.secondaryIndexes) {
      const affected =
        undo.type === UndoType.DEL_MARK_REC ||
        index.layout.fields.some(({ column }) =>
          undo.changed.some(({ position }) => position === table.clustered.positionOfColumn[column]),
        );
      if (affected) this.purgeEntry(index, old, newest);
    }
  }

  private purgeEntry(index: Index, old: RowVersion, newest: RowVersion | null): void {
    const { services } = this;
    const { pool } = services.pages;
    const entry = entryOf(pool, index, old);
    if (!entry || someVersionHas(pool, services.transactions, index, newest, entry)) return;
    const position = find(pool, index, entry);
    if (!position || !isMarked(index, position)) return;
    removeEntry(services, index, position);
    this.counters.entries++;
  }

  /** Removing its entries may have evicted the row's page, so it is found again. */
  private purgeRow(table: Table, key: Field[], row: RowVersion): boolean {
    if (!releaseOverflow(this.services, table, key, row.external, false, PAGES_PER_STEP)) return false;
    removeRow(this.services, table, findRow(this.services, table, key));
    this.counters.rows++;
    return true;
  }
}
