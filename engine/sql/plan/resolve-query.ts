import { PAUSE, type Steps } from '../../common/steps';
import type { ColumnReference, Expr, OrderItem, Query, Select, SelectItem, Union } from '../syntax/ast';
import { wrongUsage } from '../syntax/errors';
import { findExprs } from '../syntax/walk';
import {
  aggregateOrdersPlainQuery,
  aggregateOrdersUnion,
  cannotGroupOn,
  differentColumnCounts,
  noTablesUsed,
  tableInUnionOrder,
  unknownColumn,
  unknownStarTable,
} from './errors';
import { checkGrouping } from './full-group-by';
import { Block, type Computed, outputNames, type ResolvedQuery, type Slotted, type SortKey } from './model';
import { convertOuterJoins } from './outer-joins';
import { hasAggregateOf, isVolatile, sameExpr } from './references';
import { ordinalOf, resolveCondition, resolveExpression } from './resolve-expression';
import { TableResolver } from './resolve-tables';
import { isNamedBy, type Item, type Resolution, Scope } from './scope';

const MAX_COLUMN_NAME = 255;
/** The work of resolving a SELECT, apart from its expressions. */
const BLOCK_TERMS = 16;

export interface Placement {
  use: 'statement' | 'derived' | 'subquery' | 'exists' | 'quantified';
  /** The query around a subquery. */
  parent?: Scope;
  /** It is one part of a union. */
  part?: boolean;
  /** Receives its scope, unless it is a union. */
  scopes?: Scope[];
}

export function resolveQuery(query: Query, resolution: Resolution, placement: Placement): Steps<ResolvedQuery> {
  return query.kind === 'select'
    ? resolveSelect(query, resolution, placement)
    : resolveUnion(query, resolution, placement);
}

function* resolveSelect(select: Select, resolution: Resolution, placement: Placement): Steps<Block> {
  if (select.rollup && select.orderBy.length > 0) throw wrongUsage('CUBE/ROLLUP', 'ORDER BY');
  if (resolution.pace.isDue(BLOCK_TERMS)) yield PAUSE;
  const block = resolution.newBlock();
  const scope = new Scope(resolution, block, placement.parent);
  const merges = !(resolution.changesRows && placement.use !== 'statement');
  const tables = new TableResolver(scope, select.lock === 'none' ? undefined : select.lock, merges);
  if (select.from) yield* tables.resolve(select.from);
  placement.scopes?.push(scope);
  Object.assign(block, { rollup: select.rollup, limit: select.limit, straightJoin: select.straightJoin });
  block.distinct = select.distinct;

  scope.selects = true;
  for (const item of select.items) if (item.kind === 'expression' && item.alias) scope.aliases.push(item.alias);
  for (const item of select.items) scope.items.push(...(yield* resolveItem(item, scope)));
  scope.aliases = [];
  yield* resolveWhere(select.where, scope);
  scope.clause = 'group statement';
  const groupBy: SortKey[] = [];
  for (const item of select.groupBy) groupBy.push(yield* resolveGroupKey(item, scope));
  block.groupBy = groupBy;
  scope.clause = 'having clause';
  block.having = select.having && (yield* resolveExpression(select.having, scope));

  const inherits = scope.ranges.length === 1 && !block.grouped && !block.distinct && !block.having;
  let order =
    select.orderBy.length === 0 && inherits ? tables.inheritedOrder : yield* resolveOrder(select.orderBy, scope);
  const oneRow = block.grouped && block.groupBy.length === 0;
  const matters = placement.use !== 'exists' && placement.use !== 'quantified' && (!placement.part || block.limit);
  if (!matters || oneRow) {
    block.unused.push(...order.map(({ expr }) => expr));
    order = [];
  }
  // Rows that show all the keys of their groups are distinct already.
  if (block.grouped && block.groupBy.every(({ value }) => scope.items.some(({ expr }) => expr === value)))
    block.distinct = false;
  if (placement.use === 'exists' && !placement.part && !(block.distinct && block.limit)) {
    block.unused.push(...scope.items.splice(0).map(({ expr }) => expr));
  }
  if (resolution.context.sqlMode.has('ONLY_FULL_GROUP_BY')) {
    checkGrouping(
      block,
      scope.items.map(({ expr }) => expr),
      order.map(({ expr }) => expr),
    );
  }
  finishBlock(scope, order);
  return block;
}

export function* resolveWhere(where: Expr | undefined, scope: Scope): Steps {
  scope.clause = 'where clause';
  const { nest } = scope.block;
  for (const condition of yield* resolveCondition(where, scope)) nest.conditions.push(condition);
  convertOuterJoins(nest);
}

/** Gives the sort keys and the results their slots. */
export function finishBlock(scope: Scope, order: OrderItem[]): void {
  const { block, items } = scope;
  block.orderBy = order.map(({ expr, descending }) => ({ value: slotFor(expr, 'order', scope), descending }));
  block.outputs = items.map(({ name, expr }) => ({ name, value: scope.slot(expr, name, 'output') }));
}

/** The slot of a key, which every result that is written alike then shares. */
function slotFor(expr: Expr, stage: Computed['stage'], scope: Scope): Slotted {
  // `@last := a` is assigned as the sorted rows go out, which the idiom for ranking relies on.
  if (stage === 'order' && expr.kind === 'assign' && !isVolatile(expr.value, true))
    return slotFor(expr.value, stage, scope);
  const volatile = isVolatile(expr, true);
  const alike = (other: Expr): boolean => other === expr || (!volatile && sameExpr(other, expr));
  const items = scope.items.filter((item) => alike(item.expr));
  const keys = scope.block.groupBy.map(({ value }) => value);
  const slotted = keys.find(alike) ?? scope.slot(expr, items[0]?.name ?? '', stage);
  for (const item of items) item.expr = slotted;
  return slotted;
}

function* resolveItem(item: SelectItem, scope: Scope): Steps<Item[]> {
  if (scope.resolution.pace.isDue(1)) yield PAUSE;
  if (item.kind === 'expression') {
    const field = item.expr.kind === 'column' ? scope.findField(item.expr) : undefined;
    const name = (item.alias ?? impliedName(item.expr, item.text)).trimStart().slice(0, MAX_COLUMN_NAME);
    return [{ name, expr: field?.expr ?? (yield* resolveExpression(item.expr, scope)), field }];
  }
  if (item.table === undefined && scope.ranges.length === 0) throw noTablesUsed();
  const ranges = scope.ranges.filter((range) => isNamedBy(range, item));
  if (item.table !== undefined && ranges.length === 0) {
    throw unknownStarTable(item.database === undefined ? item.table : `${item.database}.${item.table}`);
  }
  const fields = item.table === undefined ? scope.fields : ranges.flatMap((range) => range.fields);
  if (scope.resolution.views.length === 0) scope.resolution.stars.set(item, fields);
  return fields.map((field) => ({ name: field.name, expr: field.expr, field }));
}

function impliedName(expr: Expr, text: string): string {
  if (expr.kind === 'column') return expr.name;
  if (expr.kind === 'string') return expr.value;
  if (expr.kind === 'number') return expr.text;
  if (expr.kind === 'boolean') return text.toUpperCase();
  return expr.kind === 'null' ? 'NULL' : text;
}

/** The select item that a key names by position or by name, if any. */
function itemNamedBy(expr: Expr, scope: Scope): Item | undefined {
  const ordinal = ordinalOf(expr);
  if (ordinal === undefined) return expr.kind === 'column' ? scope.findItem(expr) : undefined;
  if (!scope.items[ordinal - 1]) throw unknownColumn(String(ordinal), scope.clause);
  return scope.items[ordinal - 1];
}

function* resolveGroupKey({ expr, descending }: OrderItem, scope: Scope): Steps<SortKey> {
  const item = itemNamedBy(expr, scope);
  // Unlike ORDER BY, GROUP BY prefers a column to an alias of the same name.
  const namesColumn = expr.kind === 'column' && item?.field?.key !== expr.name.toLowerCase();
  const field = (namesColumn ? scope.findField(expr) : undefined) ?? item?.field;
  const resolved = field?.expr ?? item?.expr ?? (yield* resolveExpression(expr, scope));
  if (hasAggregateOf(scope.block, resolved)) throw cannotGroupOn(item?.name ?? '???');
  const value = slotFor(resolved, 'group', scope);
  if (field) scope.groupedFields.push(field);
  return { value, descending };
}

export function* resolveOrder(orderBy: OrderItem[], scope: Scope): Steps<OrderItem[]> {
  const { block } = scope;
  const grouped = block.grouped;
  scope.clause = 'order clause';
  const order: OrderItem[] = [];
  for (const [at, { expr, descending }] of orderBy.entries()) {
    const resolved = itemNamedBy(expr, scope)?.expr ?? (yield* resolveExpression(expr, scope));
    if (!grouped && block.grouped) throw (block.id === null ? aggregateOrdersUnion : aggregateOrdersPlainQuery)(at + 1);
    order.push({ expr: resolved, descending });
  }
  return order;
}

function* resolveUnion(union: Union, resolution: Resolution, { use, parent }: Placement): Steps<ResolvedQuery> {
  const parts: ResolvedQuery[] = [];
  for (const part of union.parts) parts.push(yield* resolveQuery(part, resolution, { use, parent, part: true }));
  const names = outputNames(parts[0]);
  if (parts.some((part) => outputNames(part).length !== names.length)) throw differentColumnCounts();
  const { distinctParts } = union;
  const query: ResolvedQuery =
    parts.length === 1
      ? parts[0]
      : { kind: 'union', parts, distinctParts, firstSlot: resolution.allocate(names.length) };
  if (union.orderBy.length === 0 && !union.limit) return query;

  const block = new Block(null);
  const scope = new Scope(resolution, block, parent);
  const origin = { kind: 'derived' as const, query, streamed: true };
  const { members, fields } = new TableResolver(scope, undefined, false).addSource(origin, undefined, '', names);
  block.nest.members = members;
  block.limit = union.limit;
  scope.selects = true;
  scope.fields = fields;
  scope.items = fields.map((field) => ({ name: field.name, expr: field.expr, field }));
  const [qualified] = yield* findExprs(
    union.orderBy.map(({ expr }) => expr),
    namesTable,
    resolution.pace,
  );
  if (qualified) throw tableInUnionOrder(qualified.table);
  finishBlock(scope, yield* resolveOrder(union.orderBy, scope));
  return block;
}

const namesTable = (expr: Expr): expr is ColumnReference & { table: string } =>
  expr.kind === 'column' && expr.table !== undefined;
