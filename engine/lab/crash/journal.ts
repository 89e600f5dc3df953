import type { Storage } from '../../storage/storage';
import type { Transaction, TransactionState } from '../../trx/transaction';
import type { JournalEntry } from './reports';

const COMMITS_KEPT = 200;
const STATEMENT_LENGTH = 200;

const STATES: Record<TransactionState, JournalEntry['state']> = {
  active: 'open',
  'partly-committed': 'committing',
  committed: 'acknowledged',
  failed: 'rolling-back',
  aborted: 'rolling-back',
};

/** A copy, as a slice would keep all of a huge statement in memory. */
function shortened(statement: string | null): string | null {
  if (statement === null || statement.length <= STATEMENT_LENGTH) return statement;
  return `${Buffer.from(statement.slice(0, STATEMENT_LENGTH)).toString()}…`;
}

const wroteLastingRows = (trx: Transaction): boolean => trx.rollbackSegment !== null && trx.undoNo > 0;

/** Remembers the latest commits, so that a crash can be judged against what the clients were told. */
export class TransactionJournal {
  private readonly commits: Transaction[] = [];
  private commitCount = 0;

  constructor(private readonly storage: Storage) {
    storage.onCommit = (trx) => {
      if (!wroteLastingRows(trx)) return;
      trx.lastChange = shortened(trx.lastChange);
      this.commits[this.commitCount++ % COMMITS_KEPT] = trx;
    };
  }

  get earlierCommits(): number {
    return this.commitCount - this.commits.length;
  }

  /** By id. */
  entries(): JournalEntry[] {
    const { transactions, pages } = this.storage;
    const unfinished = [...transactions.writers.values()].filter(wroteLastingRows);
    return [...new Set([...this.commits, ...unfinished])]
      .sort((a, b) => a.id - b.id)
      .map((trx) => ({
        id: trx.id,
        client: trx.client,
        statement: shortened(trx.lastChange),
        state: STATES[trx.state],
        // A commit that fills the ring flushes pages before it has noted where it ends.
        commitLsn: trx.commitLsn || (trx.state === 'partly-committed' ? pages.log.lsn : 0),
        undoRecords: trx.undoNo,
      }));
  }
}
