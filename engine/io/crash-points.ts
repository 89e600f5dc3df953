/** The moments at which the crash lab and the tests can stop the engine. */
export const CRASH_POINTS = [
  /** A commit's log is written, and not yet synced. */
  'before-commit-sync',
  /** It is synced, and the client has not been told. */
  'after-commit-sync',
  /** A mini-transaction that split a page is in the log buffer. */
  'page-split-logged',
  /** A batch of pages is safe in the doublewrite area, and none is in its place. */
  'after-doublewrite',
  /** The pages are written in place, and not yet synced. */
  'before-page-sync',
  /** A checkpoint block is written, and not yet synced. */
  'during-checkpoint',
  /** Between two undo records of a rollback. */
  'during-rollback',
  /** Between two pages to which redo is applied. */
  'during-recovery',
] as const;

export type CrashPoint = (typeof CRASH_POINTS)[number];
