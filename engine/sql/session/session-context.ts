import type { Catalog } from '../../catalog/catalog';
import type { SqlError } from '../../common/errors';
import { Signal, type Steps } from '../../common/steps';
import type { Storage } from '../../storage/storage';
import type { ReadView } from '../../trx/read-view';
import type { Transaction } from '../../trx/transaction';
import { SYSTEM_COLLATION } from '../../values/column-type';
import type { TimeZone } from '../../values/time-zone';
import type { Integer } from '../../values/value';
import type { Relation, StatementContext, TableAccess } from '../context';
import type { TypedValue } from '../expression/compiled';
import { USER_HOST, USER_NAME } from '../identity';
import type { ConditionLevel } from '../result';
import type { SqlServer } from '../server';
import type { TableName } from '../syntax/ast';
import type { VariableScope } from '../syntax/session-ast';
import { SYSTEM_TABLES, systemDatabaseNamed } from '../system-tables';
import { readVariable } from '../variables/system-variables';
import type { WorkMemory } from '../work-memory';
import { Diagnostics } from './diagnostics';
import { localFilesRefused, noDatabaseSelected, unknownDatabase } from './errors';
import { SessionNamedLocks } from './named-locks';
import type { Client } from './session';
import type { SessionVariables } from './session-variables';
import { TableGate } from './table-gate';
import { SessionTemporaryTables } from './temporary-tables';
import { TransactionControl } from './transaction-control';

/** The state of one connection. */
export class SessionContext implements StatementContext {
  readonly storage: Storage;
  readonly catalog: Catalog;
  readonly workMemory: WorkMemory;
  readonly variables: SessionVariables;
  readonly transactions: TransactionControl;
  readonly tables: TableGate;
  readonly diagnostics = new Diagnostics();
  readonly namedLocks = new SessionNamedLocks(this);
  readonly temporaryTables = new SessionTemporaryTables(() => this.planEpoch++);
  readonly userVariables = new Map<string, TypedValue>();
  readonly systemTables = SYSTEM_TABLES;
  readonly user = `${USER_NAME}@${USER_HOST}`;
  readonly countsMatchedRows: boolean;
  database: string | null = null;
  /** Grows whenever the connection changes something that its plans may have built in. */
  planEpoch = 0;
  lastInsertId: Integer = 0;
  foundRows = 0;
  rowCount = -1;
  strictWrite = false;
  throwsWarnings = false;
  rowNumber = 1;
  /** The running statement; null while idle. */
  statementText: string | null = null;
  /** When it started, or when the last one did, in wall-clock milliseconds. */
  startedAt: number;
  /** Why the running statement must stop. */
  interruption: SqlError | undefined;
  /** Milliseconds that SLEEP has asked for. */
  sleepOwed = 0;
  /** Set while the statement sleeps. */
  alarm: Signal | undefined;
  /** No two statements of a connection share it. */
  private startMicrosecond = 0;

  constructor(
    readonly server: SqlServer,
    readonly connectionId: number,
    private readonly client: Client,
  ) {
    this.storage = server.storage;
    this.catalog = server.storage.catalog;
    this.workMemory = server.workMemory;
    this.variables = { ...server.globals };
    this.transactions = new TransactionControl(this);
    this.tables = new TableGate(this);
    this.countsMatchedRows = client.countsMatchedRows ?? false;
    this.startedAt = server.clock.wallTime();
  }

  get sqlMode(): ReadonlySet<string> {
    return this.variables.sqlMode;
  }

  get timeZone(): TimeZone {
    return this.variables.timeZone;
  }

  get connectionCollation(): number {
    return this.variables.connectionCollation;
  }

  get databaseCollation(): number {
    const { database } = this;
    if (database !== null && systemDatabaseNamed(database)) return SYSTEM_COLLATION;
    return (
      (database === null ? undefined : this.catalog.database(database)?.collationId) ?? this.variables.serverCollation
    );
  }

  get statementTime(): number {
    return Math.round(this.variables.timestamp * 1e6) || this.startMicrosecond;
  }

  get inTransaction(): boolean {
    return this.transactions.spansStatements;
  }

  get warningCount(): number {
    return this.diagnostics.count;
  }

  startStatement(text: string, wallTime = this.server.clock.wallTime()): void {
    this.statementText = text;
    this.startedAt = wallTime;
    this.startMicrosecond = Math.max(this.startedAt * 1000, this.startMicrosecond + 1);
    this.strictWrite = false;
    this.rowNumber = 1;
    this.sleepOwed = 0;
    this.diagnostics.startStatement();
  }

  endStatement(): void {
    this.statementText = null;
    this.interruption = undefined;
    this.transactions.standsAlone = false;
    this.tables.endStatement();
    this.storage.slice.handOver();
  }

  /** Makes the running statement throw the error at its next check, and ends any wait that it is in. */
  interrupt(error: SqlError): void {
    if (this.statementText === null) return;
    this.interruption ??= error;
    this.transactions.interrupt(error);
    this.server.metadataLocks.abortWait(this.tables.owner, error);
    this.alarm?.fire();
  }

  checkInterrupted(): void {
    if (this.interruption) throw this.interruption;
  }

  useDatabase(name: string | null): void {
    const systemDatabase = name === null ? undefined : systemDatabaseNamed(name);
    if (name === '') throw noDatabaseSelected();
    if (name !== null && !systemDatabase && !this.catalog.database(name)) throw unknownDatabase(name);
    this.database = systemDatabase ?? name;
    this.planEpoch++;
  }

  /** As SET NAMES does. */
  useCollation(id: number): void {
    const { variables } = this;
    variables.clientCollation = variables.connectionCollation = variables.resultsCollation = id;
    this.planEpoch++;
  }

  databaseOf(name: TableName): string {
    const database = name.database ?? this.database;
    if (database === null) throw noDatabaseSelected();
    return database;
  }

  transaction(): Transaction {
    return this.transactions.enter();
  }

  instantView(): ReadView | undefined {
    return this.transactions.instantView();
  }

  openRelation(name: TableName, access: TableAccess, storedOnly?: boolean): Steps<Relation> {
    return this.tables.open(name, access, storedOnly);
  }

  lockTablesExclusively(names: readonly TableName[]): Steps {
    return this.tables.lockExclusively(names);
  }

  lockDatabaseExclusively(database: string): Steps {
    return this.tables.lockDatabase(database);
  }

  readLocalFile(name: string): Steps<Buffer | null> {
    if (!this.client.readLocalFile || !this.server.globals.localInfile) throw localFilesRefused();
    return this.client.readLocalFile(name);
  }

  warn(condition: SqlError, level: ConditionLevel = 'Warning'): void {
    if (this.throwsWarnings) throw condition;
    const { recordNotes, maxErrorCount } = this.variables;
    if (level !== 'Note' || recordNotes) this.diagnostics.add(level, condition, maxErrorCount);
  }

  keepWarnings(count: number): () => void {
    return this.diagnostics.keep(count, this.variables.maxErrorCount);
  }

  setLastInsertId(id: Integer): void {
    this.lastInsertId = id;
  }

  systemVariable(name: string, scope?: VariableScope): TypedValue {
    return readVariable(this, name, scope);
  }

  random(): number {
    return this.server.env.random.next();
  }

  charge(work: number): void {
    this.storage.slice.charge(work);
  }

  sleep(milliseconds: number): void {
    this.sleepOwed += milliseconds;
  }

  *paySleep(): Steps {
    this.checkInterrupted();
    const alarm = (this.alarm = new Signal());
    const cancel = this.server.clock.after(this.sleepOwed, () => alarm.fire());
    this.sleepOwed = 0;
    yield alarm;
    cancel();
    this.alarm = undefined;
    this.checkInterrupted();
  }
}
