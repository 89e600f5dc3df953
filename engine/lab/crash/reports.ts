// What the crash lab tells, as plain data.
import type { PowerCutReport } from '../../io/simulated-disk';
import type { PageId } from '../../recovery/report';
import type { CrashAction } from '../../scenario/scenario';

/** A transaction that wrote, as it stood when the engine died. */
export interface JournalEntry {
  id: number;
  client: number;
  /** Its last change, shortened. */
  statement: string | null;
  /** `committing`: its commit is logged, and its client has not been told. */
  state: 'open' | 'committing' | 'acknowledged' | 'rolling-back';
  /** Where its commit ends in the log; 0 before it has one. */
  commitLsn: number;
  undoRecords: number;
}

/** What was in memory at the moment of a crash, and what became of the writes that were not synced. */
export interface Wreck {
  action: CrashAction;
  /** Null if the engine died while it was starting. */
  memory: {
    flushMode: number;
    checkpointLsn: number;
    flushedLsn: number;
    writtenLsn: number;
    lsn: number;
    dirtyPageCount: number;
    /** The oldest 100. */
    dirtyPages: (PageId & { oldestModification: number; newestModification: number })[];
    /** All that had not ended, and the latest 200 commits; by id. */
    transactions: JournalEntry[];
    /** Acknowledged commits that are too old to be listed. */
    earlierCommits: number;
  } | null;
  /** Null for a kill. At most 200 writes are listed. */
  powerCut: PowerCutReport | null;
  /** The pages in the tablespaces that the power cut left with a bad checksum. */
  tornPages: PageId[];
}

export type VerdictReason =
  /** Kept: its commit had been synced. */
  | 'synced'
  /** Kept: its commit had been handed to the system, whose cache outlives a kill. */
  | 'in-system-cache'
  /** Kept: its unsynced commit happened to reach the disk before the power went. */
  | 'lucky-write'
  /** Lost: its commit was only in the log buffer. */
  | 'in-log-buffer'
  /** Lost: its commit was written but not synced, and the power cut took it. */
  | 'unsynced'
  /** Lost: it had not committed, and recovery undid the changes that it found. */
  | 'undone'
  /** Lost: it had not committed, and none of its changes had reached the disk. */
  | 'no-trace';

export interface Verdict extends JournalEntry {
  kept: boolean;
  reason: VerdictReason;
}

/** The workload's tables, read after recovery. */
export interface Audit {
  total: number;
  expectedTotal: number;
  transfers: number;
}

/** The same seeded workload, crashed at the same moment, under one flush mode. */
export interface FlushModeOutcome {
  flushMode: 0 | 1 | 2;
  kind: CrashAction['kind'];
  acknowledged: number;
  /** Acknowledged, and missing from the tables after recovery. */
  lost: number;
  logSyncs: number;
  audit: Audit;
}
