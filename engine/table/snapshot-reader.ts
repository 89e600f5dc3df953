import { find, type Position } from '../btree/search';
import type { TreeCursor } from '../btree/tree-cursor';
import { isUserRecord, maxTrxIdOf } from '../format/index-page';
import type { Field } from '../format/record';
import { isDeleteMarked, nextRecord } from '../format/record-header';
import type { ReadView } from '../trx/read-view';
import type { CurrentRow } from './current-row';
import type { RowServices } from './row-services';
import { hasEntry, isDeleted, newestVersionBy, readVersion, rowKeyOf } from './row-version';

/** Reads without locks: it turns the record that a tree cursor is on into the row that a snapshot sees there. */
export class SnapshotReader {
  /** Null at READ UNCOMMITTED, which sees the newest version. */
  view: ReadView | null = null;

  constructor(
    private readonly services: RowServices,
    private readonly entries: TreeCursor,
    private readonly row: CurrentRow,
    /** A secondary entry holds every column that is wanted. */
    private readonly covering: boolean,
    private readonly passesPushedCondition: () => boolean,
  ) {}

  /** False if the snapshot has no row there. Other pages may have been fetched, so the cursor must be restored. */
  show(marked: boolean): boolean {
    const { entries, view } = this;
    const { index } = entries;
    if (index.clustered) return this.showRow(entries, null);
    const pageIsVisible = view === null || maxTrxIdOf(entries.frame.bytes) < view.minTrxId;
    if ((pageIsVisible && marked) || !this.passesPushedCondition()) return false;
    if (pageIsVisible && this.covering) {
      this.row.show(index, entries.frame.bytes, entries.record);
      return true;
    }
    const entry = entries.key();
    const row = find(this.services.pages.pool, index.table.clustered, rowKeyOf(index, entry));
    return row !== null && this.showRow(row, pageIsVisible && view ? null : entry);
  }

  /**
   * Steps on to the next record of a clustered page, if that lies below `high` and is a row as it stands, as most
   * are. Otherwise the cursor has not moved.
   */
  stroll(high: readonly Field[] | null): boolean {
    const { entries, row, view } = this;
    const { index } = entries;
    const page = entries.frame.bytes;
    const { compact } = index.layout;
    const record = nextRecord(page, entries.record, compact);
    if (!isUserRecord(record) || isDeleteMarked(page, record, compact)) return false;
    if (high !== null && index.order.compare(high, high.length, page, record) <= 0) return false;
    row.show(index, page, record);
    if (view !== null && !view.sees(row.trxId)) return false;
    entries.record = record;
    return true;
  }

  /** Shows the version that the snapshot sees, if it is live and, where an entry is given, has that entry. */
  private showRow({ frame, record }: Position, entry: Field[] | null): boolean {
    const { view, row } = this;
    const { index } = this.entries;
    const { table } = index;
    const page = frame.bytes;
    row.show(table.clustered, page, record);
    if (entry === null && (view === null || view.sees(row.trxId)))
      return !isDeleteMarked(page, record, table.clustered.layout.compact);

    const { pages, transactions } = this.services;
    const version = newestVersionBy(transactions, table, readVersion(table, page, record), this.sees);
    const live = version !== null && (entry ? hasEntry(pages.pool, index, version, entry) : !isDeleted(version));
    if (live) row.showVersion(version);
    return live;
  }

  private readonly sees = (trxId: number): boolean => this.view?.sees(trxId) ?? true;
}
