import { invariant } from '../common/errors';
import type { Settings } from '../common/settings';
import type { SpaceIdentity } from '../files/tablespace';
import { SYSTEM_FILE, Tablespaces, TEMPORARY_FILE, TEMPORARY_SPACE_ID } from '../files/tablespaces';
import { read64, write64 } from '../format/bytes';
import { FIL } from '../format/fil-page';
import { FIRST_LSN, logFileName } from '../format/redo-blocks';
import { SpaceFlag } from '../format/space-pages';
import { SYSTEM_SPACE_ID } from '../format/system-pages';
import { syncNow } from '../io/disk';
import type { Environment } from '../io/environment';
import { Fuse } from '../io/fuse';
import { PageStore } from '../mtr/page-store';
import { RedoLog } from '../redo/redo-log';
import { directoryKind, readMarker, writeMarker } from './directory-marker';
import { DirectoryRefusedError } from './errors';
import { findSpaces, refuseOtherLayouts, withoutCopies } from './find-spaces';
import { createLogFiles, type OpenLog, openLogFiles, UNFINISHED_LOG } from './log-files';
import { BATCH_LIMITS, type BatchLimits } from './log-scanner';
import { Recovery } from './recover';
import { addToReport, newReport, type RecoveryEvent, type RecoveryReport } from './report';
import { findDoublewriteArea } from './torn-pages';

export interface OpenOptions {
  /** Allows writing to a directory that we did not create, now and from now on. */
  adopt?: boolean;
  /** Each `page-recovered` event lists its records. */
  listRecords?: boolean;
  batchLimits?: BatchLimits;
}

/** MySQL's defaults. */
const NEW_LOG = { fileSize: 48 * 1024 * 1024, fileCount: 2 };
const SYSTEM_PAGES = 768;
const UNDO_PAGES = 640;
const TEMPORARY_PAGES = 768;

type Opening<T> = Generator<RecoveryEvent, T, void>;

/** The life of a directory's files: locked, created or recovered, and shut down. */
export class DataDirectory {
  /** These two are there once `open` has returned. */
  pages!: PageStore;
  report!: RecoveryReport;
  private readonly fuse = new Fuse();
  private readonly spaces: Tablespaces;
  private log: OpenLog | undefined;
  private unlock: (() => void) | undefined;

  private constructor(
    private readonly env: Environment,
    private readonly settings: Settings,
  ) {
    this.spaces = new Tablespaces(env.disk, settings.openFiles, this.fuse);
  }

  /**
   * Leaves every page as of the last complete mini-transaction, and a blank temporary tablespace. If the report says
   * `created`, all tablespaces are blank: format them, then call `finishCreation`.
   */
  static open(env: Environment, settings: Settings, options: OpenOptions = {}): DataDirectory {
    const steps = DataDirectory.openInSteps(env, settings, options);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  }

  /** As `open`, pausing after each step of recovery. Ending it early releases the directory. */
  static *openInSteps(env: Environment, settings: Settings, options: OpenOptions = {}): Opening<DataDirectory> {
    const directory = new DataDirectory(env, settings);
    let opened = false;
    try {
      yield* directory.start(options);
      opened = true;
      return directory;
    } finally {
      if (!opened) directory.abandon();
    }
  }

  /** Until this returns, a crash leaves a directory that is simply created again. */
  finishCreation(): void {
    this.flushCompletely();
    this.useDoublewrite();
    this.resumeLog();
    writeMarker(this.env.disk, 'created');
  }

  /** A clean shutdown, after which there is nothing to recover. */
  close(): void {
    try {
      this.flushCompletely();
      this.fuse.guard(() => syncNow(this.spaces.remove(this.spaces.temporary)));
    } finally {
      this.abandon();
    }
  }

  /** Gives up the files as they are, writing nothing more. */
  abandon(): void {
    this.fuse.disconnect();
    this.spaces.close();
    this.log?.ring.close();
    this.unlock?.();
    this.unlock = undefined;
  }

  private *start(options: OpenOptions): Opening<void> {
    const { disk, clock } = this.env;
    const started = clock.now();
    this.unlock = disk.lock();
    const kind = directoryKind(disk);
    if (kind === 'not-innodb') {
      throw new DirectoryRefusedError(
        'not-innodb',
        `This directory is not empty, and has no ${SYSTEM_FILE}. Choose a data directory, or an empty or new one.`,
      );
    }
    if (kind === 'empty' || (kind === 'ours' && readMarker(disk).state === 'creating')) this.create(kind === 'ours');
    else yield* this.recover(kind === 'foreign', options);
    if (disk.exists(TEMPORARY_FILE)) disk.remove(TEMPORARY_FILE);
    this.createSpace(
      { id: TEMPORARY_SPACE_ID, path: TEMPORARY_FILE, flags: SpaceFlag.TEMPORARY, role: 'temporary' },
      TEMPORARY_PAGES,
    );
    const { ring } = this.pages.log;
    this.settings.logFileSize = ring.fileSize;
    this.settings.logFilesInGroup = ring.fileCount;
    this.settings.undoTablespaces = this.spaces.undo.length;
    this.report.milliseconds = clock.now() - started;
  }

  private create(again: boolean): void {
    const { disk } = this.env;
    if (!again) writeMarker(disk, 'creating');
    for (const { name } of disk.list('')) if (/^(ibdata1|undo\d{3}|ib_logfile\d+)$/.test(name)) disk.remove(name);
    this.createSpace({ id: SYSTEM_SPACE_ID, path: SYSTEM_FILE, flags: 0, role: 'system' }, SYSTEM_PAGES);
    for (let id = 1; id <= this.settings.undoTablespaces; id++) {
      this.createSpace({ id, path: `undo${String(id).padStart(3, '0')}`, flags: 0, role: 'undo' }, UNDO_PAGES);
    }
    const log = this.newLog(FIRST_LSN);
    this.startPages(log, log.checkpoint.lsn);
    this.report = newReport('created', log.checkpoint);
  }

  private createSpace(identity: SpaceIdentity, pages: number): void {
    syncNow(this.spaces.create(identity, pages));
  }

  private *recover(foreign: boolean, options: OpenOptions): Opening<void> {
    const { disk } = this.env;
    refuseOtherLayouts(disk);
    if (foreign && !options.adopt) {
      const advice = 'Work on a copy, or pass --adopt to let Innoscope write to it.';
      throw new DirectoryRefusedError('not-adopted', `Innoscope did not create this directory. ${advice}`);
    }
    const found = findSpaces(disk);
    for (const space of withoutCopies(disk, found.spaces)) this.spaces.attach(space, space.fileSize);
    const log = (this.log =
      !disk.exists(logFileName(0)) && disk.exists(UNFINISHED_LOG)
        ? this.newLog(read64(this.spaces.system.readPage(0), FIL.flushLsn))
        : openLogFiles(disk));
    const recovery = new Recovery(disk, this.spaces, log, options.batchLimits ?? BATCH_LIMITS);
    this.report = newReport('clean', log.checkpoint);
    yield* this.reported(recovery.scan());
    if (recovery.foundChanges) this.report.outcome = 'recovered';
    if (foreign) writeMarker(disk, 'adopted');
    this.report.adopted = foreign;
    yield* this.reported(recovery.mendFiles(found.directories));
    this.startPages(log, recovery.endLsn);
    yield* this.reported(recovery.redo(this.pages, options.listRecords ?? false));
    this.resumeLog();
    this.resizeLog(log);
    this.pages.makeLogRoom();
  }

  private *reported(events: Opening<void>): Opening<void> {
    for (const event of events) {
      addToReport(this.report, event);
      yield event;
    }
  }

  private startPages({ ring, checkpoint }: OpenLog, lsn: number): void {
    const { env, settings, fuse, spaces } = this;
    this.pages = new PageStore(env, settings, fuse, spaces, new RedoLog(env, settings, fuse, ring, checkpoint, lsn));
    this.useDoublewrite();
  }

  /** Synced before anything else is logged, so a log that ends at its checkpoint has nothing beyond it. */
  private resumeLog(): void {
    const { fileRecords, log } = this.pages;
    fileRecords.markCheckpoint(log.checkpointLsn);
    log.flushUpTo(log.lsn);
  }

  private useDoublewrite(): void {
    if (this.settings.doublewrite) this.pages.pool.writer.doublewrite = findDoublewriteArea(this.spaces.system);
  }

  private newLog(lsn: number): OpenLog {
    const { logFileSize, logFilesInGroup, logBufferSize } = this.settings;
    const current = this.log?.ring ?? NEW_LOG;
    const size = { fileSize: logFileSize || current.fileSize, fileCount: logFilesInGroup || current.fileCount };
    this.log?.ring.close();
    createLogFiles(this.env.disk, size, lsn, logBufferSize);
    return (this.log = openLogFiles(this.env.disk));
  }

  private resizeLog({ ring }: OpenLog): void {
    const { logFileSize, logFilesInGroup } = this.settings;
    if ([0, ring.fileSize].includes(logFileSize) && [0, ring.fileCount].includes(logFilesInGroup)) return;
    this.flushCompletely();
    for (const space of this.spaces.all()) space.lastChangeLsn = 0;
    const log = this.newLog(this.pages.log.lsn);
    this.startPages(log, log.checkpoint.lsn);
    this.resumeLog();
  }

  /** mysqld takes a directory for cleanly shut down if the checkpoint is the end of the log, and ibdata1 agrees. */
  private flushCompletely(): void {
    const { pages } = this;
    pages.flushPages();
    invariant(pages.pagesFlushedLsn === pages.log.lsn, 'no mini-transaction is open at shutdown');
    this.fuse.guard(() => syncNow(pages.log.writeCheckpoint(pages.log.lsn)));
    const flushLsn = Buffer.alloc(8);
    write64(flushLsn, 0, pages.log.lsn);
    this.fuse.guard(() => {
      const { file } = this.spaces.system;
      file.write(flushLsn, FIL.flushLsn);
      file.sync();
    });
  }
}
