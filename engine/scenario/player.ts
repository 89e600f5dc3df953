import { messageOf } from '../common/errors';
import { matchesRecord, type Outcome, resultLines } from './results';
import { type Action, type Scenario, ScenarioError, type SqlAction, type Step } from './scenario';

/** The directives that act on the engine or on a connection. */
export type StageAction = Exclude<Action, { kind: 'sql' | 'open' }>;

/** A server to play on, started with the scenario's settings and holding an empty `SCENARIO_DATABASE`. */
export interface Stage {
  /** Sends a statement, opening the connection if need be. `ended` is called once, even if the server dies. */
  start(connection: string, sql: string, ended: (outcome: Outcome) => void): Promise<void>;
  perform(action: StageAction): Promise<void>;
  /** Resolves once every statement in flight has ended or waits for a lock. */
  settle(): Promise<void>;
}

export interface StepReport {
  step: Step;
  /** The statements that ended during the step, its own among them unless it waits. */
  ended: { connection: string; outcome: Outcome }[];
  /** The connections that wait afterwards. */
  waiting: string[];
  /** As they would be recorded. */
  results: string[];
  matches: boolean;
}

/** Plays a scenario one step at a time. */
export class ScenarioPlayer {
  /** The index of the next step. */
  position = 0;
  private readonly inFlight = new Set<string>();
  private ended = new Map<string, Outcome>();

  constructor(
    readonly scenario: Scenario,
    private readonly stage: Stage,
  ) {}

  get finished(): boolean {
    return this.position === this.scenario.steps.length;
  }

  /** Throws a `ScenarioError` if the step cannot be taken, as when its connection still waits. */
  async step(): Promise<StepReport> {
    const step = this.scenario.steps[this.position];
    const { action } = step;
    try {
      if (action.kind === 'sql') await this.runStatement(action);
      else if (action.kind !== 'open') await this.stage.perform(action);
      await this.stage.settle();
    } catch (error) {
      throw Object.assign(new ScenarioError(step.line, messageOf(error)), { cause: error });
    }
    this.position++;

    const { ended } = this;
    this.ended = new Map();
    const results = resultLines(action, ended);
    return {
      step,
      ended: [...ended].map(([connection, outcome]) => ({ connection, outcome })),
      waiting: [...this.inFlight],
      results,
      matches: matchesRecord(step, results),
    };
  }

  /** Plays all the remaining steps. */
  async play(onStep?: (report: StepReport) => void): Promise<StepReport[]> {
    const reports: StepReport[] = [];
    while (!this.finished) {
      reports.push(await this.step());
      onStep?.(reports.at(-1)!);
    }
    return reports;
  }

  private async runStatement({ connection, sql, repeat }: SqlAction): Promise<void> {
    if (this.inFlight.has(connection)) {
      throw new Error(`${connection} still waits, so it cannot run this; release its lock or @await it`);
    }
    for (let round = 0; round < repeat; round++) {
      this.ended.delete(connection);
      this.inFlight.add(connection);
      await this.stage.start(connection, sql, (outcome) => {
        this.inFlight.delete(connection);
        this.ended.set(connection, outcome);
      });
      await this.stage.settle();
      if ((this.ended.get(connection)?.kind ?? 'error') === 'error') return;
    }
  }
}
