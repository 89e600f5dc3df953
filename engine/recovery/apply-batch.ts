import { problemWith } from '../buffer/page-image';
import { CorruptionError } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { write64 } from '../format/bytes';
import { isBlankPage } from '../format/checksum';
import { FIL, PAGE_SIZE, pageLsnOf } from '../format/fil-page';
import { Mlog, SINGLE_RECORD } from '../format/redo-types';
import type { PageStore } from '../mtr/page-store';
import { damaged } from './errors';
import type { LogSurvey } from './log-survey';
import type { PageRecords, RedoBatch } from './redo-batch';
import { replayRecord } from './replay';
import type { RecordOutcome, RecoveryEvent } from './report';

const typeOf = (typeByte: number): number => typeByte & ~SINGLE_RECORD;
const startsAfresh = (typeByte: number): boolean =>
  typeOf(typeByte) === Mlog.INIT_FILE_PAGE2 || typeOf(typeByte) === Mlog.INIT_FILE_PAGE;

/** Brings the pages of a batch up to its end, one after another. Those that change go into the pool, dirty. */
export class BatchApplier {
  private readonly scratch = Buffer.allocUnsafeSlow(PAGE_SIZE);

  constructor(
    private readonly store: PageStore,
    private readonly survey: LogSurvey,
    private readonly listRecords: boolean,
  ) {}

  *apply(batch: RedoBatch): Generator<RecoveryEvent, void, void> {
    const { startLsn, endLsn, pageCount, recordCount } = batch;
    yield { kind: 'records-grouped', startLsn, endLsn, pages: pageCount, records: recordCount };
    for (const page of batch.pages()) {
      const space = this.survey.spaceFor(page.spaceId);
      if (!space) continue;
      yield this.recoverPage(batch, space, page);
      this.store.env.reach?.('during-recovery');
    }
  }

  private recoverPage(batch: RedoBatch, space: Tablespace, page: PageRecords): RecoveryEvent {
    const { pageNo } = page;
    const { bytes, first } = this.startingPoint(batch, space, page);
    const typeBytes = batch.typeBytes(page);
    const lsnBefore = pageLsnOf(bytes);
    const covered = Math.max(lsnBefore, this.survey.truncatedAt(space.id));
    const records: RecordOutcome[] = [];
    let applied = 0;
    let skipped = 0;
    let oldestLsn = 0;
    for (let row = page.first; row <= page.last; row++) {
      // Once one record is missing from the page, so are all later ones.
      const applies = applied > 0 || (row >= first && batch.groupLsn(row) >= covered);
      if (!applies) skipped++;
      else {
        if (applied++ === 0) oldestLsn = batch.groupLsn(row);
        this.replay(batch, row, bytes, space);
      }
      if (this.listRecords) {
        records.push({
          type: typeOf(typeBytes[row - page.first]),
          groupLsn: batch.groupLsn(row),
          lsn: batch.recordLsn(row),
          applied: applies,
        });
      }
    }
    const lsnAfter = applied > 0 ? batch.groupEndLsn(page.last) : lsnBefore;
    if (applied > 0) {
      write64(bytes, FIL.lsn, lsnAfter);
      this.store.extendSpace(space, pageNo + 1);
      this.store.pool.install(space, pageNo, bytes, oldestLsn);
    }
    return {
      kind: 'page-recovered',
      spaceId: space.id,
      pageNo,
      path: space.path,
      lsnBefore,
      lsnAfter,
      applied,
      skipped,
      records,
    };
  }

  /** The page as an earlier batch or the crash left it. A damaged one will do if the log starts it afresh. */
  private startingPoint(batch: RedoBatch, space: Tablespace, page: PageRecords): { bytes: Buffer; first: number } {
    const bytes = this.scratch.subarray(0, space.physicalPageSize);
    if (this.store.pool.copyStored(space, page.pageNo, bytes)) return { bytes, first: page.first };
    const problem = problemWith(space.readPage(page.pageNo, bytes), space, page.pageNo);
    if (!problem) return { bytes, first: page.first };
    const fresh = batch.typeBytes(page).findIndex(startsAfresh);
    if (fresh >= 0) return { bytes: bytes.fill(0), first: page.first + fresh };
    if (isBlankPage(bytes) && batch.groupLsn(page.last) < this.survey.truncatedAt(space.id))
      return { bytes, first: page.first };
    throw damaged(
      `page ${page.pageNo} of '${space.path}' is damaged (${problem}), and the doublewrite area has no copy of it`,
    );
  }

  private replay(batch: RedoBatch, row: number, bytes: Buffer, space: Tablespace): void {
    const record = batch.record(row);
    try {
      replayRecord(bytes, record);
    } catch (error) {
      if (!(error instanceof CorruptionError || error instanceof RangeError)) throw error;
      throw damaged(
        `the record at LSN ${batch.recordLsn(row)} does not fit page ${record.pageNo} of '${space.path}'. ${error.message}`,
      );
    }
  }
}
