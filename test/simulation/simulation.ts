import { JOB_NAMES } from '../../engine/background/job';
import { messageOf } from '../../engine/common/errors';
import type { Settings } from '../../engine/common/settings';
import { drive, type Steps } from '../../engine/common/steps';
import type { Disk } from '../../engine/io/disk';
import { simulatedEnvironment, type SimulatedEnvironment } from '../../engine/io/environment';
import { Random } from '../../engine/io/random';
import { SqlServer } from '../../engine/sql/server';
import { Client } from './client';
import { randomSettings } from './configuration';
import { DATABASES, define, useTemporaryTable } from './definitions';
import { Faults } from './faults';
import { Model } from './model';
import type { Tally } from './tally';
import { Transaction } from './transactions';
import { checkDirectory, readTables } from './verify';

/** A safeguard to take away, to show that the simulation notices. */
export type Sabotage = 'commit sync' | 'write-ahead rule' | 'doublewrite';

export interface SimulationOptions {
  seed: number;
  /** How often the engine is started and brought down. */
  runs: number;
  tally: Tally;
  sabotage?: Sabotage;
  /** These are not varied. */
  settings?: Partial<Settings>;
  /** Gets each statement and event. */
  note?: (line: string) => void;
}

/** The life of one directory: start, check against the model, work until a fault, and again. */
export class Simulation {
  readonly env: SimulatedEnvironment;
  readonly model: Model;
  private readonly random: Random;
  private readonly faults: Faults;
  private readonly tally: Tally;
  private readonly note: (line: string) => void;
  /** Whether the last run's acknowledged commits must all be there. */
  private durable = true;

  constructor(private readonly options: SimulationOptions) {
    this.env = simulatedEnvironment(options.seed);
    this.random = new Random(options.seed).fork().fork();
    this.model = new Model(this.random.pick([60, 150, 150, 300, 900]));
    this.tally = options.tally;
    this.note = options.note ?? (() => {});
    this.faults = new Faults(this.env, this.random, this.tally);
  }

  /** `lastCrash` sees the files as the last run left them. */
  run(lastCrash?: (disk: Disk) => void) {
    let run = 0;
    try {
      for (; run < this.options.runs; run++) this.work(this.startAndVerify(run === 0));
      lastCrash?.(this.env.disk.medium);
      this.startAndVerify(false);
    } catch (cause) {
      const replay = `npm run simulate -- --seed ${this.options.seed} --directories 1 --verbose`;
      throw new Error(`After ${run} runs: ${messageOf(cause)}\nReplay with: ${replay}`, { cause });
    }
  }

  private connect(server: SqlServer) {
    return new Client(server, this.random, this.note);
  }

  private settings(first: boolean): Settings {
    const settings = { ...randomSettings(this.random, first), ...this.options.settings };
    const { sabotage } = this.options;
    if (sabotage) Object.assign(settings, { flushLogAtTrxCommit: 1, doublewrite: sabotage !== 'doublewrite' });
    // After a kill, pages that were written without doublewrite may still be unsynced.
    const unprotected = !settings.doublewrite || (!this.faults.tearsPages && this.faults.ending === 'kill');
    this.faults.tearsPages = !unprotected || sabotage !== undefined;
    this.note(`start with ${JSON.stringify(settings)}`);
    return settings;
  }

  private start(first: boolean): SqlServer {
    const { env, faults, random, tally } = this;
    for (;;) {
      const settings = this.settings(first);
      env.clock.dropTasks();
      faults.disarm();
      if (random.chance(0.3)) faults.armForRecovery();
      try {
        const server = SqlServer.open(env, settings);
        if (!faults.ending) return server;
      } catch (error) {
        if (!faults.ending) throw error;
      }
      this.note(`${faults.ending} during start-up`);
      tally.add('crashes during start-up');
    }
  }

  private startAndVerify(first: boolean): SqlServer {
    const { env, model, tally } = this;
    const server = this.start(first);
    this.faults.disarm();
    const { recoveryReport: report } = server.storage;
    this.note(`recovery: ${JSON.stringify(report)}`);
    tally.add('torn pages restored', report.restoredPages.length);
    tally.add('transactions rolled back by recovery', server.storage.recoveredTransactions.length);
    tally.add('incomplete groups dropped', report.droppedGroup ? 1 : 0);
    tally.add('crashes during DDL', model.pendingDefinition ? 1 : 0);
    const client = this.connect(server);
    if (first) {
      for (const database of DATABASES) env.clock.run(client.run(`CREATE DATABASE ${database}`));
      env.clock.run(client.run("CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd'"));
    }
    const tables = env.clock.run(readTables(client));
    tally.add('commits lost at flush mode 0 or 2', model.settle(tables, this.durable));
    env.clock.run(checkDirectory(server, client, tables));
    tally.add('directories checked');
    return server;
  }

  private work(server: SqlServer) {
    const { env, faults, random, tally } = this;
    const { pages, background } = server.storage;
    const { blown } = pages.fuse;
    const mode = server.settings.flushLogAtTrxCommit;
    this.sabotage(server);
    for (const job of JOB_NAMES) if (random.chance(0.2)) background.pause(job);
    faults.armForWork();

    let stopping = false;
    let failure: { error: unknown } | undefined;
    let closed = false;
    const launch = (steps: Steps, done = () => {}) =>
      drive(steps, env.clock.soon, done, (error) => (failure ??= { error }));
    const until = (time: number) => {
      while (!faults.ending && !failure && !closed && !blown.fired && env.clock.now() < time && env.clock.step());
    };
    let working = 0;
    for (const task of this.tasks(server)) {
      working++;
      launch(
        repeat(task, () => stopping),
        () => working--,
      );
    }
    until(env.clock.now() + random.pick([150, 400, 1300]));
    if (random.chance(0.15)) {
      stopping = true;
      for (let turns = 0; working > 0 && turns < 1000; turns++) until(env.clock.now() + 10);
      if (working === 0 && !faults.ending && !blown.fired) launch(server.close(), () => (closed = true));
      until(env.clock.now() + 10_000);
    }

    if (!faults.ending && !faults.failed && (failure || blown.fired))
      throw blown.fired ? pages.fuse.error : failure!.error;
    if (closed && !blown.fired) tally.add('clean shutdowns');
    faults.crash();
    this.note(`${faults.ending}`);
    this.durable = mode === 1 || (mode === 2 && faults.ending === 'kill');
    if (faults.ending === 'power cut') tally.add(`power cuts after work at flush mode ${mode}`);
    const { counters, changeBuffer, hash } = server.storage.trees;
    tally.add('page splits', counters.split);
    tally.add('page merges', counters.merge);
    tally.add(
      'changes buffered',
      Object.values(changeBuffer.counters.buffered).reduce((sum, count) => sum + count),
    );
    tally.add('adaptive hash hits', hash.counters.hashSearches);
    tally.add('evictions', pages.pool.counters.evictions);
    tally.add('waits for a full log', pages.logWaits);
  }

  private tasks(server: SqlServer): (() => Steps)[] {
    const { model, random, tally } = this;
    const definer = this.connect(server);
    const pace = random.pick([100, 1000, 5000]);
    const definitions = function* () {
      if (model.tables.size >= 2) yield* definer.think(pace);
      yield* define(definer, model, random, tally);
    };
    const transactions = Array.from({ length: random.int(1, 4) }, () => {
      const client = this.connect(server);
      return () =>
        random.chance(0.02) ? useTemporaryTable(client, random) : new Transaction(client, model, random, tally).run();
    });
    return [definitions, ...transactions];
  }

  private sabotage({ storage: { pages } }: SqlServer) {
    const { sabotage } = this.options;
    if (sabotage === 'commit sync') pages.settings.flushLogAtTrxCommit = 2;
    if (sabotage === 'write-ahead rule') Object.assign(pages.pool.writer, { log: { flushing: () => [] } });
  }
}

function* repeat(task: () => Steps, stopping: () => boolean): Steps {
  while (!stopping()) yield* task();
}
