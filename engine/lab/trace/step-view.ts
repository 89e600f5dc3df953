// One step of a trace for the pictures: its page before and after, and the tree as it then stood.
import { holdsRecords } from '../../inspect/page-kind';
import { type PageView, viewPage } from '../../inspect/page-view';
import type { Source } from '../../inspect/source';
import { type TreeView, viewTree } from '../../inspect/tree-view';
import { type ChangedField, changedFields } from './changed-fields';
import { imageAt, sourceAt } from './images';
import { pageOfRecord, type Position } from './steps';
import type { PageAddress, Trace, TracedPage } from './trace';

/** In the middle of a split the newest page is not in its tree yet, so the one before it is tried. */
const TREE_PAGES_TRIED = 4;

export interface StepRequest extends Position {
  /** Which of a mini-transaction's pages; by default the one that tells most. */
  page?: PageAddress;
  offset?: number;
  breadth: number;
}

export interface StepView {
  /** Null where the step is about no page, or its tablespace has been dropped. */
  after: PageView | null;
  /** Null where the step changes nothing. */
  before: PageView | null;
  changes: ChangedField[];
  /** The byte asked for, or else the locked or changed record. */
  offset: number | null;
  tree: TreeView | null;
}

const isTreeKind = ({ kind }: TracedPage): boolean => kind === 'leaf' || kind === 'branch';

function pagesAt(trace: Trace, { event, record }: Position): TracedPage[] {
  const step = trace.events[event];
  if (step.kind === 'read' || step.kind === 'lock') return step.page ? [step.page] : [];
  if (step.kind !== 'mtr') return [];
  if (record !== null) return [pageOfRecord(step, record) ?? []].flat();
  return step.pages;
}

/** The index pages that the trace last met, and failing those the first that it will meet. */
function* treePagesNear(trace: Trace, position: Position): Generator<TracedPage> {
  yield* pagesAt(trace, position).filter(isTreeKind);
  for (let event = position.event; event >= 0; event--)
    yield* pagesAt(trace, { event, record: null }).filter(isTreeKind);
  for (let event = position.event; event < trace.events.length; event++)
    yield* pagesAt(trace, { event, record: null }).filter(isTreeKind);
}

function treeAt(trace: Trace, source: Source, request: StepRequest, shown: TracedPage | undefined): TreeView | null {
  let tried = 0;
  let tree: TreeView | null = null;
  const attempt = (address: PageAddress): boolean => {
    const head = source.space(address.space)?.head(address.page);
    if (head && holdsRecords(head)) tree = viewTree(source, { ...address, breadth: request.breadth });
    return ++tried > TREE_PAGES_TRIED || !!tree?.path.length;
  };
  if (shown && isTreeKind(shown) && attempt(shown)) return tree;
  for (const page of treePagesNear(trace, request)) if (attempt(page)) break;
  return tree;
}

export function viewStep(trace: Trace, live: Source, request: StepRequest): StepView {
  const event = trace.events.at(request.event);
  if (!event || (request.record !== null && (event.kind !== 'mtr' || request.record >= event.records.length))) {
    throw new Error('The trace has no such step');
  }
  const source = sourceAt(trace, live, request);
  const pages = pagesAt(trace, request).filter(({ space }) => live.space(space));
  const shown =
    pages.find(({ space, page }) => space === request.page?.space && page === request.page.page) ?? pages.at(0);
  const tree = treeAt(trace, source, request, shown);
  if (!shown) return { before: null, after: null, changes: [], offset: null, tree };

  const [before, after] = (['before', 'after'] as const).map((side) => {
    const bytes = imageAt(trace, shown, request, side) as Buffer;
    return (focus: number | null) => viewPage(source, { space: shown.space, page: shown.page }, bytes, { focus });
  });
  const changes = event.kind === 'mtr' ? changedFields(before, after) : [];
  const telling =
    changes.find(({ name }) => /record$/i.test(name)) ??
    changes.find(({ name }) => name === 'column') ??
    changes.find(({ within }) => within);
  const offset = request.offset ?? (event.kind === 'lock' ? event.origin : (telling ?? changes.at(0))?.start) ?? null;
  return { before: event.kind === 'mtr' ? before(offset) : null, after: after(offset), changes, offset, tree };
}
