import { find, isAtKey, type Position, seek, seekEdge } from '../btree/search';
import { TreeCursor } from '../btree/tree-cursor';
import { CorruptionError, invariant } from '../common/errors';
import { PAUSE, type Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import { isSupremum, isUserRecord } from '../format/index-page';
import type { Field } from '../format/record';
import { heapNoOf, isDeleteMarked, nextRecord } from '../format/record-header';
import type { LockReason, LockSpan, RecordLockMode } from '../lock/lock';
import { Grant } from '../lock/lock-system';
import type { Transaction } from '../trx/transaction';
import { CurrentRow } from './current-row';
import { definitionChanged } from './errors';
import { type KeyRange, lowerCut, upperCut, WHOLE_INDEX, widenToPrefixes } from './key-range';
import { lockTable, lockToRead, trxIdAt } from './row-locks';
import type { RowServices } from './row-services';
import { isDeleted, newestVersionBy, readVersion, rowKeyOf } from './row-version';
import { SnapshotReader } from './snapshot-reader';

export const Fetch = { Row: 0, End: 1, Suspended: 2 } as const;
export type Fetch = (typeof Fetch)[keyof typeof Fetch];

/** A record that gives no row. */
const SKIP = 3;
type Outcome = Fetch | typeof SKIP;

export type RowLock = 'none' | 'shared' | 'exclusive';

export interface CursorOptions {
  /** The columns that will be read. If a secondary index holds them all, the row is not looked up. */
  columns: readonly number[];
  lock: RowLock;
  descending?: boolean;
  /**
   * For UPDATE below REPEATABLE READ. When a row is locked, this is asked about its last committed version (through
   * `row`), and the row is waited for only if it says yes.
   */
  semiConsistent?: () => boolean;
  /** Index condition pushdown: asked about a secondary entry (through `row`) before its row is looked up. */
  pushedCondition?: () => boolean;
}

/** Reads the rows of a key range: those of a snapshot, or the newest, taking the locks that InnoDB takes. */
export class RowCursor {
  /** May be changed before each `open`. */
  lock: RowLock;
  trx!: Transaction;
  readonly table: Table;
  readonly row: CurrentRow;
  private readonly entries: TreeCursor;
  /** On the clustered record, when the index is secondary and the read locks. */
  private readonly rows: TreeCursor;
  private readonly descending: boolean;
  private readonly covering: boolean;
  private readonly snapshot: SnapshotReader;
  private range = WHOLE_INDEX;
  private mode: RecordLockMode | null = null;
  /** At most one live record can match. */
  private unique = false;
  /** It reads a snapshot forwards through the clustered index, where most steps are simple. */
  private strolls = false;
  private phase: 'unopened' | 'on-candidate' | 'on-row' | 'done' = 'done';
  /** What the last fetch locked anew, and so what `reject` may give back. */
  private newLocks: 'none' | 'entry' | 'row' = 'none';

  constructor(
    private readonly services: RowServices,
    readonly index: Index,
    private readonly options: CursorOptions,
  ) {
    const { clustered } = (this.table = index.table);
    this.lock = options.lock;
    this.descending = options.descending ?? false;
    this.entries = new TreeCursor(services.pages.pool, index);
    this.rows = index.clustered ? this.entries : new TreeCursor(services.pages.pool, clustered);
    this.covering = options.columns.every((column) => index.positionOfColumn[column] >= 0);
    this.row = new CurrentRow(services.pages.pool, this.table, options.columns);
    this.snapshot = new SnapshotReader(services, this.entries, this.row, this.covering, () =>
      this.passesPushedCondition(),
    );
  }

  open(trx: Transaction, range: KeyRange = WHOLE_INDEX): void {
    const { index } = this;
    this.trx = trx;
    this.range = widenToPrefixes(index, range);
    this.mode = this.lock === 'none' ? null : this.lock === 'shared' ? 'S' : 'X';
    const key = range.equality ? range.low : null;
    this.unique =
      key !== null &&
      (index.unique || index.clustered) &&
      key.length === index.layout.uniqueFieldCount &&
      !key.includes(null);
    this.strolls = index.clustered && !this.descending && !this.unique && this.mode === null;
    this.phase = 'unopened';
  }

  /** After `Suspended`, run `resume` and call this again. */
  next(): Fetch {
    if (this.phase === 'on-row' && this.strolls && this.stroll()) return Fetch.Row;
    if (this.phase === 'done' || (this.phase === 'on-row' && this.unique)) return Fetch.End;
    this.newLocks = 'none';
    let advance = false;
    if (this.phase !== 'unopened') {
      // A vanished record leaves the cursor on the one below it.
      advance = this.entries.restore() ? this.phase === 'on-row' : !this.descending;
    } else if (!this.start()) return Fetch.Suspended;

    for (const { entries } = this; ; advance = true) {
      const moved = !advance || (this.descending ? entries.previous() : entries.next());
      const outcome = moved ? this.examine() : Fetch.End;
      if (outcome === SKIP) continue;
      if (outcome === Fetch.End) this.close();
      else if (outcome === Fetch.Suspended) this.phase = 'on-candidate';
      else {
        this.phase = 'on-row';
        this.services.counters.read++;
      }
      return outcome;
    }
  }

  /** Waits for the lock, or lets others run. */
  *resume(): Steps {
    const { trx } = this;
    if (trx.waitingFor || trx.waitFailure) yield* this.services.locks.wait(trx);
    else yield this.services.pages.pauseReading();
    trx.throwIfInterrupted();
  }

  /** Loads the row's long values. False if they are being freed: `next` then looks at the same record again. */
  *load(columns: readonly number[]): Steps<boolean> {
    const { row, table } = this;
    const { trxId } = row;
    if (row.lacksOverflow(columns) && !this.services.transactions.writers.has(trxId))
      throw new CorruptionError(`A row of ${table.name} has lost its overflow pages`);
    if (yield* row.load(columns)) return true;
    this.phase = 'on-candidate';
    yield PAUSE;
    return false;
  }

  /** The current row's clustered key. */
  key(): Field[] {
    return this.index.clustered ? this.entries.key() : rowKeyOf(this.index, this.entries.key());
  }

  /** Says that the statement has no use for the row. Below REPEATABLE READ, a lock just taken on it is given back. */
  reject(): void {
    const { trx, mode, entries, rows } = this;
    if (trx.locksGaps || mode === null || this.newLocks !== (rows === entries ? 'entry' : 'row')) return;
    if (!rows.restore() || trxIdAt(this.table, rows) === trx.id || !entries.restore()) return;
    for (const { index, frame, record } of new Set([entries, rows])) {
      this.services.locks.unlockRecord(
        trx,
        index,
        frame.pageNo,
        heapNoOf(frame.bytes, record, index.layout.compact),
        mode,
      );
    }
  }

  /** The clustered record of the current row, for changing it. */
  lockedRow(): Position {
    invariant(
      this.mode === 'X' && this.phase === 'on-row' && this.rows.restore(),
      'a row is changed through its exclusive lock',
    );
    return { frame: this.rows.frame, record: this.rows.record };
  }

  close(): void {
    this.phase = 'done';
    this.snapshot.view = null;
    this.entries.close();
    this.rows.close();
  }

  /** Puts the cursor on the first candidate. False if the table lock must be waited for. */
  private start(): boolean {
    const { services, index, trx, mode, range, entries } = this;
    const view = mode === null && trx.isolation !== 'READ-UNCOMMITTED' ? services.transactions.viewOf(trx) : null;
    if (view && !(view.sees(index.builtBy) && view.sees(this.table.builtBy))) throw definitionChanged();
    this.snapshot.view = view;
    if (mode !== null && lockTable(services, trx, this.table, mode === 'X' ? 'IX' : 'IS') === Grant.Wait) return false;

    if (this.unique && !this.descending) {
      entries.moveTo(services.trees.seekUnique(index, range.low as Field[]));
      return true;
    }
    const cut = this.descending ? upperCut(range) : lowerCut(range);
    const { pool } = services.pages;
    entries.moveTo(typeof cut === 'string' ? seekEdge(pool, index, cut) : seek(pool, index, cut.key, cut.stop));
    if (!this.descending) return cut === 'first' || entries.next();
    if (mode !== null && trx.locksGaps) {
      const above = {
        frame: entries.frame,
        record: nextRecord(entries.frame.bytes, entries.record, index.layout.compact),
      };
      lockToRead(services, trx, index, above, mode, 'gap', 'range-end');
    }
    return true;
  }

  private stroll(): boolean {
    const { services } = this;
    if (!this.entries.attached || !services.slice.allowsRow() || !this.snapshot.stroll(this.range.high)) return false;
    services.counters.read++;
    return true;
  }

  private examine(): Outcome {
    const { entries, index, range, mode } = this;
    const locksGaps = mode !== null && this.trx.locksGaps;
    if (!isUserRecord(entries.record)) {
      if (locksGaps && isSupremum(entries.record)) this.lockEntry('next-key', 'scan');
      return SKIP;
    }
    if (this.services.slice.isOver()) return Fetch.Suspended;

    const beyond = this.isBeyondRange();
    if (beyond && (mode === null || range.equality)) {
      if (locksGaps) this.lockEntry('gap', 'range-end');
      return Fetch.End;
    }
    const marked = isDeleteMarked(entries.frame.bytes, entries.record, index.layout.compact);
    if (mode === null) return this.snapshot.show(marked) ? Fetch.Row : this.skip();

    // A range is known to end only once a live record past it has been locked and fetched.
    const outcome = this.lockCandidate(marked, beyond);
    if (outcome !== Fetch.Row || !beyond) return outcome;
    this.reject();
    return Fetch.End;
  }

  private isBeyondRange(): boolean {
    const { range, entries, descending } = this;
    const bound = descending ? range.low : range.high;
    if (bound === null) return false;
    const order = this.index.order.compare(bound, bound.length, entries.frame.bytes, entries.record);
    if (order === 0) return !(descending ? range.lowInclusive : range.highInclusive);
    return descending ? order > 0 : order < 0;
  }

  private lockEntry(span: LockSpan, reason: LockReason): Grant {
    return lockToRead(this.services, this.trx, this.index, this.entries, this.mode ?? 'S', span, reason);
  }

  /** Whether the search names this very record, so that nothing it wants can be inserted below it. */
  private isExactHit(marked: boolean): boolean {
    const { index, range } = this;
    if (!index.clustered || this.descending) return this.unique && !marked;
    return range.low?.length === index.layout.uniqueFieldCount && isAtKey(index, this.entries, range.low);
  }

  private lockCandidate(marked: boolean, beyond: boolean): Outcome {
    const { index, trx, options } = this;
    const exact = this.isExactHit(marked);
    const span = exact || !trx.locksGaps ? 'record' : 'next-key';
    const reason = exact ? 'exact-key' : 'scan';
    let grant = this.lockEntry(span, reason);
    if (
      grant === Grant.Wait &&
      options.semiConsistent &&
      !trx.locksGaps &&
      index.clustered &&
      !this.unique &&
      !trx.waitFailure
    ) {
      this.services.locks.cancelWait(trx, null);
      if (!this.showCommittedVersion()) return SKIP;
      if (beyond) return Fetch.End;
      const wanted = options.semiConsistent();
      this.entries.restore();
      if (!wanted) return SKIP;
      grant = this.lockEntry(span, reason);
    }
    if (grant === Grant.Wait) return Fetch.Suspended;
    if (grant === Grant.Taken) this.newLocks = 'entry';

    if (marked) {
      this.reject();
      return index.clustered && this.unique ? Fetch.End : SKIP;
    }
    if (index.clustered) return this.show(index, this.entries.frame.bytes, this.entries.record);
    if (options.pushedCondition && beyond) return Fetch.End;
    if (!this.passesPushedCondition()) return SKIP;
    // An exclusive read is on its way to changing the row, so it locks that even when the entry would do.
    if (this.covering && this.mode === 'S') return this.show(index, this.entries.frame.bytes, this.entries.record);
    return this.lockRowOfEntry();
  }

  private lockRowOfEntry(): Outcome {
    const { rows } = this;
    const { clustered } = this.table;
    const row = find(this.services.pages.pool, clustered, this.key());
    if (!row) throw new CorruptionError(`Index ${this.index.name} of ${this.table.name} has an entry without a row`);
    rows.moveTo(row);
    const grant = lockToRead(this.services, this.trx, clustered, row, this.mode ?? 'S', 'record', 'row-of-entry');
    if (grant === Grant.Wait) return Fetch.Suspended;
    if (grant === Grant.Taken) this.newLocks = 'row';
    if (!isDeleteMarked(row.frame.bytes, row.record, clustered.layout.compact))
      return this.show(clustered, row.frame.bytes, row.record);
    this.reject();
    return this.skip();
  }

  private showCommittedVersion(): boolean {
    const { table, entries } = this;
    const { transactions } = this.services;
    const current = readVersion(table, entries.frame.bytes, entries.record);
    const version = newestVersionBy(transactions, table, current, (trxId) => !transactions.writers.has(trxId));
    entries.restore();
    if (version === null || isDeleted(version)) return false;
    this.row.showVersion(version);
    return true;
  }

  private passesPushedCondition(): boolean {
    const { pushedCondition } = this.options;
    if (!pushedCondition) return true;
    this.show(this.index, this.entries.frame.bytes, this.entries.record);
    return pushedCondition();
  }

  /** Passes over a record after other pages were fetched, which may have evicted its own. */
  private skip(): typeof SKIP {
    this.entries.restore();
    return SKIP;
  }

  private show(source: Index, page: Buffer, record: number): Fetch {
    this.row.show(source, page, record);
    return Fetch.Row;
  }
}
