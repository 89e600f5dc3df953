import { messageOf } from '../../../engine/common/errors';
import type { Destination } from '../../../engine/lab/lessons/places';
import { ScenarioPlayer, type StepReport } from '../../../engine/scenario/player';
import { DEFAULT_CONNECTION, type Scenario, SCENARIO_DATABASE } from '../../../engine/scenario/scenario';
import type { Host } from '../host';
import { WorkbenchStage } from './workbench-stage';

const MOST_ROWS_SHOWN = 50;

export interface PlayedStep extends Pick<StepReport, 'ended' | 'waiting' | 'matches'> {
  /** Where an `@open` leads. */
  destination: Destination | null;
  /** Why it leads nowhere, as when the user has dropped the table. */
  problem: string | null;
}

/** A scenario as far as it has been played. */
export interface PlaybackState {
  /** The lesson's id, or the name of the user's file. */
  source: string;
  isLesson: boolean;
  scenario: Scenario;
  played: PlayedStep[];
}

function shortened({ connection, outcome }: StepReport['ended'][number]): StepReport['ended'][number] {
  if (outcome.kind !== 'rows' || outcome.rows.length <= MOST_ROWS_SHOWN) return { connection, outcome };
  return {
    connection,
    outcome: { ...outcome, rows: [...outcome.rows.slice(0, MOST_ROWS_SHOWN), outcome.columns.map(() => '…')] },
  };
}

/** A scenario in a scratch directory of its own. Between steps the user may do anything there. */
export class Playback {
  private readonly player: ScenarioPlayer;
  private stepping = false;

  private constructor(
    readonly state: PlaybackState,
    private readonly stage: WorkbenchStage,
  ) {
    this.player = new ScenarioPlayer(state.scenario, stage);
  }

  static async begin(host: Host, from: Omit<PlaybackState, 'played'>): Promise<Playback> {
    await host.openScratch(from.isLesson ? 'lesson' : 'replay', { settings: from.scenario.settings });
    if (host.status.phase !== 'running') throw new Error(host.status.problem ?? 'The engine did not start');
    const stage = new WorkbenchStage(host);
    for (const sql of [`CREATE DATABASE ${SCENARIO_DATABASE}`, `USE ${SCENARIO_DATABASE}`]) {
      await stage.start(DEFAULT_CONNECTION, sql, () => {});
      await stage.settle();
    }
    return new Playback({ ...from, played: [] }, stage);
  }

  get isOpen(): boolean {
    return this.stage.isOpen;
  }

  async step(): Promise<PlayedStep> {
    if (this.player.finished) throw new Error('The scenario has ended');
    if (this.stepping) throw new Error('The step before has not ended');
    this.stepping = true;
    try {
      // The user may have ended a wait by hand.
      await this.stage.settle();
      const { step, ended, waiting, matches } = await this.player.step();
      const played: PlayedStep = { ended: ended.map(shortened), waiting, matches, destination: null, problem: null };
      try {
        if (step.action.kind === 'open') played.destination = await this.stage.locate(step.action);
      } catch (error) {
        played.problem = messageOf(error);
      }
      this.state.played.push(played);
      return played;
    } finally {
      this.stepping = false;
    }
  }
}
