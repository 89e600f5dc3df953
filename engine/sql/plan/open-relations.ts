import { SqlError } from '../../common/errors';
import { PAUSE, type Steps } from '../../common/steps';
import type { Relation, StatementContext, TableAccess } from '../context';
import type { Pace } from '../pace';
import type { Expr, NamedTable, Query, TableExpression } from '../syntax/ast';
import { queriesTooDeep } from '../syntax/errors';
import { parseLongQuery } from '../syntax/parser';
import { findExprs } from '../syntax/walk';
import { invalidView, recursiveView } from './errors';

const NO_SUCH_TABLE = 1146;
/** The work of opening what a query names, apart from its expressions. */
const QUERY_TERMS = 4;
const MAX_VIEW_DEPTH = 64;
/** Views that each use the previous one twice would otherwise expand without end. */
const MAX_OPENED_NAMES = 20_000;

export type OpenedView = Relation & { kind: 'view'; query: Query };
export type Opened = Exclude<Relation, { kind: 'view' }> | OpenedView;

/** Locks and looks up every table that a statement names. Only this part of planning can wait. */
export class OpenRelations {
  private readonly opened = new Map<NamedTable, Opened>();
  /** Those in the statement's own text, as against that of its views. */
  readonly written: [NamedTable, Relation][] = [];
  /** The views being expanded, outermost first. */
  private readonly views: OpenedView[] = [];

  constructor(
    private readonly context: StatementContext,
    private readonly pace: Pace,
  ) {}

  get(table: NamedTable): Opened {
    return this.opened.get(table)!;
  }

  *openQuery(query: Query, access: TableAccess = 'read'): Steps {
    if (this.pace.isDue(QUERY_TERMS)) yield PAUSE;
    const exprs = query.orderBy.map(({ expr }) => expr);
    if (query.kind === 'union') for (const part of query.parts) yield* this.openQuery(part);
    else {
      if (query.from) yield* this.openTables(query.from, query.lock === 'exclusive' ? 'write' : access);
      for (const item of query.items) if (item.kind === 'expression') exprs.push(item.expr);
      for (const { expr } of query.groupBy) exprs.push(expr);
    }
    yield* this.openExpressions(query.kind === 'union' ? exprs : [...exprs, query.where, query.having]);
  }

  *openExpressions(exprs: readonly (Expr | undefined)[]): Steps {
    for (const { query } of yield* findExprs(exprs, (expr) => 'query' in expr, this.pace)) yield* this.openQuery(query);
  }

  *openTables(tables: TableExpression, access: TableAccess): Steps {
    if (tables.kind === 'derived') yield* this.openQuery(tables.query);
    else if (tables.kind === 'table') yield* this.openTable(tables, access);
    else {
      yield* this.openTables(tables.left, access);
      yield* this.openTables(tables.right, access);
      yield* this.openExpressions([tables.on]);
    }
  }

  private *openTable(table: NamedTable, access: TableAccess): Steps {
    if (this.opened.size > MAX_OPENED_NAMES || this.views.length > MAX_VIEW_DEPTH) throw queriesTooDeep();
    const database = table.name.database ?? this.views.at(-1)?.database;
    const relation = yield* this.context.openRelation(
      { database, name: table.name.name },
      access,
      this.views.length > 0,
    );
    if (this.views.length === 0) this.written.push([table, relation]);
    if (relation.kind !== 'view') {
      this.opened.set(table, relation);
      return;
    }
    const name = `${relation.database}.${relation.name}`;
    if (this.views.some((view) => `${view.database}.${view.name}` === name)) throw recursiveView(name);
    const view = { ...relation, query: yield* parseLongQuery(relation.view.query) };
    this.opened.set(table, view);
    this.views.push(view);
    try {
      yield* this.openQuery(view.query, access);
    } catch (error) {
      throw error instanceof SqlError && error.errno === NO_SUCH_TABLE ? invalidView(name) : error;
    }
    this.views.pop();
  }
}
