// What must hold among the pages of a B+tree. It works on live and dead files alike, and always ends.
import { CorruptionError } from '../common/errors';
import { PAUSE, type Steps } from '../common/steps';
import type { KeyOrder } from '../dictionary/key-order';
import { NO_PAGE, nextPageOf, PageType, pageTypeOf, previousPageOf } from '../format/fil-page';
import { indexIdOf, isCompact, levelOf } from '../format/index-page';
import { type Field, RecordFields, type RecordShape } from '../format/record';
import { InfoBit, infoBitsOf } from '../format/record-header';
import { checkIndexPage } from '../page/check-index-page';
import type { PageReader, Problem } from '../space/check-space';

export interface CheckedTree {
  id: number;
  rootPage: number;
  layout: RecordShape;
  /** Null where the collation is not known. */
  order: KeyOrder | null;
}

export interface TreeCheck {
  problems: Problem[];
  pages: number;
  /** On the leaves, delete-marked ones included. */
  records: number;
}

/** The keys that a page's pointer and the next one allow it; null for no bound. */
interface Bounds {
  low: Field[] | null;
  high: Field[] | null;
}

interface Child {
  pageNo: number;
  level: number;
  key: Field[] | null;
}

const MAX_PROBLEMS = 100;
const MAX_LEVEL = 64;

class TreeChecker implements TreeCheck {
  readonly problems: Problem[] = [];
  pages = 0;
  records = 0;
  /** The key of the last leaf visited, once that is not the first. */
  reached: Field[] | null = null;
  private leaves = 0;
  /** For each level, the page last visited and where it points. Unknown after a damaged page. */
  private readonly last = new Map<number, { pageNo: number; next: number } | 'unknown'>();
  private readonly fields = new RecordFields();

  constructor(
    private readonly read: PageReader,
    private readonly tree: CheckedTree,
    /** The pages before those that hold this key are left out. */
    private readonly from: Field[] | null = null,
  ) {}

  *check(): Steps {
    yield* this.visit(this.tree.rootPage, null, { low: null, high: null });
    for (const last of this.last.values()) {
      if (last !== 'unknown' && last.next !== NO_PAGE)
        this.problems.push({ pageNo: last.pageNo, message: 'it is the last of its level, but links to a next page' });
    }
  }

  private *visit(pageNo: number, level: number | null, bounds: Bounds): Steps {
    if (this.problems.length >= MAX_PROBLEMS) return;
    yield PAUSE;
    if (level === 0 && this.leaves++ > 0) this.reached = bounds.low;
    let children: Child[];
    try {
      children = this.checkPage(pageNo, level, bounds);
    } catch (error) {
      if (!(error instanceof CorruptionError)) throw error;
      this.problems.push({ pageNo, message: error.message });
      for (let below = 0; below <= (level ?? 0); below++) this.last.set(below, 'unknown');
      return;
    }
    for (const [at, child] of children.entries()) {
      yield* this.visit(child.pageNo, child.level, { low: child.key, high: children[at + 1]?.key ?? bounds.high });
    }
  }

  private checkPage(pageNo: number, expectedLevel: number | null, bounds: Bounds): Child[] {
    const fail = (message: string): never => {
      throw new CorruptionError(message);
    };
    const { id, layout } = this.tree;
    const page = this.read(pageNo);
    const level = levelOf(page);
    if (indexIdOf(page) !== id || (expectedLevel !== null && pageTypeOf(page) !== PageType.INDEX))
      fail('it is not a page of this index');
    if (level !== (expectedLevel ?? Math.min(level, MAX_LEVEL)))
      fail(`it is on level ${level}, which is not where the tree has it`);
    const before = this.last.get(level) ?? (this.from ? 'unknown' : undefined);
    if (
      before !== 'unknown' &&
      (previousPageOf(page) !== (before?.pageNo ?? NO_PAGE) || (before && before.next !== pageNo))
    ) {
      fail('it and the page before it on its level do not link to each other');
    }
    this.last.set(level, { pageNo, next: nextPageOf(page) });
    this.pages++;

    const { records, problem } = checkIndexPage(page, layout);
    if (problem) fail(problem);
    if (records.length === 0 && (expectedLevel !== null || level > 0)) fail('it is empty');
    const startsLevel = level > 0 && previousPageOf(page) === NO_PAGE;
    const marked = (record: number): boolean => (infoBitsOf(page, record, isCompact(page)) & InfoBit.MIN_RECORD) !== 0;
    if (records.some((record, at) => marked(record) !== (startsLevel && at === 0)))
      fail('the minimum record flag is on the wrong record');
    const disorder = this.checkOrder(page, level, startsLevel ? records.slice(1) : records, bounds);
    if (disorder) fail(disorder);

    if (level === 0) this.records += records.length;
    return (level === 0 ? [] : this.pointersWanted(page, records)).map((record) => ({
      pageNo: this.fields.parse(page, record, layout).childPage(),
      level: level - 1,
      key: marked(record) ? null : this.fields.copyFields(this.fields.count - 1),
    }));
  }

  private pointersWanted(page: Buffer, records: readonly number[]): readonly number[] {
    const { from, tree } = this;
    if (!from || this.leaves > 0) return records;
    const start = records.findLastIndex(
      (record, at) => at === 0 || tree.order!.compare(from, from.length, page, record) >= 0,
    );
    return records.slice(start);
  }

  private checkOrder(page: Buffer, level: number, records: readonly number[], { low, high }: Bounds): string | null {
    const { order, layout } = this.tree;
    if (!order || records.length === 0) return null;
    for (let at = 1; at < records.length; at++) {
      if (order.compareRecords(page, records[at - 1], page, records[at], layout.keyFieldCount) >= 0)
        return `the record at ${records[at]} is out of key order`;
    }
    const fromLow = low ? order.compare(low, low.length, page, records[0]) : 0;
    if (level === 0 ? fromLow > 0 : fromLow !== 0) return 'its first key does not match its node pointer';
    return high && order.compare(high, high.length, page, records[records.length - 1]) <= 0
      ? 'its last key belongs to the next page'
      : null;
  }
}

/**
 * Checks a tree that may change whenever `mustPause` says so. After a pause it descends anew to the last leaf checked,
 * so that it holds no page number meanwhile and still sees every link between neighbours.
 */
export function* checkChangingTree(
  read: PageReader,
  tree: CheckedTree & { order: KeyOrder },
  mustPause: () => boolean,
): Steps<Problem[]> {
  // The pages on the way down are checked again.
  const problems = new Map<string, Problem>();
  for (let from: Field[] | null = null; ;) {
    const checker: TreeChecker = new TreeChecker(read, tree, from);
    const steps = checker.check();
    let ended = false;
    while (!ended && !(checker.reached && mustPause())) ended = steps.next().done === true;
    for (const problem of checker.problems) problems.set(`${problem.pageNo} ${problem.message}`, problem);
    if (ended || problems.size >= MAX_PROBLEMS) return [...problems.values()];
    from = checker.reached;
    yield PAUSE;
  }
}

/** Pauses before each page; the tree must not change meanwhile. */
export function* checkTree(read: PageReader, tree: CheckedTree): Steps<TreeCheck> {
  const checker = new TreeChecker(read, tree);
  yield* checker.check();
  return checker;
}
