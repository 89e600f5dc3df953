import type { Checkpoint } from '../format/redo-blocks';

export interface PageId {
  spaceId: number;
  pageNo: number;
  path: string;
}

/** Why the scan of the log stopped where it did. */
export type LogEnding = 'short-block' | 'old-block' | 'damaged-block';

export interface DroppedGroup {
  startLsn: number;
  bytes: number;
  /** The types of its records that are whole. */
  types: number[];
}

export interface RecordOutcome {
  type: number;
  /** Where its mini-transaction starts, which is what the page's LSN is compared with. */
  groupLsn: number;
  lsn: number;
  applied: boolean;
}

/** A step of recovery that has just been taken. Nothing is written until the step after `group-dropped`. */
export type RecoveryEvent =
  | { kind: 'checkpoint-chosen'; checkpoints: (Checkpoint | null)[]; chosen: Checkpoint }
  | {
      kind: 'log-scanned';
      startLsn: number;
      scannedLsn: number;
      endLsn: number;
      ending: LogEnding;
      groups: number;
      records: number;
    }
  | ({ kind: 'group-dropped' } & DroppedGroup)
  | { kind: 'file-renamed'; spaceId: number; from: string; to: string }
  | ({ kind: 'page-restored'; slot: number; lsn: number } & PageId)
  /** A long log is applied in several batches. */
  | { kind: 'records-grouped'; startLsn: number; endLsn: number; pages: number; records: number }
  | ({
      kind: 'page-recovered';
      lsnBefore: number;
      lsnAfter: number;
      applied: number;
      skipped: number;
      /** Only if asked for. */
      records: RecordOutcome[];
    } & PageId);

export interface RecoveryReport {
  /** `clean`: the last run ended with a shutdown, or changed nothing. */
  outcome: 'created' | 'clean' | 'recovered';
  adopted: boolean;
  checkpointLsn: number;
  checkpointNo: number;
  /** The end of the last complete mini-transaction. */
  endLsn: number;
  groups: number;
  droppedGroup: DroppedGroup | null;
  restoredPages: PageId[];
  /** The pages that the log names, and those of them that lacked some change. */
  pagesVisited: number;
  pagesChanged: number;
  recordsApplied: number;
  recordsSkipped: number;
  milliseconds: number;
}

export function newReport(outcome: RecoveryReport['outcome'], checkpoint: Checkpoint): RecoveryReport {
  return {
    outcome,
    adopted: false,
    checkpointLsn: checkpoint.lsn,
    checkpointNo: checkpoint.number,
    endLsn: checkpoint.lsn,
    groups: 0,
    droppedGroup: null,
    restoredPages: [],
    pagesVisited: 0,
    pagesChanged: 0,
    recordsApplied: 0,
    recordsSkipped: 0,
    milliseconds: 0,
  };
}

export function addToReport(report: RecoveryReport, event: RecoveryEvent): void {
  if (event.kind === 'log-scanned') {
    report.endLsn = event.endLsn;
    report.groups = event.groups;
  } else if (event.kind === 'group-dropped') {
    report.droppedGroup = { startLsn: event.startLsn, bytes: event.bytes, types: event.types };
  } else if (event.kind === 'page-restored') {
    report.restoredPages.push({ spaceId: event.spaceId, pageNo: event.pageNo, path: event.path });
  } else if (event.kind === 'page-recovered') {
    report.pagesVisited++;
    if (event.applied > 0) report.pagesChanged++;
    report.recordsApplied += event.applied;
    report.recordsSkipped += event.skipped;
  }
}
