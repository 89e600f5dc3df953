import type { JobName } from '../background/job';
import type { Settings } from '../common/settings';
import type { CrashPoint } from '../io/crash-points';

/** Text by language tag, such as `en` or `zh`. A blank line separates paragraphs. */
export type Localized = Record<string, string>;

export const DEFAULT_LANGUAGE = 'en';
/** It runs the statements that come before the first connection name. */
export const DEFAULT_CONNECTION = 'setup';
/** The database, empty at first, in which every connection starts. */
export const SCENARIO_DATABASE = 'test';

/** What a power cut does to each write that was not synced. A torn one keeps its first half. */
export const WRITE_FATES = ['lose', 'tear', 'keep'] as const;
export type UnsyncedFate = (typeof WRITE_FATES)[number];

export interface SqlAction {
  kind: 'sql';
  connection: string;
  sql: string;
  /** It runs so many times, or until it fails or waits. The last result counts. */
  repeat: number;
  /** Its rows hold things such as LSNs or times, so only the kind of its result is compared. */
  varies: boolean;
}

/** With `at`, the engine runs on until it reaches that point. */
export type CrashAction =
  { kind: 'kill'; at: CrashPoint | null } | { kind: 'power-cut'; at: CrashPoint | null; fate: UnsyncedFate };

export type Action =
  | SqlAction
  | CrashAction
  | { kind: 'shutdown' | 'restart' }
  | { kind: 'pause' | 'resume' | 'step'; job: JobName }
  | { kind: 'cancel' | 'disconnect' | 'await'; connection: string }
  | { kind: 'sleep'; milliseconds: number }
  /** Shows an explorer. The workbench gives the place its meaning; elsewhere the step does nothing. */
  | { kind: 'open'; view: string; place: Record<string, string> };

export interface Step {
  action: Action;
  explanation: Localized;
  /** The result lines kept with the step. None means a success that changed no rows. */
  recorded: string[];
  /** Where it stands in its file, from 1; 0 if it was never in one. */
  line: number;
}

/** Plain data, so that it can cross to the workbench as it is. */
export interface Scenario {
  title: Localized;
  /** A line that says what it shows. */
  summary?: Localized;
  /** What the engine starts with. */
  settings: Partial<Settings>;
  steps: Step[];
  /** The explanation after the last step. */
  conclusion: Localized;
}

/** A scenario that cannot be read or played. */
export class ScenarioError extends Error {
  override name = 'ScenarioError';

  constructor(
    readonly line: number,
    readonly reason: string,
  ) {
    super(`line ${line}: ${reason}`);
  }
}
