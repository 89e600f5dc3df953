import type { Signal, Steps } from '../../common/steps';

/**
 * Thrown through operators and expressions when a statement must wait, so that no row pays for a generator.
 * Whatever it passes through keeps its place in fields, and carries on when it is called again.
 */
export class Suspension {
  constructor(readonly steps: Steps) {}
}

export function* waitFor(signal: Signal): Steps {
  yield signal;
}
