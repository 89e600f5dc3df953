import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { positionOf } from '../../schema/table-schema';
import type { Expr, IndexHint, Join, NamedTable, Query, TableExpression } from '../syntax/ast';
import { wrongUsage } from '../syntax/errors';
import { childrenOf } from '../syntax/walk';
import {
  ambiguousColumn,
  duplicateAlias,
  duplicateColumnName,
  invalidView,
  unknownColumn,
  unknownIndex,
} from './errors';
import {
  type Block,
  isStored,
  type LockMode,
  type Nest,
  type Origin,
  outputNames,
  type ResolvedQuery,
  Source,
  SourceColumn,
  sourcesIn,
} from './model';
import type { OpenedView } from './open-relations';
import { isVolatile, outerReferences, sourcesReadBy, subqueriesIn, unwrap } from './references';
import { resolveCondition } from './resolve-expression';
import { resolveQuery } from './resolve-query';
import { type Field, Scope, type TableRange } from './scope';

const UNKNOWN_COLUMN = 1054;
/** Merging copies an expression to each of its uses, so nested merges of large ones could grow exponentially. */
const MAX_MERGED_NODES = 400;

interface Joined extends Nest {
  ranges: TableRange[];
  fields: Field[];
}

/** Resolves a FROM clause into its scope and block. */
export class TableResolver {
  /** The order of the last merged view or derived table, which a plain query over it alone inherits. */
  inheritedOrder: { expr: Expr; descending: boolean }[] = [];
  private readonly named: TableRange[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly lock: LockMode | undefined,
    /** Whether a derived table may be merged. */
    private readonly merges: boolean,
  ) {}

  *resolve(tables: TableExpression): Steps {
    const { members, conditions, ranges, fields } = yield* this.resolveTables(tables, false);
    this.scope.block.nest = { members, conditions };
    Object.assign(this.scope, { ranges, fields });
  }

  private *resolveTables(tables: TableExpression, nullable: boolean): Steps<Joined> {
    if (tables.kind === 'join') return yield* this.resolveJoin(tables, nullable);
    const joined =
      tables.kind === 'table'
        ? yield* this.resolveNamed(tables, nullable)
        : yield* this.resolveDerived(tables.query, tables.alias, nullable);
    const [range] = joined.ranges;
    if (this.named.some(({ alias, database }) => alias === range.alias && database === range.database)) {
      throw duplicateAlias(range.alias);
    }
    this.named.push(range);
    if (nullable) for (const source of range.sources) source.nullable = true;
    return joined;
  }

  private *resolveNamed(table: NamedTable, nullable: boolean): Steps<Joined> {
    const relation = this.scope.resolution.relations.get(table);
    const alias = table.alias ?? table.name.name;
    checkHints(table.hints, relation.kind === 'table' ? relation.open.schema.indexes : [], alias);
    if (relation.kind === 'view') return yield* this.resolveView(relation, alias, nullable);
    if (relation.kind === 'system') {
      return this.addSource(
        relation,
        relation.database,
        alias,
        relation.table.columns.map(({ name }) => name),
      );
    }
    const { open } = relation;
    const origin: Origin = { kind: 'stored', open, hints: table.hints, lock: this.lock };
    return this.addSource(
      origin,
      open.database,
      alias,
      open.schema.columns.map(({ name }) => name),
    );
  }

  private *resolveView(view: OpenedView, alias: string, nullable: boolean): Steps<Joined> {
    const { views } = this.scope.resolution;
    views.push(view);
    try {
      return yield* this.resolveDerived(view.query, alias, nullable, view);
    } catch (error) {
      const broken = error instanceof SqlError && error.errno === UNKNOWN_COLUMN;
      throw broken ? invalidView(`${view.database}.${view.name}`) : error;
    } finally {
      views.pop();
    }
  }

  private *resolveDerived(query: Query, alias: string, nullable: boolean, view?: OpenedView): Steps<Joined> {
    const scopes: Scope[] = [];
    const resolved = yield* resolveQuery(query, this.scope.resolution, { use: 'derived', scopes });
    const names = outputNames(resolved);
    const keys = names.map((name) => name.toLowerCase());
    const repeated = keys.findIndex((key, at) => keys.indexOf(key) < at);
    if (repeated >= 0) throw duplicateColumnName(names[repeated]);

    const merges = (view ? view.view.algorithm !== 'TEMPTABLE' : this.merges) && canMerge(resolved, nullable);
    const joined = merges
      ? this.merge(resolved, view?.database, alias)
      : this.addSource({ kind: 'derived', query: resolved, streamed: false }, view?.database, alias, names);
    const [range] = joined.ranges;
    range.view = view;
    if (merges && view) {
      for (const source of range.sources) source.view = view.name;
      const inner = scopes[0].ranges;
      const { checkOption } = view.view;
      const below = inner.flatMap(({ filters }) => filters);
      const own = joined.conditions.filter((condition) => !below.includes(condition));
      range.filters = joined.conditions.slice();
      range.checks = checkOption === 'CASCADED' ? range.filters : inner.flatMap(({ checks }) => checks);
      if (checkOption === 'LOCAL') range.checks.push(...own);
    }
    return joined;
  }

  private merge(block: Block, database: string | undefined, alias: string): Joined {
    const sources = sourcesIn(block.nest);
    for (const source of sources) {
      source.block = this.scope.block;
      if (isStored(source)) source.origin.lock ??= this.lock;
    }
    this.inheritedOrder = block.orderBy.map(({ value, descending }) => ({ expr: unwrap(value), descending }));
    const columns = block.outputs.map(({ name, value }) => ({ name, expr: unwrap(value) }));
    this.scope.block.unused.push(
      ...block.unused,
      ...columns.map(({ expr }) => expr).filter((expr) => !(expr instanceof SourceColumn)),
    );
    return joinedOf(block.nest, namedRange({ database, alias, sources }, columns));
  }

  addSource(origin: Origin, database: string | undefined, alias: string, names: string[]): Joined {
    const { block, resolution } = this.scope;
    const source = new Source(block, origin, database, alias, names, resolution.allocate(names.length));
    return joinedOf({ members: [source], conditions: [] }, rangeOf(source));
  }

  private *resolveJoin(join: Join, nullable: boolean): Steps<Joined> {
    const left = yield* this.resolveTables(join.left, nullable || join.type === 'right');
    const right = yield* this.resolveTables(join.right, nullable || join.type === 'left');
    const [first, second] = join.type === 'right' ? [right, left] : [left, right];
    const ranges = [...left.ranges, ...right.ranges];
    const { fields, conditions } = join.using
      ? joinOnCommonColumns(first.fields, second.fields, join.using)
      : { fields: [...left.fields, ...right.fields], conditions: [] };
    if (join.on) {
      const { resolution, block, parent } = this.scope;
      const scope = Object.assign(new Scope(resolution, block, parent), { ranges, fields, clause: 'on clause' });
      for (const condition of yield* resolveCondition(join.on, scope)) conditions.push(condition);
    }
    const inner = { members: second.members, conditions: [...second.conditions, ...conditions] };
    if (join.type === 'inner' || join.type === 'straight') {
      if (join.type === 'straight') for (const member of second.members) member.after.push(...sourcesIn(first));
      const members = [...first.members, ...inner.members];
      return { ranges, fields, members, conditions: [...first.conditions, ...inner.conditions] };
    }
    const preserved = sourcesIn(first);
    const read = conditions.flatMap((condition) => sourcesReadBy(condition, this.scope.block));
    const needed = preserved.filter((source) => read.includes(source));
    const outer = { kind: 'outer' as const, ...inner, after: needed.length > 0 ? needed : preserved };
    return { ranges, fields, members: [...first.members, outer], conditions: first.conditions };
  }
}

function namedRange(
  { database, alias, sources }: Pick<TableRange, 'database' | 'alias' | 'sources'>,
  columns: { name: string; expr: Expr }[],
): TableRange {
  const range: TableRange = { database, alias, sources, view: undefined, fields: [], filters: [], checks: [] };
  range.fields = columns.map(({ name, expr }) => ({ name, key: name.toLowerCase(), expr, range }));
  return range;
}

export function rangeOf(source: Source): TableRange {
  const { database, alias, columns } = source;
  return namedRange(
    { database, alias, sources: [source] },
    columns.map((expr) => ({ name: expr.name, expr })),
  );
}

function joinedOf({ members, conditions }: Nest, range: TableRange): Joined {
  return { members, conditions, ranges: [range], fields: range.fields };
}

function checkHints(hints: IndexHint[], indexes: readonly { name: string }[], alias: string): void {
  const uses = (action: IndexHint['action']): boolean => hints.some((hint) => hint.action === action);
  if (uses('USE') && uses('FORCE')) throw wrongUsage('USE INDEX', 'FORCE INDEX');
  const unknown = hints.flatMap((hint) => hint.indexes).find((name) => positionOf(indexes, name) < 0);
  if (unknown !== undefined) throw unknownIndex(unknown, alias);
}

/** Whether reading a query's tables directly gives what reading its result would. */
export function canMerge(query: ResolvedQuery, nullable: boolean): query is Block {
  if (query.kind !== 'block' || !query.plain || query.id === null || query.nest.members.length === 0) return false;
  const exprs = query.outputs.map(({ value }) => unwrap(value));
  // An outer join must turn even a constant into NULL, and it clears only columns.
  if (nullable) return exprs.every((expr) => expr instanceof SourceColumn);
  if (subqueriesIn(exprs).some((inner) => outerReferences(inner).length > 0)) return false;
  return exprs.every((expr) => sizeOf(expr) <= MAX_MERGED_NODES && !isVolatile(expr, false));
}

function sizeOf(expr: Expr): number {
  return childrenOf(expr).reduce((size, child) => size + sizeOf(child), 1);
}

/** The common columns come first, once each, and are those of the side whose rows all survive. */
function joinOnCommonColumns(
  first: Field[],
  second: Field[],
  using: string[] | 'natural',
): { fields: Field[]; conditions: Expr[] } {
  const only = (fields: Field[], name: string): Field => {
    const matches = fields.filter(({ key }) => key === name.toLowerCase());
    if (matches.length === 0) throw unknownColumn(name, 'from clause');
    if (matches.length > 1) throw ambiguousColumn(name, 'from clause');
    return matches[0];
  };
  const shared = (field: Field): boolean => second.some(({ key }) => key === field.key);
  const names = using === 'natural' ? first.filter(shared).map(({ name }) => name) : using;
  const partners = new Map(names.map((name) => [only(first, name), only(second, name)]));
  const common = first.filter((field) => partners.has(field));
  const hidden = new Set([...partners].flat());
  return {
    fields: [...common, ...[...first, ...second].filter((field) => !hidden.has(field))],
    conditions: [...partners].map(([a, b]) => ({ kind: 'comparison', operator: '=', left: a.expr, right: b.expr })),
  };
}
