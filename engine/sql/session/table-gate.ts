import { notSupported } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { Relation, TableAccess } from '../context';
import type { TableName } from '../syntax/ast';
import { systemDatabaseNamed, systemTableNamed } from '../system-tables';
import {
  conflictingReadLock,
  readOnlyTransaction,
  systemTableIsReadOnly,
  tableLockedForRead,
  tableNotLocked,
  unknownSystemTable,
  unknownTable,
} from './errors';
import {
  type LockDuration,
  type LockOwner,
  type MetadataLock,
  metadataLock,
  type MetadataLocks,
} from './metadata-locks';
import type { SessionContext } from './session-context';

/** Every statement that writes holds it, so that the global read lock can wait for them and then keep them out. */
const WRITING = metadataLock('global', '', '', 'write');
const GLOBAL_READ_LOCKS = ['', 'commit'].map((name) => metadataLock('global', '', name, 'no-write'));

const byKey = (a: MetadataLock, b: MetadataLock): number => (a.key < b.key ? -1 : Number(a.key > b.key));

/** How one connection gets at tables: it finds names, under the metadata locks and the rules of LOCK TABLES. */
export class TableGate {
  readonly owner: LockOwner;
  /** Set while planning, to learn what each run of the plan must lock. */
  opened: MetadataLock[] | undefined;
  underLockTables = false;
  private holdsGlobalReadLock = false;
  private readonly locks: MetadataLocks;

  constructor(private readonly context: SessionContext) {
    this.locks = context.server.metadataLocks;
    this.owner = this.locks.addOwner(context.connectionId);
  }

  *open(table: TableName, access: TableAccess, storedOnly = false): Steps<Relation> {
    const { catalog, temporaryTables } = this.context;
    const database = this.context.databaseOf(table);
    const { name } = table;
    const temporary = storedOnly ? undefined : temporaryTables.get(database, name);
    if (temporary) return { kind: 'table', open: temporary };
    const systemDatabase = systemDatabaseNamed(database);
    if (systemDatabase) return this.openSystemTable(systemDatabase, name, access);

    const lock = metadataLock('table', database, name, access);
    const mark = this.mark();
    if (!this.tryEnter(lock)) {
      if (access === 'write') yield* this.lock(WRITING, 'statement');
      yield* this.lock(lock, 'transaction');
    }
    this.opened?.push(lock);
    const open = catalog.openTable(database, name);
    if (open?.unwritable && access === 'write') throw notSupported(open.unwritable);
    if (open) return { kind: 'table', open };
    const view = catalog.view(database, name);
    if (view) return { kind: 'view', database, name, view };
    this.releaseSince(mark);
    throw unknownTable(database, name);
  }

  /** Checks that the statement may use the table, and locks it if that needs no wait. */
  tryEnter(lock: MetadataLock): boolean {
    const writes = lock.mode === 'write';
    if (writes) this.expectWritable();
    if (this.underLockTables) {
      this.expectLocked(lock, writes);
      return true;
    }
    return (!writes || this.tryLock(WRITING, 'statement')) && this.tryLock(lock, 'transaction');
  }

  /** In one order for everybody, so that two such statements cannot deadlock. */
  *lockExclusively(names: readonly TableName[], duration: LockDuration = 'statement'): Steps {
    const locks = names.map((table) => metadataLock('table', this.context.databaseOf(table), table.name, 'exclusive'));
    for (const [at, lock] of locks.entries()) {
      if (systemDatabaseNamed(lock.database)) throw systemTableIsReadOnly(lock.database);
      const mustBeLocked =
        this.underLockTables && (at === 0 || this.context.catalog.openTable(lock.database, lock.name));
      if (mustBeLocked) this.expectLocked(lock, true);
    }
    yield* this.announceWrite(duration);
    locks.sort(byKey);
    for (const { database } of locks) yield* this.lock(metadataLock('schema', database, '', 'write'), duration);
    for (const lock of locks) yield* this.lock(lock, duration);
  }

  *lockDatabase(database: string): Steps {
    if (systemDatabaseNamed(database)) throw systemTableIsReadOnly(database);
    yield* this.announceWrite('statement');
    yield* this.lock(metadataLock('schema', database, '', 'exclusive'), 'statement');
  }

  /** Takes the locks of LOCK TABLES in place of the weaker ones with which their tables were found. */
  *lockTables(uses: readonly MetadataLock[]): Steps {
    try {
      const written = uses.filter(({ mode }) => mode === 'write');
      if (written.length > 0) yield* this.lockExclusively(written, 'explicit');
      for (const use of uses.toSorted(byKey)) yield* this.lock({ ...use, mode: 'no-write' }, 'explicit');
    } catch (error) {
      this.unlockTables();
      throw error;
    }
    this.underLockTables = true;
  }

  unlockTables(): void {
    this.underLockTables = false;
    this.locks.releaseExplicit(this.owner, (lock) => lock.object !== 'user' && !GLOBAL_READ_LOCKS.includes(lock));
  }

  *lockGlobally(): Steps {
    for (const lock of GLOBAL_READ_LOCKS) yield* this.lock(lock, 'explicit');
    this.holdsGlobalReadLock = true;
  }

  unlockGlobally(): void {
    this.holdsGlobalReadLock = false;
    this.locks.releaseExplicit(this.owner, (lock) => GLOBAL_READ_LOCKS.includes(lock));
  }

  tryLock(lock: MetadataLock, duration: LockDuration): boolean {
    return this.locks.tryAcquire(this.owner, lock, duration);
  }

  lock(
    lock: MetadataLock,
    duration: LockDuration,
    timeoutSeconds = this.context.variables.metadataLockWaitTimeout,
  ): Steps {
    this.context.checkInterrupted();
    return this.locks.acquire(this.owner, lock, duration, timeoutSeconds);
  }

  /** How many locks the transaction holds. */
  mark(): number {
    return this.owner.held.transaction.length;
  }

  releaseSince(mark: number): void {
    this.locks.releaseAll(this.owner, 'transaction', mark);
  }

  endStatement(): void {
    this.locks.releaseAll(this.owner, 'statement');
  }

  private openSystemTable(database: string, name: string, access: TableAccess): Relation {
    if (access === 'write') throw systemTableIsReadOnly(database);
    const found = systemTableNamed(database, name);
    if (!found) throw (database === 'information_schema' ? unknownSystemTable : unknownTable)(database, name);
    return { kind: 'system', ...found };
  }

  private announceWrite(duration: LockDuration): Steps {
    if (this.holdsGlobalReadLock) throw conflictingReadLock();
    return this.lock(WRITING, duration);
  }

  private expectWritable(): void {
    if (this.context.transactions.readOnly) throw readOnlyTransaction();
    if (this.holdsGlobalReadLock) throw conflictingReadLock();
  }

  private expectLocked({ key, name }: MetadataLock, writes: boolean): void {
    const held = this.owner.held.explicit.filter((lock) => lock.key === key);
    if (held.length === 0) throw tableNotLocked(name);
    if (writes && !held.some(({ mode }) => mode === 'exclusive')) throw tableLockedForRead(name);
  }
}
