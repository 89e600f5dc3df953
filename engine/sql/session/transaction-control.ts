import type { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { positionOf } from '../../schema/table-schema';
import type { ReadView } from '../../trx/read-view';
import type { Transaction } from '../../trx/transaction';
import { unknownSavepoint } from './errors';
import { metadataLock } from './metadata-locks';
import type { SessionContext } from './session-context';
import type { IsolationName } from './session-variables';

/** FLUSH TABLES WITH READ LOCK holds this against transactions that have written. */
const COMMIT_LOCK = metadataLock('global', '', 'commit', 'write');

interface NamedSavepoint {
  name: string;
  /** Undefined if the storage transaction had not begun. */
  point: number | undefined;
  metadataLockCount: number;
}

/** A connection's transaction as SQL sees it. The storage transaction inside it begins only when a table is touched. */
export class TransactionControl {
  /** Of the open transaction, or else of the next. */
  isolation: IsolationName;
  readOnly: boolean;
  current: Transaction | undefined;
  /** The one before, to show how it ended. */
  previous: Transaction | undefined;
  /** BEGIN opened it. */
  explicit = false;
  /** The running statement is a transaction of its own, whatever `autocommit` says, as DDL is. */
  standsAlone = false;
  private savepoints: NamedSavepoint[] = [];
  /** Where the running statement started; undefined until it touches the transaction. */
  private statementStart: number | undefined;

  constructor(private readonly context: SessionContext) {
    this.isolation = context.variables.isolation;
    this.readOnly = context.variables.readOnly;
  }

  /** Statements do not commit by themselves. */
  get spansStatements(): boolean {
    return this.explicit || !(this.context.variables.autocommit || this.standsAlone);
  }

  get open(): boolean {
    return this.explicit || (this.current !== undefined && this.spansStatements);
  }

  /** The storage transaction, for the running statement. */
  enter(): Transaction {
    if (this.statementStart !== undefined) return this.current!;
    const { storage, variables, connectionId, statementText, startedAt, interruption } = this.context;
    const { isolation, readOnly } = this;
    const trx = (this.current ??= storage.transactions.begin({
      isolation,
      readOnly,
      autocommit: !this.spansStatements,
      client: connectionId,
      startedAt,
    }));
    trx.statement = statementText;
    trx.lockWaitTimeout = variables.rowLockWaitTimeout;
    trx.foreignKeyChecks = variables.foreignKeyChecks;
    if (interruption) trx.interrupt(interruption);
    this.statementStart = trx.savepoint();
    return trx;
  }

  /** A statement that stands alone gets no storage transaction: nobody could see it, and purge cannot overtake it. */
  instantView(): ReadView | undefined {
    const { storage, variables } = this.context;
    const { isolation } = this;
    if (isolation === 'READ-UNCOMMITTED') return undefined;
    if (this.spansStatements)
      return isolation === 'SERIALIZABLE' ? undefined : storage.transactions.viewOf(this.enter());
    // What SET TRANSACTION chose is spent only by a real one.
    if (isolation !== variables.isolation || this.readOnly !== variables.readOnly) return undefined;
    this.previous = undefined;
    return storage.transactions.snapshot(0);
  }

  interrupt(error: SqlError): void {
    if (this.statementStart !== undefined) this.current!.interrupt(error);
  }

  endStatement(): void {
    if (this.statementStart === undefined) return;
    this.statementStart = undefined;
    this.current!.statement = null;
    this.current!.endStatement();
  }

  /** Ends a statement that used no more than `instantView`. */
  endReading(): void {
    if (this.spansStatements) this.endStatement();
    else this.context.tables.releaseSince(0);
  }

  *rollbackStatement(): Steps {
    const { statementStart } = this;
    this.endStatement();
    if (statementStart !== undefined) yield* this.context.storage.rollback(this.current!, statementStart);
  }

  /** As `commit`, for a transaction that has written nothing and so never waits. False for any other. */
  commitAtOnce(): boolean {
    const { current } = this;
    if (!current) return false;
    this.endStatement();
    if (!this.context.storage.commitAtOnce(current)) return false;
    this.ended();
    return true;
  }

  /** Ends the transaction, and keeps its isolation level and access mode for one that follows at once. */
  *commit(): Steps {
    const { current, context } = this;
    if (current) {
      this.endStatement();
      if (current.undoNo > 0 && !context.tables.tryLock(COMMIT_LOCK, 'statement')) {
        yield* context.tables.lock(COMMIT_LOCK, 'statement');
      }
      yield* context.storage.commit(current);
    }
    this.ended();
  }

  *rollback(): Steps {
    yield* this.rollbackStorage();
    this.ended();
  }

  /** What SET TRANSACTION or START TRANSACTION chose is spent. */
  resetTraits(): void {
    this.isolation = this.context.variables.isolation;
    this.readOnly = this.context.variables.readOnly;
  }

  begin(readOnly: boolean | undefined): void {
    this.explicit = true;
    this.readOnly = readOnly ?? this.readOnly;
  }

  setSavepoint(name: string): void {
    if (!this.spansStatements) return;
    const older = positionOf(this.savepoints, name);
    if (older >= 0) this.savepoints.splice(older, 1);
    this.savepoints.push({ name, point: this.current?.savepoint(), metadataLockCount: this.context.tables.mark() });
  }

  releaseSavepoint(name: string): void {
    this.savepoints.length = this.find(name);
  }

  /** Row locks stay, unless the savepoint is older than the storage transaction: then that ends, read view and all. */
  *rollbackTo(name: string): Steps {
    const at = this.find(name);
    const { point, metadataLockCount } = this.savepoints[at];
    this.savepoints.length = at + 1;
    if (point === undefined) yield* this.rollbackStorage();
    else yield* this.context.storage.rollback(this.current!, point);
    if (!this.current?.locks.length) this.context.tables.releaseSince(metadataLockCount);
  }

  private find(name: string): number {
    const at = positionOf(this.savepoints, name);
    if (at < 0) throw unknownSavepoint(name);
    return at;
  }

  private *rollbackStorage(): Steps {
    this.endStatement();
    if (this.current) yield* this.context.storage.rollback(this.current);
    this.previous = this.current ?? this.previous;
    this.current = undefined;
  }

  private ended(): void {
    this.previous = this.current ?? this.previous;
    this.current = undefined;
    this.explicit = false;
    if (this.savepoints.length > 0) this.savepoints = [];
    this.context.tables.releaseSince(0);
  }
}
