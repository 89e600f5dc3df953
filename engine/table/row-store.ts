import { Trees } from '../btree/trees';
import type { Steps } from '../common/steps';
import { DictionaryHeader } from '../dictionary/dictionary-header';
import type { Table } from '../dictionary/table';
import { LockSystem } from '../lock/lock-system';
import type { PageStore } from '../mtr/page-store';
import { SpillFile } from '../space/spill-file';
import type { Transaction } from '../trx/transaction';
import { TransactionSystem } from '../trx/transaction-system';
import { formatSystemPages, formatTablespace } from './bootstrap';
import { Purge } from './purge';
import { undoChanges } from './rollback';
import type { RowServices } from './row-services';
import { Rows } from './rows';
import { TimeSlice } from './time-slice';

/** Transactional rows on top of durable pages. Where the tables' definitions come from is left open. */
export abstract class RowStore implements RowServices {
  readonly locks: LockSystem;
  readonly trees: Trees;
  readonly transactions: TransactionSystem;
  readonly dictionary: DictionaryHeader;
  readonly slice: TimeSlice;
  readonly rows: Rows;
  readonly purge: Purge;
  readonly counters = { read: 0, inserted: 0, updated: 0, deleted: 0 };
  /** Told of each commit that is about to be logged. For the crash lab. */
  onCommit: ((trx: Transaction) => void) | null = null;

  /** With `isNew`, the tablespaces are blank and get formatted. Otherwise unfinished transactions come back as open. */
  constructor(
    readonly pages: PageStore,
    isNew: boolean,
  ) {
    formatTablespace(pages, pages.spaces.temporary);
    if (isNew) formatTablespace(pages, pages.spaces.system);
    this.locks = new LockSystem(pages);
    this.trees = new Trees(pages, this.locks, isNew);
    if (isNew) formatSystemPages(pages, this.trees);
    this.transactions = new TransactionSystem(pages, this.locks);
    this.dictionary = new DictionaryHeader(pages);
    this.slice = new TimeSlice(pages.env.clock);
    // A pause by chance would change the order of waiters that go on together.
    this.locks.onResume = () => this.slice.begin();
    pages.pool.onShortage = () => this.slice.end();
    this.rows = new Rows(this);
    this.purge = new Purge(this);
  }

  abstract tableById(id: number): Table | undefined;

  createSpillFile(): SpillFile {
    return new SpillFile(this.pages);
  }

  /** Returns once the commit is as durable as innodb_flush_log_at_trx_commit asks. */
  *commit(trx: Transaction): Steps {
    trx.state = 'partly-committed';
    this.onCommit?.(trx);
    yield* this.finish(trx);
    if (trx.commitLsn !== 0) {
      this.transactions.counters.commits++;
      const durable = this.pages.log.commit(trx.commitLsn);
      if (!durable.fired) yield durable;
    }
    trx.state = 'committed';
  }

  /** Commits a transaction that has no undo log and few locks. False for any other. */
  commitAtOnce(trx: Transaction): boolean {
    if (trx.undoLogs.length > 0 || this.transactions.isLarge(trx)) return false;
    this.transactions.finish(trx);
    trx.state = 'committed';
    return true;
  }

  /** Without a savepoint, this ends the transaction. Nothing waits for the log: recovery would undo it again. */
  *rollback(trx: Transaction, savepoint?: number): Steps {
    if (savepoint !== undefined) return yield* undoChanges(this, trx, savepoint, true);
    trx.state = 'failed';
    this.locks.cancelWait(trx, null);
    yield* undoChanges(this, trx, 0, false);
    yield* this.finish(trx);
    if (trx.commitLsn !== 0) this.transactions.counters.rollbacks++;
    trx.state = 'aborted';
  }

  private *finish(trx: Transaction): Steps {
    const { transactions } = this;
    if (transactions.isLarge(trx)) yield* this.slice.spread(transactions.finishInSteps(trx));
    else transactions.finish(trx);
  }
}
