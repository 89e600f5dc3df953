import type { CrashAction } from '../../../../engine/scenario/scenario';

export interface Experiment {
  flushLogAtTrxCommit: number;
  doublewrite: boolean;
  crash: CrashAction;
}

const TEAR: CrashAction = { kind: 'power-cut', at: 'before-page-sync', fate: 'tear' };

/** Each runs the transfer workload in a new scratch directory, and crashes it. */
export const EXPERIMENTS = {
  kill: { flushLogAtTrxCommit: 1, doublewrite: true, crash: { kind: 'kill', at: 'after-commit-sync' } },
  'lost-commit': { flushLogAtTrxCommit: 0, doublewrite: true, crash: { kind: 'kill', at: 'before-commit-sync' } },
  'torn-page': { flushLogAtTrxCommit: 1, doublewrite: true, crash: TEAR },
  'no-doublewrite': { flushLogAtTrxCommit: 1, doublewrite: false, crash: TEAR },
} satisfies Record<string, Experiment>;

export type ExperimentName = keyof typeof EXPERIMENTS;
