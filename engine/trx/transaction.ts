import type { SqlError } from '../common/errors';
import type { Steps } from '../common/steps';
import { LockOwner } from '../lock/lock';
import type { LockSystem } from '../lock/lock-system';
import type { ReadView } from './read-view';
import type { RollbackSegment } from './rollback-segment';
import type { UndoLog } from './undo-log';

export type Isolation = 'READ-UNCOMMITTED' | 'READ-COMMITTED' | 'REPEATABLE-READ' | 'SERIALIZABLE';

/** Partly committed: visible to others, and waiting for its log to reach the disk. Failed: being rolled back. */
export type TransactionState = 'active' | 'partly-committed' | 'committed' | 'failed' | 'aborted';

export interface TransactionOptions {
  isolation?: Isolation;
  readOnly?: boolean;
  /** It is a single statement. */
  autocommit?: boolean;
  /** The connection's id; 0 for the engine's own work. */
  client?: number;
  /** Wall-clock milliseconds, for a caller that has just read the clock. */
  startedAt?: number;
  /** It changes the SYS_* tables, so recovery must roll it back before it reads them. */
  dictionary?: boolean;
}

export class Transaction extends LockOwner {
  readonly isolation: Isolation;
  readonly readOnly: boolean;
  readonly autocommit: boolean;
  readonly changesDictionary: boolean;
  state: TransactionState = 'active';
  readView: ReadView | null = null;
  /** Up to four: inserts and updates, of lasting and of temporary tables. */
  undoLogs: UndoLog[] = [];
  rollbackSegment: RollbackSegment | null = null;
  temporarySegment: RollbackSegment | null = null;
  foreignKeyChecks = true;
  /** The statement that last wrote an undo record. */
  lastChange: string | null = null;
  /** The end of the mini-transaction that committed it; 0 if it wrote no redo. */
  commitLsn = 0;
  /** What remains to be written of the long values of the record that it has just changed. */
  overflowLeft: Steps | null = null;
  private interruption: SqlError | null = null;

  constructor(
    private readonly lockSystem: LockSystem,
    options: TransactionOptions,
    /** Wall-clock milliseconds. */
    readonly startedAt: number,
  ) {
    super();
    this.isolation = options.isolation ?? 'REPEATABLE-READ';
    this.readOnly = options.readOnly ?? false;
    this.autocommit = options.autocommit ?? false;
    this.changesDictionary = options.dictionary ?? false;
    this.client = options.client ?? 0;
    this.locksGaps = this.isolation === 'REPEATABLE-READ' || this.isolation === 'SERIALIZABLE';
  }

  /** Rolling back to it undoes later changes, and keeps their locks. */
  savepoint(): number {
    return this.undoNo;
  }

  /** Makes the running statement fail at its lock wait, or after its next pause. */
  interrupt(error: SqlError): void {
    this.interruption = error;
    this.lockSystem.cancelWait(this, error);
  }

  throwIfInterrupted(): void {
    if (this.interruption) throw this.interruption;
  }

  endStatement(): void {
    this.interruption = null;
    this.replacesDuplicates = false;
    this.lockSystem.releaseAutoIncrement(this);
    if (!this.locksGaps) this.readView = null;
  }
}
