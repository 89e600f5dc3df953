// A trace as a list to step through: each event, and after each mini-transaction its redo records.
import type { TreeEvent } from '../../btree/tree-edit';
import { ExtentState, XDES, XDES_ARRAY, spaceGeometry } from '../../format/space-pages';
import { PAGE_SIZE } from '../../format/fil-page';
import type { PageChange } from '../../format/redo-record';
import { redoTypeName } from '../../format/redo-types';
import { UNDO_SEGMENT, UndoState } from '../../format/undo-pages';
import type { LockFact, LockLabels } from '../../inspect/lock-facts';
import type { PageKind } from '../../inspect/page-kind';
import { RecordDescriber, type RecordDescription } from '../../inspect/redo/record-description';
import type { ChangedPage, MtrEvent, Trace, TracedPage, TraceEvent } from './trace';

/** What a mini-transaction is for, the weightiest first. */
const PURPOSES = [
  'root-raise',
  'split',
  'root-collapse',
  'merge',
  'discard',
  'extent',
  'new-tree-page',
  'overflow',
  'reorganize',
  'buffered',
  'insert',
  'update',
  'delete-mark',
  'delete',
  'undo-log',
  'undo',
  'end-of-transaction',
  'compressed',
  'temporary',
  'new-page',
] as const;

export type Purpose = (typeof PURPOSES)[number];

/** An event, or one record of a mini-transaction. */
export interface Position {
  event: number;
  record: number | null;
}

export type Step = Position &
  (
    | Extract<TraceEvent, { kind: 'statement' | 'read' | 'end' }>
    | { kind: 'lock'; fact: LockFact; page: TracedPage | null }
    | {
        kind: 'mtr';
        lsn: number;
        endLsn: number;
        purposes: Purpose[];
        pages: ChangedPage[];
        recordCount: number;
        summary: string;
      }
    | ({ kind: 'record'; lsn: number; endLsn: number; type: string; page: TracedPage | null } & Omit<
        RecordDescription,
        'kind'
      >)
  );

const PURPOSE_OF_CHANGE: Partial<Record<PageChange['kind'], Purpose>> = {
  insert: 'insert',
  update: 'update',
  'delete-mark': 'delete-mark',
  delete: 'delete',
  'append-undo': 'undo',
  'create-undo-header': 'undo-log',
  'reuse-undo-header': 'undo-log',
  'create-page': 'new-tree-page',
  'init-page': 'new-page',
};

const { descriptorSize } = spaceGeometry(PAGE_SIZE, PAGE_SIZE);

function purposeOf(change: PageChange, page: PageKind | undefined): Purpose | undefined {
  if (page === 'overflow') return 'overflow';
  if (page === 'changeBuffer' && change.kind === 'insert') return 'buffered';
  if (change.kind !== 'write-number') return PURPOSE_OF_CHANGE[change.kind];
  const { offset, value } = change;
  if (page === 'undo' && offset === UNDO_SEGMENT.state && value !== UndoState.ACTIVE) return 'end-of-transaction';
  const isState = offset >= XDES_ARRAY && (offset - XDES_ARRAY) % descriptorSize === XDES.state;
  return (page === 'spaceHeader' || page === 'descriptors') && isState && value === ExtentState.FSEG
    ? 'extent'
    : undefined;
}

export function pageOfRecord({ pages, records }: MtrEvent, at: number): ChangedPage | undefined {
  const { changesPage, spaceId, pageNo } = records[at].record;
  return changesPage ? pages.find(({ space, page }) => space === spaceId && page === pageNo) : undefined;
}

function purposesOf(mtr: MtrEvent): Purpose[] {
  const found = new Set<Purpose | TreeEvent | undefined>(mtr.treeEvents);
  mtr.records.forEach(
    ({ record }, at) => record.changesPage && found.add(purposeOf(record.body, pageOfRecord(mtr, at)?.kind)),
  );
  for (const { logging } of mtr.pages)
    if (logging !== 'redo') found.add(logging === 'whole' ? 'compressed' : 'temporary');
  if (found.has('split') || found.has('root-raise')) found.delete('new-tree-page');
  return PURPOSES.filter((purpose) => found.has(purpose));
}

function mtrSteps(mtr: MtrEvent, event: number, describer: RecordDescriber): Step[] {
  const { lsn, endLsn, pages } = mtr;
  const records = mtr.records.map(({ record, ...span }, at) => ({
    ...describer.describe(record),
    ...span,
    kind: 'record' as const,
    event,
    record: at,
    type: redoTypeName(record.type),
    page: pageOfRecord(mtr, at) ?? null,
  }));
  const summary = records.length === 1 ? records[0].summary : '';
  return [
    {
      kind: 'mtr',
      event,
      record: null,
      lsn,
      endLsn,
      pages,
      summary,
      purposes: purposesOf(mtr),
      recordCount: records.length,
    },
    ...records,
  ];
}

/** The steps of the events from `first` on. */
export function listSteps(trace: Trace, labels: LockLabels, first = 0): Step[] {
  const describer = new RecordDescriber(labels.source);
  return trace.events.slice(first).flatMap((each, at): Step[] => {
    const position = { event: first + at, record: null };
    if (each.kind === 'mtr') return mtrSteps(each, position.event, describer);
    return [
      each.kind === 'lock'
        ? { ...position, kind: 'lock', fact: labels.fact(each.lock), page: each.page }
        : { ...position, ...each },
    ];
  });
}
