import { WHOLE_INDEX } from '../../table/key-range';
import { isText } from '../../values/column-type';
import type { Key } from '../../values/compare';
import { comparisonOf } from '../expression/comparison';
import type { Evaluator, Row } from '../expression/compiled';
import type { Condition, IndexAccess } from '../plan/access';
import {
  type HashKey,
  hashKeyOf,
  type HeldAccess,
  isUnique,
  type JoinPlan,
  type Step,
  type TableStep,
} from '../plan/join-plan';
import type { UnionAccess } from '../plan/index-union';
import { JoinPlanner, type OrderWish } from '../plan/join-planner';
import { lookupRange } from '../plan/key-ranges';
import { type Block, conditionsIn, isStored, type Source, SourceColumn } from '../plan/model';
import {
  derivedQueriesOf,
  expressionsOf,
  maySuspend,
  slotsReadBy,
  storedWithin,
  subqueriesIn,
  unwrap,
} from '../plan/references';
import type { Expr } from '../syntax/ast';
import { childrenOf } from '../syntax/walk';
import { BlockJoin, type JoinKeys } from './block-join';
import type { Compiler } from './compiler';
import type { Execution, RowSource } from './execution';
import { HeldScan, SystemTableScan } from './held-scan';
import { IndexScan, type ScanOptions } from './index-scan';
import { convertAll, equalityKey } from './keys';
import type { Search } from './lookahead';
import { Compute, Concatenation, Filter, Gate, NestedLoop, NullPadded, SingleRow } from './operators';
import { ReadAhead } from './read-ahead';

export interface JoinOptions {
  extraConditions?: readonly Expr[];
  /** The join finds the rows of an UPDATE or DELETE. */
  change?: 'single-table' | 'multi-table';
}

export type OrderedPlan = JoinPlan & { ordered: boolean };

const exprsOf = (conditions: readonly Condition[]): Expr[] => conditions.map(({ expr }) => expr);

/** Plans the FROM and WHERE of a block, and makes the operators that carry a plan out. */
export class JoinBuilder {
  private readonly read: SourceColumn[];
  private readonly readAhead: ReadAhead;
  /** Those of the derived tables built so far. */
  private heldSearches: Search[] = [];
  private joinPlanner: JoinPlanner | undefined;

  constructor(
    private readonly block: Block,
    private readonly compiler: Compiler,
    private readonly options: JoinOptions = {},
  ) {
    this.readAhead = new ReadAhead(block, compiler);
    const extra = options.extraConditions ?? [];
    // Whatever is wrong with the statement is reported now, before a row is read.
    for (const expr of block.unused) compiler.compile(expr);
    for (const query of derivedQueriesOf(block)) compiler.query(query);
    compiler.lists.map(block.nest.conditions, (condition) => compiler.test(condition));
    for (const condition of [...conditionsIn(block.nest), ...extra]) compiler.test(condition);
    this.read = [...slotsReadBy([...expressionsOf(block), ...extra])].filter((value) => value instanceof SourceColumn);
  }

  /** MySQL finds the rows of a single-table change as a range, even by a whole key. */
  get searchesByRange(): boolean {
    return this.options.change === 'single-table';
  }

  get planner(): JoinPlanner {
    const { block, compiler, options } = this;
    const readColumns = (source: Source): number[] | 'whole-row' =>
      this.searchesByRange ? 'whole-row' : this.columnsOf(source).map(({ position }) => position);
    const settings = { block, planning: compiler, statistics: compiler.statistics, readColumns };
    return (this.joinPlanner ??= compiler.lists.suspendable(
      () => new JoinPlanner(block.nest, settings, options.extraConditions),
    ));
  }

  plan(wish: OrderWish): OrderedPlan {
    const { planner } = this;
    // Tables may have grown during a pause, so that planning no longer runs the subquery that paused.
    this.compiler.execution.retrace.abandon();
    return planner.plan(wish);
  }

  /** The `forwarded` columns are only sent to the client, before the next row is read. */
  build({ gate, steps }: JoinPlan, forwarded: readonly SourceColumn[] = []): RowSource {
    const [only] = steps;
    if (forwarded.length > 0 && steps.length === 1 && only.kind === 'table' && only.access.kind === 'index')
      return this.gated(this.scan(only.access, only.conditions, { forwarded }), gate);
    const slots: number[] = [];
    this.heldSearches = [];
    const joined = this.join({ gate, steps }, slots);
    const later = [...this.block.computed.map(unwrap), ...this.block.aggregates.flatMap(childrenOf)];
    return this.readAhead.before(this.readAhead.searchesIn(later, slots), joined, slots);
  }

  /** Notes the slots that it fills. */
  private join({ gate, steps }: JoinPlan, slots: number[] = []): RowSource {
    const { readAhead } = this;
    let joined: RowSource | undefined;
    for (const step of steps) {
      const outerSlots = slots.slice();
      slots.push(...this.slotsOf(step.kind === 'table' ? [step.access.source] : step.sources));
      if (joined && step.buffered) {
        joined = this.blockJoin(joined, outerSlots, step);
        continue;
      }
      const late = this.lateConditions(step, slots);
      const conditions = step.conditions.filter((condition) => !late.has(condition));
      const earlierSearches = this.heldSearches.length;
      const inner =
        step.kind === 'table'
          ? this.table({ access: step.access, conditions })
          : this.filtered(this.padded(step.inner, step.sources), conditions);
      joined = joined
        ? new NestedLoop(readAhead.before(this.heldSearches.slice(earlierSearches), joined, outerSlots), inner)
        : inner;
      const searches = readAhead.searchesIn(exprsOf([...late]), slots);
      joined = this.filtered(readAhead.before(searches, joined, slots), [...late]);
    }
    return this.gated(joined ?? new SingleRow(), gate);
  }

  /** The conditions from the first whose search can be made ahead, which are tested once the step is joined. */
  private lateConditions(step: Step, slots: readonly number[]): Set<Condition> {
    const { conditions } = step;
    const first = conditions.findIndex(({ expr }) => this.readAhead.searchesIn([expr], slots).length > 0);
    const late = new Set(first < 0 ? [] : conditions.slice(first));
    if (late.size === 0 || step.kind !== 'table') return late;
    const { access } = step;
    if (access.source.origin.kind === 'system') late.clear();
    if (access.kind === 'index')
      for (const condition of [...access.settled, ...this.pushedConditions(access, conditions)]) late.delete(condition);
    return late;
  }

  gated(input: RowSource, gate: readonly Condition[]): RowSource {
    const test = this.compiler.testAll(exprsOf(gate));
    return test ? new Gate(this.compiler.row, input, test) : input;
  }

  scan(access: IndexAccess, conditions: readonly Condition[], extra: Partial<ScanOptions> = {}): IndexScan {
    const { source, key, descending } = access;
    const columns = this.columnsOf(source);
    const pushed = this.pushedConditions(access, conditions);
    const filterOf = (tested: readonly Condition[]): ScanOptions['filter'] => {
      const exprs = exprsOf(tested);
      const test = this.compiler.testAll(exprs);
      const read = slotsReadBy(exprs);
      // After a subquery or a wait, this row can no longer be read from its page.
      const suspends = maySuspend(exprs);
      return test && { test, suspends, tested: suspends ? columns : columns.filter((column) => read.has(column)) };
    };
    return new IndexScan(this.compiler, source, {
      index: key.index,
      ranges: rangeFinder(access, this.compiler.execution),
      descending,
      unique: isUnique(access),
      columns,
      filter: filterOf(
        conditions.filter((condition) => !pushed.includes(condition) && !access.settled.includes(condition)),
      ),
      pushed: filterOf(pushed),
      keepsLocks: access.method === 'const' && !this.searchesByRange,
      keySlot: source.rowKey?.slot,
      ...extra,
    });
  }

  /** Index condition pushdown, where MySQL 5.7 uses it: it spares rows their locks, so it is more than an optimisation. */
  pushedConditions({ key, method, served, source }: IndexAccess, conditions: readonly Condition[]): Condition[] {
    if (this.options.change || key.index.clustered || key.covering || method === 'const' || method === 'index')
      return [];
    const inIndex = (expr: Expr): boolean =>
      !(expr instanceof SourceColumn && expr.source === source && key.index.positionOfColumn[expr.position] < 0);
    return conditions.filter(
      (condition) =>
        !condition.volatile &&
        (method === 'range' || !served.includes(condition)) &&
        subqueriesIn([condition.expr]).length === 0 &&
        [...slotsReadBy([condition.expr])].every(inIndex),
    );
  }

  columnsOf(source: Source): SourceColumn[] {
    return this.read.filter((column) => column.source === source && column !== source.rowKey);
  }

  private slotsOf(sources: readonly Source[]): number[] {
    return sources
      .flatMap((source) => [...this.columnsOf(source), ...(source.rowKey ? [source.rowKey] : [])])
      .map(({ slot }) => slot);
  }

  private filtered(input: RowSource, conditions: readonly Condition[]): RowSource {
    const test = this.compiler.testAll(exprsOf(conditions));
    return test ? new Filter(this.compiler.row, input, test) : input;
  }

  private padded(plan: JoinPlan, sources: readonly Source[]): RowSource {
    return new NullPadded(this.compiler.row, this.join(plan), this.slotsOf(sources));
  }

  table({ access, conditions }: Pick<TableStep, 'access' | 'conditions'>): RowSource {
    if (access.kind === 'union') return this.union(access, conditions);
    return access.kind === 'index'
      ? this.scan(access, conditions)
      : this.filtered(this.held(access, conditions), conditions);
  }

  private union({ source, branches }: UnionAccess, conditions: readonly Condition[]): RowSource {
    const scans = branches.map(({ expr, access }, at) => {
      const earlier = branches
        .slice(0, at)
        .map((branch): Expr => ({ kind: 'is', operand: branch.expr, test: 'TRUE', negated: true }));
      const own = [expr, ...earlier].map((test) => ({ expr: test, needs: [source], volatile: false }));
      return this.scan(access, [...own, ...conditions], { keepsLocks: false });
    });
    return new Concatenation(scans);
  }

  private held({ source, keys }: HeldAccess, conditions: readonly Condition[]): RowSource {
    const { compiler } = this;
    const { origin } = source;
    let input: RowSource;
    if (origin.kind === 'derived') {
      const query = compiler.query(origin.query);
      const copies = this.columnsOf(source).map(({ slot, position }) => ({
        slot,
        evaluate: query.outputs[position].evaluate,
      }));
      input = new Compute(compiler.row, query.source, copies);
      if (origin.streamed) return input;
    } else if (origin.kind === 'system') {
      const slots = source.columns.map(({ slot }) => slot);
      input = new SystemTableScan(compiler.execution, origin.table, slots, this.textEqualities(source, conditions));
    } else throw new Error('A stored table is read through an index');
    const scan = new HeldScan(compiler.execution, input, this.slotsOf([source]), this.joinKeys(keys));
    const outers = keys.map(({ outer }) => outer);
    if (outers.length > 0 && subqueriesIn(outers).length === 0)
      this.heldSearches.push(scan.searchBy([...slotsReadBy(outers)].map(({ slot }) => slot)));
    return scan;
  }

  /** What a system table may use to skip rows that the query would reject. */
  private textEqualities(source: Source, conditions: readonly Condition[]): (row: Row) => Map<string, string> {
    const known = conditions.flatMap((condition) => {
      const key = hashKeyOf(condition, source);
      if (!(key?.inner instanceof SourceColumn) || slotsReadBy([key.outer]).size > 0) return [];
      const { type, evaluate } = this.compiler.compile(key.outer);
      return isText(type) ? [{ name: key.inner.name.toUpperCase(), evaluate }] : [];
    });
    return (row) => new Map(known.map(({ name, evaluate }) => [name, String(evaluate(row) ?? '')]));
  }

  private blockJoin(outer: RowSource, outerSlots: number[], step: Step): RowSource {
    const { access, conditions } = step.kind === 'table' ? step : (step.inner.steps[0] as TableStep);
    const own = conditions.filter(
      ({ needs, volatile }) => !volatile && needs.every((source) => source === access.source),
    );
    const joining = [
      ...(step.kind === 'outer' ? step.inner.gate : []),
      ...conditions.filter((it) => !own.includes(it)),
    ];
    const joined = new BlockJoin(this.compiler.execution, outer, this.table({ access, conditions: own }), {
      outerSlots,
      innerSlots: this.slotsOf([access.source]),
      innerVersion: () => this.versionOf(access.source, own),
      keys: this.joinKeys(joining.flatMap((condition) => hashKeyOf(condition, access.source) ?? [])),
      test: this.compiler.testAll(exprsOf(joining)),
      paddedSlots: step.kind === 'outer' ? this.slotsOf(step.sources) : undefined,
    });
    return step.kind === 'outer' ? this.filtered(joined, step.conditions) : joined;
  }

  /**
   * Changes whenever a second scan might give other rows than the first, or take a new lock. A snapshot does not change,
   * nor does a range whose rows and gaps are locked. Where only rows are, others may add to it, or change a rejected row.
   */
  private versionOf(source: Source, conditions: readonly Condition[]): number {
    const { compiler } = this;
    const read = [source, ...subqueriesIn(exprsOf(conditions)).flatMap(storedWithin)].filter(isStored);
    const locked = read.filter((each) => compiler.lockFor(each) !== 'none');
    if (locked.length === 0 || compiler.context.transaction().locksGaps) return 0;
    return locked.reduce((sum, { origin }) => sum + origin.open.table.changeCount, 0);
  }

  private joinKeys(keys: readonly HashKey[]): JoinKeys | undefined {
    if (keys.length === 0) return undefined;
    const { compiler } = this;
    const comparisons = keys.map(({ outer, inner }) =>
      comparisonOf(compiler.compile(outer), compiler.compile(inner), compiler.context),
    );
    const keyOf = (side: 'left' | 'right', exprs: Expr[]): Evaluator<Key | null> => {
      const evaluators = exprs.map((expr) => compiler.compile(expr).evaluate);
      return (row) =>
        equalityKey(
          comparisons,
          convertAll(
            comparisons,
            side,
            evaluators.map((evaluate) => evaluate(row)),
          ),
        );
    };
    return {
      outer: keyOf(
        'left',
        keys.map(({ outer }) => outer),
      ),
      inner: keyOf(
        'right',
        keys.map(({ inner }) => inner),
      ),
    };
  }
}

function rangeFinder(
  { key, equalities, ranges, descending }: IndexAccess,
  execution: Execution,
): ScanOptions['ranges'] {
  if (ranges)
    return descending ? (row) => ranges.build(row, execution).reverse() : (row) => ranges.build(row, execution);
  if (equalities.length === 0) return () => [WHOLE_INDEX];
  return (row) => {
    const range = lookupRange(key.index, equalities, row);
    // Read backwards, a lookup ends as a range does: it locks the row beyond.
    return range ? [descending ? { ...range, equality: false } : range] : [];
  };
}
