import type { Expr } from '../syntax/ast';
import { AccessChooser, type Condition, type Estimate, ROW_COST } from './access';
import { UnionChooser } from './index-union';
import { estimateAfter } from './join-cost';
import { type Access, hashKeyOf, type HeldAccess, isUnique, type JoinPlan, type Step } from './join-plan';
import {
  type Block,
  isStored,
  type Nest,
  type OuterJoin,
  type SortKey,
  type Source,
  SourceColumn,
  sourcesIn,
} from './model';
import { isVolatile, sourcesReadBy } from './references';
import type { Planning } from './restrictions';
import type { Statistics } from './statistics';
import { isForced, type Purpose } from './usable-indexes';

/** Up to so many tables, every order is tried. Beyond, the join is built greedily from a few promising starts. */
const EXHAUSTIVE_MEMBERS = 5;
const GREEDY_STARTS = 4;
/** The work of weighing one step, in rows read. */
const STEP_WORK = 32;
/** Rows may be spread unevenly, so an index is read for its order alone only if that looks this much cheaper. */
const ORDER_CAUTION = 2;

export interface OrderWish {
  keys: readonly SortKey[];
  purpose: Purpose;
  /** How many rows will be read, if they come in order. */
  limit: number;
}

export interface JoinSettings {
  block: Block;
  planning: Planning;
  statistics: Statistics;
  readColumns(source: Source): readonly number[] | 'whole-row';
}

type Member = Source | OuterJoin;

/** The first steps of a plan, with the rows that they give and their cost. */
interface Prefix extends Estimate {
  steps: Step[];
  placed: Set<Source>;
  remaining: Member[];
  unapplied: Condition[];
  /** It gives at most one row. */
  single: boolean;
  /** It comes from a start that is kept across a pause, so the search from it may pause. */
  kept: boolean;
  /** The next steps that are worth trying, once they are known. */
  options?: Prefix[];
}

/** Orders the tables of one nest and chooses how each is read. */
export class JoinPlanner {
  private readonly conditions: Condition[];
  private readonly choosers = new Map<Source, AccessChooser>();
  private readonly unions = new Map<Source, UnionChooser>();
  private readonly inner = new Map<Member, JoinPlanner>();
  private readonly innerPlans = new Map<Member, Prefix>();
  private readonly sources: Source[];
  private readonly gate: Condition[];
  /** A statement that was suspended plans again, and then finds here all that was searched so far. */
  private searched: { execution: number; start: Prefix } | undefined;

  constructor(
    private readonly nest: Nest,
    private readonly settings: JoinSettings,
    extraConditions: readonly Expr[] = [],
  ) {
    const { block, planning, statistics } = settings;
    this.sources = sourcesIn(nest);
    const conditionOf = (expr: Expr): Condition => ({
      expr,
      needs: sourcesReadBy(expr, block),
      volatile: isVolatile(expr, planning.variablesChange),
    });
    this.conditions = [
      ...planning.lists.map(nest.conditions, conditionOf, 'conditions'),
      ...extraConditions.map(conditionOf),
    ];
    const inside = (source: Source): boolean => this.sources.includes(source);
    this.gate = this.conditions.filter(
      ({ needs, volatile }) => !needs.some(inside) && (!volatile || !this.sources.length),
    );
    for (const member of nest.members) {
      if (member.kind === 'outer') this.inner.set(member, new JoinPlanner(member, settings));
      else if (isStored(member)) {
        const chooserFor = (conditions: Condition[]): AccessChooser =>
          new AccessChooser(member, conditions, settings.readColumns(member), planning, statistics);
        this.choosers.set(member, chooserFor(this.conditions));
        this.unions.set(
          member,
          new UnionChooser(member, this.conditions, (exprs) => chooserFor(exprs.map(conditionOf))),
        );
      }
    }
  }

  chooserOf(source: Source): AccessChooser | undefined {
    return this.choosers.get(source) ?? [...this.inner.values()].map((inner) => inner.chooserOf(source)).find(Boolean);
  }

  /** `ordered` if the rows come in the order wished for. */
  plan(wish: OrderWish): JoinPlan & { ordered: boolean } {
    const start = this.start();
    const [first] = this.sources;
    const limited = first && wish.limit < Infinity && this.settings.readColumns(first) === 'whole-row';
    const best = limited ? this.extend(start, first, this.storedAccess(first, start.placed, true)) : this.search(start);
    const ordered = wish.keys.length === 0 || best.single ? best : this.inOrder({ ...start, kept: false }, best, wish);
    return { gate: this.gate, steps: (ordered ?? best).steps, ordered: ordered !== undefined };
  }

  private start(): Prefix {
    const { planning, statistics } = this.settings;
    if (this.searched?.execution === planning.execution.number) {
      // The questions that were asked before the pause are no longer on record.
      if (statistics.grounds) statistics.grounds.dived = true;
      return this.searched.start;
    }
    this.innerPlans.clear();
    for (const chooser of [...this.choosers.values(), ...this.unions.values()]) chooser.reset();
    const around = sourcesIn(this.settings.block.nest).filter((source) => !this.sources.includes(source));
    const gate = new Set(this.gate);
    const unapplied = this.conditions.filter((condition) => !gate.has(condition));
    const start = {
      steps: [],
      placed: new Set(around),
      remaining: this.nest.members,
      unapplied,
      single: true,
      kept: this.sources.length > EXHAUSTIVE_MEMBERS,
      rows: 1,
      cost: 0,
    };
    if (start.kept) this.searched = { execution: planning.execution.number, start };
    return start;
  }

  /** `first` until a choice among several has been made greedily. */
  private search(prefix: Prefix, first = true): Prefix {
    if (prefix.remaining.length === 0) return prefix;
    const options = (prefix.options ??= this.optionsAfter(prefix, first));
    if (options.length === 1) return this.search(options[0], first);
    const exhaustive = prefix.remaining.length <= EXHAUSTIVE_MEMBERS;
    return options
      .map((option) => this.search(option, exhaustive))
      .reduce((best, other) => (other.cost < best.cost ? other : best));
  }

  private optionsAfter(prefix: Prefix, first: boolean): Prefix[] {
    if (prefix.kept) this.settings.planning.execution.tick(STEP_WORK * prefix.remaining.length);
    const ready = prefix.remaining.filter(({ after }) => after.every((source) => prefix.placed.has(source)));
    const options = (this.settings.block.straightJoin ? ready.slice(0, 1) : ready).map((member) =>
      this.extend(prefix, member),
    );
    if (options.length === 1) return options;
    const constant = prefix.single && options.find(({ single }) => single);
    if (constant) return [constant];
    options.sort((a, b) => a.rows - b.rows || a.cost - b.cost);
    if (!first) return [options[0]];
    return prefix.remaining.length <= EXHAUSTIVE_MEMBERS ? options : options.slice(0, GREEDY_STARTS);
  }

  private extend(prefix: Prefix, member: Member, chosen?: Access): Prefix {
    const sources = member.kind === 'source' ? [member] : sourcesIn(member);
    const placed = new Set(prefix.placed);
    for (const source of sources) placed.add(source);
    const remaining = prefix.remaining.filter((other) => other !== member);
    const applies = ({ needs, volatile }: Condition): boolean =>
      volatile ? remaining.length === 0 : needs.every((source) => placed.has(source));
    const conditions = prefix.unapplied.filter(applies);
    const unapplied = prefix.unapplied.filter((condition) => !applies(condition));

    let step: Step;
    let estimate: () => Estimate;
    let unique: boolean;
    if (member.kind === 'source') {
      const access = chosen ?? this.storedAccess(member, prefix.placed) ?? this.heldAccess(member, conditions);
      step = { kind: 'table', access, conditions, buffered: !prefix.single && isBufferable(access) };
      estimate = access.estimate;
      unique = isUnique(access);
    } else {
      const inner = this.planOf(member);
      const [only] = inner.steps;
      const buffered = !prefix.single && inner.steps.length === 1 && only.kind === 'table' && isBufferable(only.access);
      step = {
        kind: 'outer',
        inner: { gate: this.inner.get(member)!.gate, steps: inner.steps },
        sources,
        conditions,
        buffered,
      };
      estimate = () => ({ rows: Math.max(1, inner.rows), cost: inner.cost });
      unique = inner.single;
    }
    const steps = [...prefix.steps, step];
    return new EstimatedPrefix(steps, placed, remaining, unapplied, prefix.single && unique, prefix.kept, () =>
      estimateAfter(prefix, step, estimate()),
    );
  }

  /** An outer join's inner side is planned once: all that it needs from outside is read before it in any order. */
  private planOf(member: OuterJoin): Prefix {
    const planner = this.inner.get(member)!;
    if (!this.innerPlans.has(member)) this.innerPlans.set(member, planner.search(planner.start()));
    return this.innerPlans.get(member)!;
  }

  private storedAccess(source: Source, placed: ReadonlySet<Source>, limited = false): Access | undefined {
    const access = this.choosers.get(source)?.best(placed, limited);
    return access && this.unions.get(source)!.improve(access, placed);
  }

  private heldAccess(source: Source, conditions: Condition[]): HeldAccess {
    const streamed = source.origin.kind === 'derived' && source.origin.streamed;
    const served = conditions.filter(
      (condition) => !streamed && hashKeyOf(condition, source)?.inner instanceof SourceColumn,
    );
    const keys = served.map((condition) => hashKeyOf(condition, source)!);
    const estimate = (): Estimate => {
      const all = this.settings.statistics.rowsOfSource(source);
      const rows = keys.length > 0 ? Math.min(10, Math.max(1, all / 10)) : all;
      return { rows, cost: 1 + rows * ROW_COST };
    };
    return {
      kind: 'held',
      source,
      method: keys.length > 0 ? 'ref' : 'ALL',
      keys,
      dependent: keys.length > 0,
      served,
      estimate,
    };
  }

  /** A plan that needs no sort, if one is worth having. */
  private inOrder(start: Prefix, best: Prefix, { keys, purpose, limit }: OrderWish): Prefix | undefined {
    let prefix = start;
    let leader = best.steps[0];
    while (leader.kind === 'table' && isUnique(leader.access)) {
      prefix = this.extend(prefix, leader.access.source, leader.access);
      leader = best.steps[prefix.steps.length];
    }
    const open = keys.filter(({ value }) => !(value instanceof SourceColumn && prefix.placed.has(value.source)));
    if (open.length === 0) return best;
    const { value } = open[0];
    if (!(value instanceof SourceColumn) || !isStored(value.source)) return undefined;
    const { source } = value;
    const current =
      leader.kind === 'table' && leader.access.kind === 'index' && leader.access.source === source
        ? leader.access
        : undefined;
    if (!current && (this.settings.block.straightJoin || source.after.length > 0)) return undefined;

    const accesses =
      this.choosers.get(source)?.ordered(open, purpose, prefix.placed, prefix.remaining.length === 1) ?? [];
    const plans = accesses
      .map((access) => ({ access, plan: this.search(this.extend(prefix, source, access), false) }))
      .filter(({ plan }) => plan.steps.every(({ buffered }) => !buffered));
    const scans = current?.method === 'ALL' || current?.method === 'index';
    const free =
      plans.find(({ access }) => access.key === current?.key) ??
      plans.find(({ access: { key } }) => scans && (key.covering || key.index.clustered || isForced(source, purpose)));
    if (free || limit === Infinity) return free?.plan;
    const costOf = (plan: Prefix): number =>
      ORDER_CAUTION * plan.cost * Math.min(1, limit / Math.min(plan.rows, best.rows));
    return plans
      .map(({ plan }) => plan)
      .filter((plan) => costOf(plan) < best.cost)
      .sort((a, b) => costOf(a) - costOf(b))[0];
  }
}

const isBufferable = (access: Access): boolean => !access.dependent && access.method !== 'ref' && !isUnique(access);

/** Statistics are read only if somebody compares plans. */
class EstimatedPrefix implements Prefix {
  options: Prefix[] | undefined;
  private known: Estimate | undefined;

  constructor(
    readonly steps: Step[],
    readonly placed: Set<Source>,
    readonly remaining: Member[],
    readonly unapplied: Condition[],
    readonly single: boolean,
    readonly kept: boolean,
    private readonly estimate: () => Estimate,
  ) {}

  get rows(): number {
    return (this.known ??= this.estimate()).rows;
  }

  get cost(): number {
    return (this.known ??= this.estimate()).cost;
  }
}
