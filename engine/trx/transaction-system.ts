import { removeFrom } from '../common/arrays';
import { notSupported } from '../common/errors';
import { StoredCounter } from '../dictionary/stored-counter';
import type { Tablespace } from '../files/tablespace';
import { ByteWriter } from '../format/byte-stream';
import type { RollPointer } from '../format/system-columns';
import { SystemPage, TRX_SYS } from '../format/system-pages';
import { UndoKind, UndoState } from '../format/undo-pages';
import { decodeUndoRecord, encodeUndoRecord, type UndoRecord, UndoType } from '../format/undo-record';
import type { Table } from '../dictionary/table';
import type { LockSystem } from '../lock/lock-system';
import type { PageStore } from '../mtr/page-store';
import { ReadView } from './read-view';
import { RollbackSegments } from './rollback-segments';
import { Transaction, type TransactionOptions } from './transaction';
import type { UndoLog } from './undo-log';

const NO_IDS: readonly number[] = [];
const LOCKS_AT_ONCE = 1024;
const PAGES_AT_ONCE = 256;

const hasManyPagesToFree = ({ kind, pageCount }: UndoLog): boolean =>
  kind === UndoKind.INSERT && pageCount > PAGES_AT_ONCE;

/** Begins and ends transactions, and keeps their ids, snapshots and undo logs. */
export class TransactionSystem {
  readonly segments: RollbackSegments;
  /** Every transaction that has begun and not ended, the oldest first. */
  readonly open: Transaction[] = [];
  /** Those that have an id, in its order. */
  readonly writers = new Map<number, Transaction>();
  /** Transaction ids and commit numbers come from one sequence. */
  readonly ids: StoredCounter;
  /** Every snapshot sees what this one sees, so the undo of those changes may be gone. */
  purgeView: ReadView;
  readonly counters = { commits: 0, rollbacks: 0 };
  private readonly encoded = new ByteWriter();

  constructor(
    private readonly pages: PageStore,
    private readonly locks: LockSystem,
  ) {
    this.ids = new StoredCounter(pages, SystemPage.TRX_SYS, TRX_SYS.maxTrxId, 2);
    this.segments = new RollbackSegments(pages);
    for (const log of this.segments.unfinished.splice(0).sort((a, b) => a.trxId - b.trxId)) this.resurrect(log);
    this.purgeView = this.snapshot(0);
  }

  begin(options: TransactionOptions = {}): Transaction {
    const trx = new Transaction(this.locks, options, options.startedAt ?? this.pages.env.clock.wallTime());
    trx.lockWaitTimeout = this.pages.settings.lockWaitTimeout;
    this.open.push(trx);
    return trx;
  }

  /** A transaction gets its id when it first means to write. */
  makeWriter(trx: Transaction): void {
    if (trx.id !== 0) return;
    trx.id = this.ids.take();
    this.writers.set(trx.id, trx);
    if (trx.readView) trx.readView.creatorTrxId = trx.id;
  }

  /** The transaction's snapshot, taken now if it has none. */
  viewOf(trx: Transaction): ReadView {
    return (trx.readView ??= this.snapshot(trx.id));
  }

  /** No running transaction has a lower id. */
  get oldestWriterId(): number {
    for (const id of this.writers.keys()) return id;
    return this.ids.next;
  }

  /** The transaction whose snapshot holds purge back the furthest. */
  oldestReader(): Transaction | null {
    let oldest: Transaction | null = null;
    for (const trx of this.open)
      if (trx.readView && trx.readView.maxTrxId < (oldest?.readView?.maxTrxId ?? Infinity)) oldest = trx;
    return oldest;
  }

  advancePurgeView(): ReadView {
    return (this.purgeView = this.oldestReader()?.readView?.withoutCreator() ?? this.snapshot(0));
  }

  /** Logs how to undo a change that is about to be made, under the transaction's next undo number. */
  writeUndo(trx: Transaction, space: Tablespace, record: UndoRecord): RollPointer {
    const log = this.logFor(trx, space, record.type === UndoType.INSERT_REC ? UndoKind.INSERT : UndoKind.UPDATE);
    this.encoded.length = 0;
    encodeUndoRecord(this.encoded, record);
    const pointer = log.append(this.encoded, record.undoNo);
    log.needsPurge ||= record.hasIndexedColumns || record.replacesOverflow;
    trx.undoNo++;
    trx.lastChange = trx.statement;
    return pointer;
  }

  readUndo(table: Table, { rollbackSegment, pageNo, offset }: RollPointer): UndoRecord {
    const { space } = this.segments.get(rollbackSegment, table.space.temporary);
    return decodeUndoRecord(this.pages.pool.get(space, pageNo).bytes, offset, table.trxIdPosition);
  }

  /**
   * Ends a transaction, whose changes stand or have all been undone. Others see them at once; they are durable when
   * the log has been flushed up to `commitLsn`.
   */
  finish(trx: Transaction): void {
    this.dismiss(trx, this.endLogs(trx));
  }

  /** Whether `finish` would take long, as it has many locks or pages to give back. */
  isLarge({ locks, undoLogs }: Transaction): boolean {
    return locks.length > LOCKS_AT_ONCE || undoLogs.some(hasManyPagesToFree);
  }

  /** As `finish`, yielding now and then. Others see the changes from the first step on. */
  *finishInSteps(trx: Transaction): Generator<void> {
    const logs = this.endLogs(trx);
    while (trx.locks.length > LOCKS_AT_ONCE) yield this.locks.releaseNewest(trx, LOCKS_AT_ONCE);
    for (const log of logs) while (log.state === UndoState.TO_FREE && log.segment.shrink(log.header)) yield;
    this.dismiss(trx, logs);
  }

  /** What has committed by now. Purge respects it only as a transaction's `readView`. */
  snapshot(creatorId: number): ReadView {
    if (this.writers.size === 0) return new ReadView(creatorId, NO_IDS, this.ids.next);
    const others: number[] = [];
    for (const id of this.writers.keys()) if (id !== creatorId) others.push(id);
    return new ReadView(creatorId, others, this.ids.next);
  }

  private endLogs(trx: Transaction): UndoLog[] {
    const logs = trx.undoLogs;
    if (logs.length > 0) {
      const commitNo = logs.some((log) => log.kind === UndoKind.UPDATE) ? this.ids.take() : 0;
      this.pages.run((mtr) => logs.forEach((log) => log.segment.finishLog(mtr, log, commitNo)));
      if (trx.rollbackSegment) trx.commitLsn = this.pages.log.lsn;
      trx.undoLogs = [];
    }
    if (trx.id !== 0) this.writers.delete(trx.id);
    trx.readView = null;
    return logs;
  }

  private dismiss(trx: Transaction, logs: UndoLog[]): void {
    for (const log of logs) if (log.state === UndoState.TO_FREE) log.segment.release(log);
    removeFrom(this.open, trx);
    this.locks.releaseAll(trx, logs.length > 0);
  }

  private logFor(trx: Transaction, space: Tablespace, kind: UndoKind): UndoLog {
    const segment = space.temporary
      ? (trx.temporarySegment ??= this.segments.nextTemporary(space))
      : (trx.rollbackSegment ??= this.segments.nextLasting());
    for (const log of trx.undoLogs) if (log.segment === segment && log.kind === kind) return log;
    const log = segment.startLog(kind, trx.id, trx.changesDictionary);
    trx.undoLogs.push(log);
    return log;
  }

  private resurrect(log: UndoLog): void {
    if (log.state === UndoState.PREPARED)
      throw notSupported(`a prepared XA transaction (${log.trxId}): let mysqld end it first`);
    let trx = this.writers.get(log.trxId);
    if (!trx) {
      trx = this.begin({ dictionary: log.changesDictionary });
      trx.id = log.trxId;
      trx.rollbackSegment = log.segment;
      this.writers.set(trx.id, trx);
    }
    trx.undoLogs.push(log);
    trx.undoNo = Math.max(trx.undoNo, (log.top?.undoNo ?? -1) + 1);
  }
}
