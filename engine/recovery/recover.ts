import { read32 } from '../format/bytes';
import { SPACE_HEADER } from '../format/space-pages';
import type { Tablespaces } from '../files/tablespaces';
import { directoryOf, type Disk, syncNow } from '../io/disk';
import type { PageStore } from '../mtr/page-store';
import { BatchApplier } from './apply-batch';
import { cutLog, type OpenLog } from './log-files';
import { type BatchLimits, LogScanner } from './log-scanner';
import { LogSurvey } from './log-survey';
import type { RecoveryEvent } from './report';
import { findDoublewriteArea, restoreTornPages } from './torn-pages';

type Events = Generator<RecoveryEvent, void, void>;

/**
 * Redo recovery, in three parts: `scan` only reads, `mendFiles` makes the files fit for the log, and `redo` applies
 * it. Each can be cut short by another crash and run again, because the checkpoint stays where it is throughout.
 */
export class Recovery {
  private readonly survey: LogSurvey;
  private scanner: LogScanner;

  constructor(
    private readonly disk: Disk,
    private readonly spaces: Tablespaces,
    private readonly log: OpenLog,
    private readonly limits: BatchLimits,
  ) {
    this.survey = new LogSurvey(spaces);
    this.scanner = new LogScanner(log.ring, log.checkpoint.lsn, limits, this.survey.takeNote);
  }

  /** Known after the scan. */
  get endLsn(): number {
    return this.scanner.batch.endLsn;
  }

  get foundChanges(): boolean {
    return this.scanner.records > 0 || this.scanner.droppedGroup() !== null;
  }

  *scan(): Events {
    const { scanner, survey } = this;
    const { checkpoints, checkpoint } = this.log;
    yield { kind: 'checkpoint-chosen', checkpoints, chosen: checkpoint };
    while (!scanner.ending) survey.takeBatch(scanner.nextBatch());
    survey.conclude();
    const { scannedLsn, ending, groups, records } = scanner;
    yield { kind: 'log-scanned', startLsn: checkpoint.lsn, scannedLsn, endLsn: this.endLsn, ending, groups, records };
    const dropped = scanner.droppedGroup();
    if (dropped) yield { kind: 'group-dropped', ...dropped };
  }

  /** After a kill, what we see may be only in the system's cache. It is synced before anything is built on it. */
  *mendFiles(directories: string[]): Events {
    const { disk, spaces, survey } = this;
    cutLog(this.log, this.endLsn, this.scanner.scannedLsn);
    for (const directory of directories) disk.syncDirectory(directory);
    for (const space of new Set([spaces.system, ...survey.changedSpaces()])) space.sync();
    for (const { space, to } of survey.unfinishedRenames()) {
      const from = space.path;
      if (disk.exists(to) || !disk.exists(directoryOf(to))) continue;
      syncNow(spaces.rename(space, to));
      yield { kind: 'file-renamed', spaceId: space.id, from, to };
    }
    const area = this.foundChanges ? findDoublewriteArea(spaces.system) : undefined;
    if (area) yield* restoreTornPages(area, survey, this.log.checkpoint.lsn);
  }

  *redo(store: PageStore, listRecords: boolean): Events {
    const { ring, checkpoint } = this.log;
    const applier = new BatchApplier(store, this.survey, listRecords);
    // A log of one batch is still in memory from the scan.
    if (this.scanner.batch.startLsn !== checkpoint.lsn) {
      this.scanner = new LogScanner(ring, checkpoint.lsn, this.limits);
      while (!this.scanner.ending) yield* applier.apply(this.scanner.nextBatch());
    } else if (this.scanner.records > 0) yield* applier.apply(this.scanner.batch);
    store.pool.flushList.sort();
    for (const space of this.survey.changedSpaces()) {
      // mysqld does not always sync a file's growth before the log that records it.
      store.extendSpace(space, read32(store.pool.peek(space, 0), SPACE_HEADER.size));
      if (space.role === 'user') store.fileRecords.name(space);
    }
  }
}
