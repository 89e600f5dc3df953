import { Background } from '../background/background';
import { Catalog } from '../catalog/catalog';
import type { Settings } from '../common/settings';
import { runNow, type Steps } from '../common/steps';
import type { Table } from '../dictionary/table';
import type { Environment } from '../io/environment';
import { DataDirectory, type OpenOptions } from '../recovery/data-directory';
import { needsMysql } from '../recovery/errors';
import type { RecoveryEvent, RecoveryReport } from '../recovery/report';
import { RowStore } from '../table/row-store';
import type { Transaction } from '../trx/transaction';
import { MergeJob, PurgeJob } from './row-jobs';

export interface RecoveredTransaction {
  id: number;
  undoRecords: number;
  changesDictionary: boolean;
}

/** A step of start-up that has just been taken: those of redo, then those of undo. */
export type StartupEvent =
  | RecoveryEvent
  | { kind: 'transactions-found'; transactions: RecoveredTransaction[] }
  | ({ kind: 'transaction-undone' } & RecoveredTransaction);

const describe = ({ id, undoNo, changesDictionary }: Transaction): RecoveredTransaction => ({
  id,
  undoRecords: undoNo,
  changesDictionary,
});

/** The whole storage engine on one data directory. */
export class Storage extends RowStore {
  readonly catalog: Catalog;
  readonly background: Background;
  readonly recoveryReport: RecoveryReport;
  /** Those that were active when the engine last stopped, and have been rolled back. */
  readonly recoveredTransactions: RecoveredTransaction[];

  private constructor(private readonly directory: DataDirectory) {
    const isNew = directory.report.outcome === 'created';
    super(directory.pages, isNew);
    if (isNew) directory.finishCreation();
    this.recoveryReport = directory.report;
    this.recoveredTransactions = [...this.transactions.open].map(describe);
    this.catalog = new Catalog(this);
    this.background = new Background(this.pages, { purge: new PurgeJob(this), merge: new MergeJob(this) });
  }

  static open(env: Environment, settings: Settings, options: OpenOptions = {}): Storage {
    const steps = Storage.openInSteps(env, settings, options);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  }

  /** As `open`, pausing after each step of recovery. Ending it early releases the directory. */
  static *openInSteps(
    env: Environment,
    settings: Settings,
    options: OpenOptions = {},
  ): Generator<StartupEvent, Storage, void> {
    const directory = yield* DataDirectory.openInSteps(env, settings, options);
    let opened = false;
    try {
      const storage = new Storage(directory);
      yield* storage.undoUnfinished();
      storage.catalog.start();
      storage.background.start();
      opened = true;
      return storage;
    } finally {
      if (!opened) directory.abandon();
    }
  }

  tableById(id: number): Table | undefined {
    return this.catalog.tableById(id);
  }

  /** A clean shutdown. No statement may be running; what is still uncommitted is rolled back. */
  *close(): Steps {
    try {
      yield* this.background.stop();
      for (const trx of [...this.transactions.open]) yield* this.rollback(trx);
      this.directory.close();
    } finally {
      this.abandon();
    }
  }

  /** Stops as a kill would: nothing more is written, and the directory is released. */
  abandon(): void {
    this.background.halt();
    this.directory.abandon();
  }

  /** Changes to the dictionary are undone first, since undoing any other needs its tables' definitions. */
  private *undoUnfinished(): Generator<StartupEvent, void, void> {
    const unfinished = [...this.transactions.open].sort(
      (a, b) => Number(b.changesDictionary) - Number(a.changesDictionary),
    );
    if (this.recoveryReport.outcome !== 'created')
      yield { kind: 'transactions-found', transactions: this.recoveredTransactions };
    for (const trx of unfinished) {
      const found = describe(trx);
      for (const tableId of trx.undoLogs.flatMap((log) => [...log.tableIds()])) {
        const obstacle = this.catalog.obstacleTo(tableId);
        if (obstacle) throw needsMysql(`an unfinished transaction on a table with ${obstacle}`);
      }
      runNow(this.rollback(trx));
      yield { kind: 'transaction-undone', ...found };
    }
  }
}
