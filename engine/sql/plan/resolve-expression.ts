import { notSupported } from '../../common/errors';
import { PAUSE, type Steps } from '../../common/steps';
import type { ColumnSchema } from '../../schema/table-schema';
import { isTemporal } from '../../values/column-type';
import { wrongArguments } from '../expression/errors';
import type { AggregateCall, ColumnReference, Expr, OrderItem, Query } from '../syntax/ast';
import { childrenOf, conjunctsOf, mapChildren } from '../syntax/walk';
import { bundleAlike } from './conjunct-bundles';
import { misplacedAggregate, unknownColumn, wrongOperandWidth } from './errors';
import {
  Aggregate,
  isStored,
  isSubquery,
  outputNames,
  type ResolvedQuery,
  type Slotted,
  SourceColumn,
  type Subquery,
} from './model';
import { isWide, maySuspend, noteInputs, sameExpr, slotsReadBy } from './references';
import { resolveQuery } from './resolve-query';
import { referenceText, type Scope } from './scope';

const COMPARISONS_PER_TERM = 4;

/** A copy of the expression in which every name is replaced by what it means. `filters` in a WHERE or an ON. */
export function* resolveExpression(expr: Expr, scope: Scope, filters = false): Steps<Expr> {
  switch (expr.kind) {
    case 'column':
      return scope.lookUp(expr);
    case 'aggregate':
      return yield* resolveAggregate(expr, scope);
    case 'subquery':
    case 'exists':
    case 'quantified':
      return yield* resolveSubquery(expr, scope);
    case 'default':
      return expr.column ? { kind: 'default', column: resolveColumn(expr.column, scope) } : expr;
    case 'inserted': {
      const inserted = scope.resolution.insertedValueOf?.(expr.column);
      if (!inserted) resolveColumn(expr.column, scope);
      return inserted ?? { kind: 'null' };
    }
    case 'assign':
      scope.resolution.assignsVariables = true;
      break;
  }
  const written = childrenOf(expr);
  if (written.length === 0) return expr;
  const children = yield* resolveAll(written, scope, filters && expr.kind === 'logical');
  // The rows of a long list are spared a copy.
  if (expr.kind === 'row' && children.every((child, at) => child === written[at])) return expr;
  let next = 0;
  const resolved = mapChildren(expr, () => children[next++]);
  if (isWide(resolved)) yield* noteInputs(resolved, children, scope.resolution.pace);
  if (expr.kind === 'comparison' || expr.kind === 'between' || expr.kind === 'in') {
    scope.resolution.needsLiterals ||= comparesParameterByValue(children);
  }
  if (resolved.kind === 'like' && resolved.escape && slotsReadBy([resolved.escape]).size > 0)
    throw wrongArguments('ESCAPE');
  return resolved;
}

export function* resolveAll(exprs: readonly Expr[], scope: Scope, filters = false): Steps<Expr[]> {
  const resolved: Expr[] = [];
  for (let at = 0; at < exprs.length; at++) {
    const expr = exprs[at];
    if (scope.resolution.pace.isDue(1)) yield PAUSE;
    // The commonest leaves are spared a generator.
    if (expr.kind === 'number' || expr.kind === 'string') resolved.push(expr);
    else {
      const one = expr.kind === 'column' ? scope.lookUp(expr) : yield* resolveExpression(expr, scope, filters);
      resolved.push(filters && expr.kind !== 'logical' ? matchZeroDates(one) : one);
    }
  }
  return resolved;
}

/** A parameter compares just as a literal does only with a column that is not a date or a time. */
function comparesParameterByValue(operands: readonly Expr[]): boolean {
  const [subject] = operands;
  const others = operands.slice(1);
  if (subject.kind === 'parameter') return true;
  if (!others.some(({ kind }) => kind === 'parameter')) return false;
  const column = storedColumnOf(subject);
  return !column || isTemporal(column.type) || others.some(({ kind }) => kind !== 'parameter');
}

function storedColumnOf(expr: Expr): ColumnSchema | undefined {
  return expr instanceof SourceColumn && isStored(expr.source)
    ? expr.source.origin.open.schema.columns[expr.position]
    : undefined;
}

/** The conjuncts of a WHERE or an ON. */
export function* resolveCondition(expr: Expr | undefined, scope: Scope): Steps<Expr[]> {
  const { pace } = scope.resolution;
  const conjuncts: Expr[] = [];
  for (const resolved of yield* resolveAll(conjunctsOf(expr), scope, true)) {
    for (const conjunct of splitRowEquality(resolved))
      conjuncts.push(isSubquery(conjunct) ? ({ ...conjunct, filtering: true } as Subquery) : conjunct);
    if (pace.isDue(1)) yield PAUSE;
  }
  return yield* bundleAlike(conjuncts, pace);
}

/** In a condition, a NOT NULL date "is NULL" when it is zero: ODBC drivers show such dates as NULL. */
function matchZeroDates(expr: Expr): Expr {
  if (expr.kind === 'logical') {
    const operands = expr.operands.map(matchZeroDates);
    return operands.every((operand, at) => operand === expr.operands[at]) ? expr : { ...expr, operands };
  }
  if (expr.kind !== 'is' || expr.test !== 'NULL' || expr.negated) return expr;
  const column = storedColumnOf(expr.operand);
  if (!column || column.nullable || (column.type.kind !== 'date' && column.type.kind !== 'datetime')) return expr;
  const isZero: Expr = {
    kind: 'comparison',
    operator: '=',
    left: expr.operand,
    right: { kind: 'number', form: 'integer', text: '0' },
  };
  return { kind: 'logical', operator: 'OR', operands: [expr, isZero] };
}

/** `(a, b) = (1, 2)` as `a = 1 AND b = 2`, which an index can serve. */
function splitRowEquality(expr: Expr): Expr[] {
  if (expr.kind !== 'comparison' || expr.operator !== '=') return [expr];
  const { left, right } = expr;
  if (left.kind !== 'row' || right.kind !== 'row' || left.items.length !== right.items.length) return [expr];
  return left.items.flatMap((item, at) => splitRowEquality({ ...expr, left: item, right: right.items[at] }));
}

function resolveColumn(reference: ColumnReference, scope: Scope): SourceColumn {
  const column = scope.lookUp(reference);
  if (!(column instanceof SourceColumn)) throw unknownColumn(referenceText(reference), scope.clause);
  return column;
}

/** The position that `ORDER BY 2` or `GROUP BY 2` means, from 1. */
export function ordinalOf(expr: Expr): number | undefined {
  return expr.kind === 'number' && expr.form === 'integer' ? Number(expr.text) : undefined;
}

function* resolveAggregate(expr: AggregateCall, scope: Scope): Steps<Aggregate> {
  const enclosing: Scope[] = [];
  for (let outer = scope.parent; outer; outer = outer.parent) enclosing.push(outer);
  const nested = scope.insideAggregate;
  scope.insideAggregate = true;
  for (const outer of enclosing) outer.aggregatingSubqueries++;
  const args = yield* resolveAll(expr.args, scope);
  const orderBy: OrderItem[] = [];
  for (const item of expr.orderBy) orderBy.push(yield* resolveAggregateOrder(item, args, scope));
  for (const outer of enclosing) outer.aggregatingSubqueries--;
  scope.insideAggregate = nested;

  const call = { ...expr, args, orderBy };
  const owner = ownerOf(call, scope, enclosing);
  const { block } = owner;
  scope.resolution.pace.count(block.aggregates.length / COMPARISONS_PER_TERM);
  const known = block.aggregates.find((aggregate) => sameExpr(aggregate.call, call));
  if (known) return known;
  // Adding a row to a group must neither suspend nor evaluate anything twice.
  const early = call.distinct || maySuspend(childrenOf(call));
  const slotted = new Map<Expr, Expr>();
  for (const arg of early ? childrenOf(call) : [])
    if (!slotted.has(arg)) slotted.set(arg, owner.slot(arg, '', 'group'));
  const prepared = mapChildren(call, (arg) => slotted.get(arg) ?? arg) as AggregateCall;
  const aggregate = new Aggregate(block, prepared, scope.resolution.allocate());
  block.aggregates.push(aggregate);
  return aggregate;
}

/**
 * The query whose rows an aggregate runs over: the outermost that allows it, going no further out than the innermost
 * whose columns it reads. Without columns it stays where it is, if it may.
 */
function ownerOf(call: AggregateCall, scope: Scope, enclosing: Scope[]): Scope {
  const scopes = [scope, ...enclosing];
  const read = [...slotsReadBy(childrenOf(call))];
  const depthOf = (values: Slotted[]): number =>
    scopes.findIndex(({ block }) => values.some((value) => value.block === block));
  const columnDepth = depthOf(read.filter((value) => !(value instanceof Aggregate)));
  const reach = columnDepth >= 0 ? columnDepth : scope.allowsAggregates ? 0 : enclosing.length;
  const depth = scopes.findLastIndex((candidate, at) => at <= reach && candidate.allowsAggregates);
  const nestedDepth = depthOf(read.filter((value) => value instanceof Aggregate));
  const strays = depth === 0 && columnDepth > 0 && scope.resolution.context.sqlMode.has('ANSI');
  if (depth < 0 || strays || scopes[depth].insideAggregate || (nestedDepth >= 0 && nestedDepth <= depth))
    throw misplacedAggregate();
  return scopes[depth];
}

function* resolveAggregateOrder({ expr, descending }: OrderItem, args: Expr[], scope: Scope): Steps<OrderItem> {
  const ordinal = ordinalOf(expr);
  if (ordinal === undefined) return { expr: yield* resolveExpression(expr, scope), descending };
  if (!args[ordinal - 1]) throw unknownColumn(String(ordinal), 'order clause');
  return { expr: args[ordinal - 1], descending };
}

function* resolveSubquery(expr: Extract<Expr, { query: Query }>, scope: Scope): Steps<Expr> {
  const outer = expr.kind === 'quantified' ? { ...expr, left: yield* resolveExpression(expr.left, scope) } : expr;
  const resolved = yield* resolveQuery(expr.query, scope.resolution, { parent: scope, use: expr.kind });
  const subquery: Subquery = { ...outer, resolved, position: 0, filtering: false };
  const names = outputNames(resolved);
  if (outer.kind === 'quantified') {
    if (hasLimit(resolved)) throw notSupported('LIMIT & IN/ALL/ANY/SOME subquery');
    const width = outer.left.kind === 'row' ? outer.left.items.length : 1;
    const membership = outer.operator === (outer.all ? '<>' : '=');
    if (width > 1 && !membership) throw wrongOperandWidth(1);
    if (names.length !== width) throw wrongOperandWidth(width);
  }
  if (outer.kind !== 'subquery' || names.length === 1) return subquery;
  return { kind: 'row', items: names.map((_, position) => ({ ...subquery, position })) };
}

function hasLimit(query: ResolvedQuery): boolean {
  return query.kind === 'union' ? query.parts.some(hasLimit) : query.limit !== undefined;
}
