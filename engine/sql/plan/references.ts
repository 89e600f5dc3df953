// What a resolved expression reads.
import { isDeepStrictEqual } from 'node:util';
import { PAUSE, type Steps } from '../../common/steps';
import { mayChange } from '../expression/stability';
import type { Pace } from '../pace';
import type { Expr } from '../syntax/ast';
import { childrenOf, mapChildren } from '../syntax/walk';
import {
  Aggregate,
  type Block,
  Computed,
  conditionsIn,
  isSlotted,
  isStored,
  isSubquery,
  type ResolvedQuery,
  type Slotted,
  type Source,
  SourceColumn,
  sourcesIn,
  type StoredSource,
} from './model';

export const unwrap = (expr: Expr): Expr => (expr instanceof Computed ? expr.expr : expr);

const MANY_CHILDREN = 64;
const knownInputs = new WeakMap<Expr, Expr[]>();

export function isWide(expr: Expr): boolean {
  if (expr.kind === 'logical') return expr.operands.length >= MANY_CHILDREN;
  if (expr.kind === 'in') return expr.list.length >= MANY_CHILDREN;
  if (expr.kind === 'case') return expr.branches.length >= MANY_CHILDREN;
  return expr.kind === 'call' && expr.args.length >= MANY_CHILDREN;
}

function gatherInputs(expr: Expr, found: Set<Expr>): void {
  if (isSlotted(expr) || isSubquery(expr) || mayChange(expr)) found.add(expr);
  else for (const input of inputsOf(expr)) gatherInputs(input, found);
}

/** Finds, once for all, the parts of a wide expression that the questions here are about. */
export function* noteInputs(expr: Expr, children: readonly Expr[], pace: Pace): Steps {
  const found = new Set<Expr>();
  for (const child of children) {
    gatherInputs(child, found);
    if (pace.isDue(1)) yield PAUSE;
  }
  knownInputs.set(expr, [...found]);
}

/** Its children; or if they were noted, just the slots, the subqueries and the parts that may change among them. */
export function inputsOf(expr: Expr): readonly Expr[] {
  return (isWide(expr) && knownInputs.get(expr)) || childrenOf(expr);
}

/** The slots that evaluating these expressions reads, including those that their subqueries take from outside. */
export function slotsReadBy(exprs: readonly Expr[], found = new Set<Slotted>()): Set<Slotted> {
  for (const expr of exprs) {
    if (isSlotted(expr)) found.add(expr);
    else {
      if (isSubquery(expr)) for (const outer of outerReferences(expr.resolved)) found.add(outer);
      slotsReadBy(inputsOf(expr), found);
    }
  }
  return found;
}

/** Everything that a block evaluates or hands on. */
export function expressionsOf(block: Block, outputs = block.outputs): Expr[] {
  return [
    ...conditionsIn(block.nest),
    ...block.computed.map(unwrap),
    ...block.aggregates.flatMap(childrenOf),
    ...[...outputs, ...block.groupBy, ...block.orderBy].map(({ value }) => value),
    ...(block.having ? [block.having] : []),
  ];
}

export function derivedQueriesOf(block: Block): ResolvedQuery[] {
  const queries: ResolvedQuery[] = [];
  for (const { origin } of sourcesIn(block.nest)) if (origin.kind === 'derived') queries.push(origin.query);
  return queries;
}

const knownOuterReferences = new WeakMap<ResolvedQuery, Slotted[]>();

/** The values of enclosing queries that a fully resolved query reads. */
export function outerReferences(query: ResolvedQuery): Slotted[] {
  let references = knownOuterReferences.get(query);
  if (!references) {
    const inner = query.kind === 'union' ? query.parts : derivedQueriesOf(query);
    const read = slotsReadBy(
      query.kind === 'union' ? [] : expressionsOf(query),
      new Set(inner.flatMap(outerReferences)),
    );
    references = [...read].filter(({ block }) => block !== query);
    knownOuterReferences.set(query, references);
  }
  return references;
}

/** The block's own sources whose columns an expression reads. */
export function sourcesReadBy(expr: Expr, block: Block): Source[] {
  const sources: Source[] = [];
  for (const read of slotsReadBy([expr])) {
    if (read instanceof SourceColumn && read.block === block && !sources.includes(read.source))
      sources.push(read.source);
  }
  return sources;
}

/** The queries inside these expressions, each once. */
export function subqueriesIn(exprs: readonly Expr[], found: ResolvedQuery[] = []): ResolvedQuery[] {
  for (const expr of exprs) {
    if (isSubquery(expr) && !found.includes(expr.resolved)) found.push(expr.resolved);
    if (!isSlotted(expr)) subqueriesIn(inputsOf(expr), found);
  }
  return found;
}

/** Whether evaluating them can throw a `Suspension`, and so let other statements run. */
export function maySuspend(exprs: readonly Expr[]): boolean {
  return exprs.some(
    (expr) =>
      isSubquery(expr) ||
      (expr.kind === 'call' && expr.name === 'GET_LOCK') ||
      (!isSlotted(expr) && maySuspend(inputsOf(expr))),
  );
}

/** The query's blocks, and those of all its derived tables and subqueries. */
export function blocksWithin(query: ResolvedQuery): Block[] {
  if (query.kind === 'union') return query.parts.flatMap(blocksWithin);
  return [query, ...[...derivedQueriesOf(query), ...subqueriesIn(expressionsOf(query))].flatMap(blocksWithin)];
}

export const storedWithin = (query: ResolvedQuery): StoredSource[] =>
  blocksWithin(query).flatMap(({ nest }) => sourcesIn(nest).filter(isStored));

export function hasAggregateOf(block: Block, expr: Expr): boolean {
  return [...slotsReadBy([expr])].some((read) => read instanceof Aggregate && read.block === block);
}

/** Whether two evaluations on the same row may differ. `variablesChange` if the statement assigns user variables. */
export function isVolatile(expr: Expr, variablesChange: boolean): boolean {
  if (isSlotted(expr)) return false;
  if (expr.kind === 'user-variable') return variablesChange;
  if (mayChange(expr)) return true;
  if (isSubquery(expr) && isVolatileQuery(expr.resolved, variablesChange)) return true;
  return inputsOf(expr).some((child) => isVolatile(child, variablesChange));
}

/** Without and with changing variables. A row subquery is asked about once for each of its columns. */
const knownVolatility = [new WeakMap<ResolvedQuery, boolean>(), new WeakMap<ResolvedQuery, boolean>()];

export function isVolatileQuery(query: ResolvedQuery, variablesChange: boolean): boolean {
  const known = knownVolatility[Number(variablesChange)];
  if (!known.has(query)) {
    const inner = query.kind === 'union' ? query.parts : derivedQueriesOf(query);
    const exprs = query.kind === 'union' ? [] : expressionsOf(query);
    known.set(
      query,
      inner.some((part) => isVolatileQuery(part, variablesChange)) ||
        exprs.some((expr) => isVolatile(expr, variablesChange)),
    );
  }
  return known.get(query)!;
}

const PLACEHOLDER: Expr = { kind: 'null' };
const shapeOf = (expr: Expr): Expr => mapChildren(expr, () => PLACEHOLDER);

/** Whether two resolved expressions are written alike. */
export function sameExpr(first: Expr, second: Expr): boolean {
  const [a, b] = [unwrap(first), unwrap(second)];
  if (a === b) return true;
  if (a.kind !== b.kind || isSlotted(a) || isSlotted(b) || isSubquery(a)) return false;
  if (a.kind === 'number') return a.text === (b as typeof a).text;
  if (a.kind === 'string' && a.value !== (b as typeof a).value) return false;
  const [children, others] = [childrenOf(a), childrenOf(b)];
  if (children.length !== others.length || !children.every((child, at) => sameExpr(child, others[at]))) return false;
  return isDeepStrictEqual(shapeOf(a), shapeOf(b));
}
