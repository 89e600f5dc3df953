// A B+tree for a picture: every level, and on each the pages around the way down to one page.
import { CorruptionError, SqlError } from '../common/errors';
import { read32 } from '../format/bytes';
import { indexIdOf, levelOf } from '../format/index-page';
import { CHILD_POINTER_SIZE } from '../format/record';
import { indexOfPage } from './index-of-page';
import { type IndexInfo, type IndexLabel, labelOf } from './index-info';
import { holdsRecords } from './page-kind';
import type { PageRecords } from './page-records';
import { fillOf } from './parts/index-parts';
import { listSegments, type SegmentView } from './segments';
import { hasPage, requirePage, requireSpace, type Source, type Space } from './source';
import { parseKey, type Search, searchTree, treePage } from './tree-search';

/** How many pages are read in looking for a page's parent, where no key leads to it. */
const MAX_PARENTS_TRIED = 2000;
/** Where a node pointer may end, from where it is estimated to. */
const END_CORRECTIONS = [0, -1, 1, -2, 2, -3, 3];

export interface TreeNode {
  page: number;
  parent: number | null;
  records: number;
  fill: number;
  firstKey: string;
  lastKey: string;
  dirty: boolean;
  problem: string | null;
}

/** Siblings that are left out, and the nearest of them. */
export interface HiddenPages {
  count: number;
  page: number;
}

export interface TreeLevel {
  level: number;
  nodes: TreeNode[];
  before: HiddenPages | null;
  after: HiddenPages | null;
}

export interface TreeView {
  space: number;
  indexId: number;
  index: IndexLabel | null;
  keyFields: string[];
  /** From the root down. */
  levels: TreeLevel[];
  /** From the root to the page asked for, or to where the search ended. */
  path: number[];
  search: Search | null;
  segments: Pick<SegmentView, 'id' | 'kind' | 'usedPages'>[];
}

export interface TreeRequest {
  space: number;
  /** Any page of the index. */
  page: number;
  key?: string;
  /** The most pages to give of one level. */
  breadth: number;
}

class Tree {
  constructor(
    readonly space: Space,
    readonly index: IndexInfo | null,
    readonly id: number,
  ) {}

  /** The page's records, or why it is not what its parent takes it for. */
  read(pageNo: number, level?: number): PageRecords | string {
    try {
      return treePage(this.space, this.index, this.id, pageNo, level);
    } catch (error) {
      if (error instanceof CorruptionError) return error.message;
      throw error;
    }
  }

  children(pageNo: number, level: number): number[] {
    const records = this.read(pageNo, level);
    if (typeof records === 'string' || records.leaf) return [];
    return records.chain.map((origin) => {
      const record = records.locate(origin);
      if (record) return records.childOf(record);
      const { end } = records.estimate(origin);
      const guesses = END_CORRECTIONS.map((shift) => read32(records.page, end + shift - CHILD_POINTER_SIZE));
      return guesses.find((child) => this.isOnLevel(child, level - 1)) ?? guesses[0];
    });
  }

  /** By reading the levels above it, which needs no keys. */
  wayTo(target: number, from: number, level: number, budget = { pages: MAX_PARENTS_TRIED }): number[] | null {
    if (from === target) return [target];
    if (level <= levelOf(this.space.head(target)) || budget.pages-- <= 0) return null;
    for (const child of this.children(from, level)) {
      const way = this.wayTo(target, child, level - 1, budget);
      if (way) return [from, ...way];
    }
    return null;
  }

  node(page: number, parent: number | null, level: number): TreeNode {
    const records = this.read(page, level);
    const node = { page, parent, records: 0, fill: 0, firstKey: '', lastKey: '', dirty: false };
    if (typeof records === 'string') return { ...node, problem: records };
    const { chain } = records;
    const keyAt = (origin?: number): string => (origin === undefined ? '' : records.keyText(origin));
    return {
      ...node,
      records: chain.length,
      fill: fillOf(records.page, records.page.length),
      firstKey: keyAt(chain.at(0)),
      lastKey: keyAt(chain.at(-1)),
      dirty: this.space.residence(page)?.dirty ?? false,
      problem: this.space.newest(page).problem ?? records.problems.at(0) ?? null,
    };
  }

  private isOnLevel(pageNo: number, level: number): boolean {
    const head = hasPage(this.space, pageNo) ? this.space.head(pageNo) : null;
    return head !== null && holdsRecords(head) && indexIdOf(head) === this.id && levelOf(head) === level;
  }
}

function wayByKey(source: Source, tree: Tree, target: number): number[] | null {
  const records = tree.read(target);
  const last = typeof records === 'string' ? undefined : records.chain.at(-1);
  const record = typeof records === 'string' || last === undefined ? null : records.locate(last);
  if (!tree.index || !record || typeof records === 'string') return null;
  try {
    const way = searchTree(source, tree.index, records.key(record)).steps.map((step) => step.page);
    return way.includes(target) ? way.slice(0, way.indexOf(target) + 1) : null;
  } catch (error) {
    // The tree is damaged, or its collation is one that cannot be compared here.
    if (error instanceof SqlError) return null;
    throw error;
  }
}

/** All the children of a level if they fit, and otherwise those around the way down. */
function levelBelow(tree: Tree, above: TreeLevel, path: number[], breadth: number): TreeLevel {
  const level = above.level - 1;
  const familyOf = ({ page }: TreeNode): [number, number][] =>
    tree.children(page, above.level).map((child) => [child, page]);
  const chosen = above.nodes.find((node) => path.includes(node.page)) ?? above.nodes[0];
  const whole = !above.before && !above.after && above.nodes.reduce((sum, node) => sum + node.records, 0) <= breadth;
  const family = whole ? above.nodes.flatMap(familyOf) : familyOf(chosen);
  const centre = family.findIndex(([page]) => path.includes(page));
  const start = Math.max(0, Math.min(centre - (breadth >> 1), family.length - breadth));
  const end = Math.min(family.length, start + breadth);
  return {
    level,
    nodes: family.slice(start, end).map(([page, parent]) => tree.node(page, parent, level)),
    before: start > 0 ? { count: start, page: family[start - 1][0] } : null,
    after: end < family.length ? { count: family.length - end, page: family[end][0] } : null,
  };
}

export function viewTree(source: Source, { space: spaceId, page, key, breadth }: TreeRequest): TreeView {
  const space = requireSpace(source, spaceId);
  requirePage(space, page);
  const head = Buffer.from(space.head(page));
  if (!holdsRecords(head)) throw new Error(`Page ${page} of ${space.info.name} is not a page of a B+tree`);
  const index = indexOfPage(source, spaceId, head);
  const tree = new Tree(space, index, indexIdOf(head));
  const segments = listSegments(source, space).filter((segment) => segment.indexId === tree.id);
  const root = index?.rootPage ?? segments.at(0)?.ownerPage ?? page;
  const height = hasPage(space, root) ? levelOf(space.head(root)) : 0;
  if (key && !index) throw new Error("A search needs the table's definition, to know how its keys are stored");
  const search = key && index ? searchTree(source, index, parseKey(index, key)) : null;
  const path = search?.steps.map((step) => step.page) ?? wayByKey(source, tree, page) ?? tree.wayTo(page, root, height);

  const levels: TreeLevel[] = [{ level: height, nodes: [tree.node(root, null, height)], before: null, after: null }];
  for (let above = levels[0]; above.level > 0; levels.push(above)) {
    above = levelBelow(tree, above, path ?? [], breadth);
    if (above.nodes.length === 0) break;
  }
  return {
    space: spaceId,
    indexId: tree.id,
    index: index && labelOf(index),
    keyFields: index?.fields.slice(0, index.keyFieldCount).map((field) => field.name) ?? [],
    levels,
    path: path ?? [],
    search,
    segments: segments.map(({ id, kind, usedPages }) => ({ id, kind, usedPages })),
  };
}
