// What a traced statement did, in order, with the pages as they were at each point.
import type { TreeEvent } from '../../btree/tree-edit';
import { TWO_32 } from '../../format/bytes';
import type { RedoRecord } from '../../format/redo-record';
import type { PageKind } from '../../inspect/page-kind';
import type { LockReport } from '../../lock/lock-report';
import { PageHistory } from './page-history';

export interface PageAddress {
  space: number;
  page: number;
}

export interface TracedPage extends PageAddress {
  kind: PageKind;
}

export interface ChangedPage extends TracedPage {
  /** `redo`: its records, replayed, make the change. A compressed page is logged whole, and a temporary one not at all. */
  logging: 'redo' | 'whole' | 'none';
}

export interface MtrEvent {
  kind: 'mtr';
  lsn: number;
  endLsn: number;
  records: { record: RedoRecord; lsn: number; endLsn: number }[];
  /** The most telling first. */
  pages: ChangedPage[];
  treeEvents: TreeEvent[];
}

export type TraceEvent =
  | { kind: 'statement'; sql: string }
  | { kind: 'read'; page: TracedPage; fromDisk: boolean }
  | { kind: 'lock'; lock: LockReport; page: TracedPage | null; origin: number | null }
  | MtrEvent
  /** `durable`: the log was on disk up to the statement's last change when it returned. */
  | { kind: 'end'; error: string | null; affectedRows: number; durable: boolean | null };

export interface TraceLimits {
  /** Events and redo records together. */
  steps: number;
  bytes: number;
}

const TRACE_LIMITS: TraceLimits = { steps: 10_000, bytes: 48 * 2 ** 20 };

export class Trace {
  readonly events: TraceEvent[] = [];
  /** These go on counting after a cut. */
  readonly totals = { pageRequests: 0, diskReads: 0, locks: 0, miniTransactions: 0, redoBytes: 0, splits: 0 };
  /** The limit at which recording stopped. */
  cut: keyof TraceLimits | null = null;
  private readonly histories = new Map<number, PageHistory>();
  private readonly used: TraceLimits = { steps: 0, bytes: 0 };

  constructor(readonly limits = TRACE_LIMITS) {}

  get size(): number {
    return this.used.bytes;
  }

  historyOf({ space, page }: PageAddress): PageHistory | undefined {
    return this.histories.get(space * TWO_32 + page);
  }

  /** Keeps a page for the event that is added next: as it was found, and as that event left it. */
  keepPage(address: PageAddress, found: Buffer, left?: Buffer): void {
    const history = this.historyOf(address) ?? new PageHistory();
    this.histories.set(address.space * TWO_32 + address.page, history);
    this.used.bytes -= history.size;
    history.found(this.events.length, found);
    if (left) history.changed(this.events.length, left);
    this.used.bytes += history.size;
  }

  /** An event is kept whole or not at all, so the last may overshoot a limit. */
  add(event: TraceEvent): void {
    this.events.push(event);
    this.used.steps += 1 + (event.kind === 'mtr' ? event.records.length : 0);
    this.used.bytes += event.kind === 'mtr' ? event.endLsn - event.lsn : 0;
    this.cut ??= (['steps', 'bytes'] as const).find((limit) => this.used[limit] >= this.limits[limit]) ?? null;
  }
}
