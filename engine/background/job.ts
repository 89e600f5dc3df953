import type { Steps } from '../common/steps';

export const JOB_NAMES = ['flush', 'checkpoint', 'purge', 'merge'] as const;
export type JobName = (typeof JOB_NAMES)[number];

/** Housekeeping that the engine is correct without. */
export interface Job {
  /** Whether a round is worth running now. It is asked often, so it must be cheap. */
  due(): boolean;
  /** One short round. A user may ask for it when none is due. */
  round(): Steps;
}

/** A job that can use moments too short for a round. */
export interface DivisibleJob extends Job {
  /** A fraction of a millisecond's work. */
  nibble(): void;
}
