// Listens to the storage engine only while the traced statement itself runs, so that no other work gets in.
import type { TreeEvent } from '../../btree/tree-edit';
import type { Frame } from '../../buffer/frame';
import { messageOf } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { ByteReader } from '../../format/byte-stream';
import { infimumOf, isUserRecord } from '../../format/index-page';
import { RecordFields } from '../../format/record';
import { heapNoOf, isDeleteMarked, nextRecord } from '../../format/record-header';
import { advanceLsn } from '../../format/redo-blocks';
import { readRedoRecord } from '../../format/redo-record';
import { pageKindOf } from '../../inspect/page-kind';
import type { TableLock } from '../../lock/lock';
import type { RecordRequest } from '../../lock/lock-queues';
import type { MiniTransaction, MtrTracer } from '../../mtr/mini-transaction';
import type { StatementResult } from '../../sql/result';
import type { Storage } from '../../storage/storage';
import type { MtrEvent, Trace, TracedPage } from './trace';

const LONGEST_SQL = 2000;
/** The last tells most of what a mini-transaction did; all others are bookkeeping. */
const TELLING_KINDS = ['undo', 'branch', 'leaf', 'overflow'];

const tracedPage = ({ space, pageNo, bytes }: Frame): TracedPage => ({
  space: space.id,
  page: pageNo,
  kind: pageKindOf(bytes),
});

function decodeRecords(bytes: Buffer, startLsn: number): MtrEvent['records'] {
  const reader = new ByteReader(Buffer.from(bytes));
  const records: MtrEvent['records'] = [];
  while (reader.at < reader.end) {
    const lsn = advanceLsn(startLsn, reader.at);
    records.push({ record: readRedoRecord(reader), lsn, endLsn: advanceLsn(startLsn, reader.at) });
  }
  return records;
}

/** The supremum, if no user record has the number. */
function originOf({ frame: { bytes }, index: { layout }, heapNo }: RecordRequest): number {
  let origin = infimumOf(layout.compact);
  do origin = nextRecord(bytes, origin, layout.compact);
  while (isUserRecord(origin) && heapNoOf(bytes, origin, layout.compact) !== heapNo);
  return origin;
}

export class Recorder implements MtrTracer {
  /** The pages that open mini-transactions hold, as the log has them. */
  private readonly held = new Map<Frame, Buffer>();
  private treeEvents: { event: TreeEvent; space: number; page: number }[] = [];
  private readonly pagesRead = new Set<string>();
  private lastLsn: number | null = null;

  constructor(
    private readonly storage: Storage,
    private readonly trace: Trace,
  ) {}

  /** The statement runs just as it would untraced. */
  *record(sql: string, steps: Steps<StatementResult>): Steps<StatementResult> {
    const { trace } = this;
    const recorded = trace.cut === null;
    const end = (error: string | null, affectedRows: number): void => {
      const durable = this.lastLsn === null ? null : this.storage.pages.log.flushedLsn >= this.lastLsn;
      if (recorded) trace.add({ kind: 'end', error, affectedRows, durable });
    };
    if (recorded) trace.add({ kind: 'statement', sql: sql.slice(0, LONGEST_SQL) });
    this.pagesRead.clear();
    this.lastLsn = null;
    try {
      for (;;) {
        const step = this.listening(() => steps.next());
        if (!step.done) yield step.value;
        else {
          end(null, step.value.affectedRows);
          return step.value;
        }
      }
    } catch (error) {
      end(messageOf(error), 0);
      throw error;
    }
  }

  holding(_: MiniTransaction, frame: Frame): void {
    if (this.trace.cut || (frame.holds > 1 && this.held.has(frame))) return;
    for (const other of this.held.keys()) if (other.holds === 0) this.held.delete(other);
    this.held.set(frame, Buffer.from(frame.bytes));
  }

  committed(_: MiniTransaction, changed: readonly Frame[], records: Buffer, lsn: number, endLsn: number): void {
    const { trace, treeEvents } = this;
    this.treeEvents = [];
    trace.totals.miniTransactions++;
    trace.totals.redoBytes += endLsn - lsn;
    if (endLsn > lsn) this.lastLsn = endLsn;
    if (trace.cut) return;
    const pages = changed.map((frame) => {
      const page = tracedPage(frame);
      const before = this.held.get(frame) as Buffer;
      trace.keepPage(page, before, frame.bytes);
      frame.bytes.copy(before);
      return {
        ...page,
        logging: frame.space.temporary ? ('none' as const) : frame.packed ? ('whole' as const) : ('redo' as const),
      };
    });
    const weight = ({ space, page, kind }: TracedPage): number =>
      TELLING_KINDS.indexOf(kind) + (treeEvents.some((each) => each.space === space && each.page === page) ? 0.5 : 0);
    pages.sort((a, b) => weight(b) - weight(a));
    trace.add({
      kind: 'mtr',
      lsn,
      endLsn,
      records: decodeRecords(records, lsn),
      pages,
      treeEvents: treeEvents.map(({ event }) => event),
    });
  }

  private listening<T>(work: () => T): T {
    const { pages, locks, trees } = this.storage;
    pages.tracer = this;
    pages.pool.observer = (frame, fromDisk) => this.read(frame, fromDisk);
    locks.observer = (request, waiting) => this.locked(request, waiting);
    trees.observer = (event, index, page) => {
      this.treeEvents.push({ event, space: index.space.id, page });
      if (event === 'split') this.trace.totals.splits++;
    };
    try {
      return work();
    } finally {
      pages.tracer = undefined;
      pages.pool.observer = locks.observer = trees.observer = null;
      this.held.clear();
    }
  }

  /** A page that an open mini-transaction has begun to change is kept as it was before. */
  private keep(frame: Frame): TracedPage {
    const page = tracedPage(frame);
    this.trace.keepPage(page, (frame.holds > 0 && this.held.get(frame)) || frame.bytes);
    return page;
  }

  /** Only a statement's first request for a page is an event, and each that goes to the disk. */
  private read(frame: Frame, fromDisk: boolean): void {
    const { trace, pagesRead } = this;
    trace.totals.pageRequests++;
    if (fromDisk) trace.totals.diskReads++;
    // A page that an open mini-transaction has changed, or just made, is being worked on and not read.
    if (trace.cut || frame.changer !== null) return;
    const known = pagesRead.size === pagesRead.add(`${frame.space.id}:${frame.pageNo}`).size;
    if (fromDisk || !known) trace.add({ kind: 'read', page: this.keep(frame), fromDisk });
  }

  private locked(request: RecordRequest | TableLock, waiting: boolean): void {
    const { trace } = this;
    trace.totals.locks++;
    if (trace.cut) return;
    const common = { trxId: request.owner.id, client: request.owner.client, mode: request.mode, waiting };
    if ('table' in request)
      return trace.add({
        kind: 'lock',
        lock: { ...common, table: request.table, place: null },
        page: null,
        origin: null,
      });
    const { index, frame, heapNo, span, reason } = request;
    const { layout } = index;
    const origin = originOf(request);
    const key = isUserRecord(origin)
      ? new RecordFields().parse(frame.bytes, origin, layout, layout.keyFieldCount).copyFields()
      : null;
    const records = [{ heapNo, key, reason, deleteMarked: isDeleteMarked(frame.bytes, origin, layout.compact) }];
    const place = { index, pageNo: frame.pageNo, span, capacity: 0, records };
    trace.add({ kind: 'lock', lock: { ...common, table: index.table, place }, page: this.keep(frame), origin });
  }
}
