// The integrity of a tablespace: every page's checksum, then its lists and trees, by the checkers of CHECK TABLE.
import { checkTree } from '../btree/check-tree';
import { CorruptionError } from '../common/errors';
import { pageTypeOf } from '../format/fil-page';
import { NewerPageType } from '../format/newer-pages';
import { checkIndexPage } from '../page/check-index-page';
import { checkSpace as checkLists, type PageReader, type Problem } from '../space/check-space';
import { extentReader } from './extents';
import type { IndexInfo } from './index-info';
import { holdsRecords } from './page-kind';
import { doublewriteArea } from './parts/system-parts';
import { groupsBetween } from './redo/log-groups';
import { hasPage, requireSpace, type Source, type Space } from './source';
import type { Work } from './work';

const MAX_FINDINGS = 1000;
const PAGES_A_SLICE = 64;
/** A clean shutdown leaves far less than this after the checkpoint. */
const CLEAN_LOG_TAIL = 64 * 1024;

export interface Finding {
  page: number | null;
  message: string;
}

/** Why lists and trees were left unchecked. */
export type Omission = 'needs-recovery' | 'temporary' | 'encrypted' | 'changing';

export interface SpaceCheck {
  space: number;
  name: string;
  pageCount: number;
  /** The trees that were walked; the others had their pages checked one by one. */
  treeCount: number;
  omission: Omission | null;
  /** The first thousand; one for each page. */
  findings: Finding[];
  findingCount: number;
}

/** Until redo has been applied, pages are of different ages and need not agree with each other. */
export function needsRecovery(source: Source): boolean {
  const log = source.transactions() ? null : source.log()?.readable;
  if (!log) return false;
  const { checkpoint, current } = log.positions();
  if (current - checkpoint > CLEAN_LOG_TAIL) return true;
  return groupsBetween(log, checkpoint, current).some(({ records }) =>
    records.some(({ record }) => record.changesPage),
  );
}

function* checkPages(space: Space, report: (finding: Finding) => void): Work<void> {
  const { pageCount } = space.info;
  const isCopy = doublewriteArea(space);
  const { extentPages } = space.geometry;
  const readExtent = extentReader(space);
  let used: boolean[] = [];
  for (let page = 0; page < pageCount; page++) {
    if (page % PAGES_A_SLICE === 0) yield page / pageCount;
    if (page % extentPages === 0) ({ used } = readExtent(page / extentPages));
    if (isCopy(page)) continue;
    const { bytes, problem } = space.residence(page)?.dirty ? space.newest(page) : space.onDisk(page);
    const message =
      problem ?? (used[page % extentPages] && holdsRecords(bytes) ? checkIndexPage(bytes, null).problem : null);
    if (message) report({ page, message });
  }
}

function* checkStructure(space: Space, trees: IndexInfo[]): Work<Problem[]> {
  const read: PageReader = (pageNo) => {
    if (!hasPage(space, pageNo)) throw new CorruptionError('it lies past the end of the file');
    const { bytes, problem } = space.newest(pageNo);
    if (problem) throw new CorruptionError(problem);
    return bytes;
  };
  const { problems } = checkLists(read, space.geometry);
  let visited = 0;
  for (const { id, rootPage, name, table, checkable } of trees) {
    if (!checkable) continue;
    const steps = checkTree(read, { id, rootPage, ...checkable });
    let step = steps.next();
    for (; !step.done; step = steps.next()) if (++visited % PAGES_A_SLICE === 0) yield visited / space.info.pageCount;
    problems.push(
      ...step.value.problems.map(({ pageNo, message }) => ({ pageNo, message: `${message} (${table}, ${name})` })),
    );
  }
  return problems;
}

function* scaled<T>(work: Work<T>, from: number, to: number): Work<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield from + (to - from) * Math.min(1, step.value);
  }
}

function omissionFor(source: Source, { info }: Space): Omission | null {
  if (info.role === 'temporary') return 'temporary';
  return needsRecovery(source) ? 'needs-recovery' : null;
}

export function* checkSpace(source: Source, id: number): Work<SpaceCheck> {
  const space = requireSpace(source, id);
  const { name, pageCount, traits } = space.info;
  const check: SpaceCheck = { space: id, name, pageCount, treeCount: 0, omission: null, findings: [], findingCount: 0 };
  function report(finding: Finding): void {
    const known = finding.page !== null && check.findings.some(({ page }) => page === finding.page);
    if (!known && check.findingCount++ < MAX_FINDINGS) check.findings.push(finding);
  }
  if (traits && traits.declaredPageCount > pageCount) {
    report({ page: null, message: `The file is truncated: it has ${pageCount} of ${traits.declaredPageCount} pages` });
  }
  if (traits?.encrypted) return { ...check, omission: 'encrypted' };
  yield* scaled(checkPages(space, report), 0, 0.5);
  check.omission = omissionFor(source, space);
  if (check.omission) return check;

  const logEnd = (): number | undefined => source.log()?.readable?.positions().current;
  const before = logEnd();
  const trees = source
    .indexes(id)
    .flatMap((label) => source.index(id, label.id) ?? [])
    .filter(
      ({ checkable, rootPage }) => checkable && pageTypeOf(space.head(rootPage)) !== NewerPageType.MARIADB_INSTANT,
    );
  const problems = yield* scaled(checkStructure(space, trees), 0.5, 1);
  if (problems.length > 0 && logEnd() !== before) return { ...check, omission: 'changing' };
  for (const { pageNo, message } of problems) report({ page: pageNo, message });
  return { ...check, treeCount: trees.length };
}
