import { clusteringKey, sameName } from '../../schema/table-schema';
import { isIntegerKind } from '../../values/column-type';
import type { StatementContext } from '../context';
import { Pace } from '../pace';
import type { ColumnReference, Expr, SelectItem } from '../syntax/ast';
import { ambiguousColumn, illegalReference, unknownColumn } from './errors';
import { Block, Computed, isSlotted, isStored, type Slotted, type Source, SourceColumn } from './model';
import { type OpenedView, OpenRelations } from './open-relations';
import { hasAggregateOf, sameExpr } from './references';

/** What resolving one statement shares between its queries. */
export class Resolution {
  readonly relations: OpenRelations;
  readonly pace = new Pace();
  slotCount = 0;
  assignsVariables = false;
  /** A parameter stands where a literal's value could have changed how it is compared. */
  needsLiterals = false;
  /** The statement says IGNORE. */
  ignoresErrors = false;
  /** The statement changes rows, so the derived tables of its subqueries must be copies, not merged. */
  changesRows = false;
  /** Stands for `VALUES(column)` while ON DUPLICATE KEY UPDATE is resolved. */
  insertedValueOf: ((column: ColumnReference) => Expr | undefined) | undefined;
  /** The views being resolved, outermost first. */
  readonly views: OpenedView[] = [];
  /** What each `*` of the statement's own text stood for. */
  readonly stars = new Map<SelectItem, Field[]>();
  private blockCount = 0;

  constructor(readonly context: StatementContext) {
    this.relations = new OpenRelations(context, this.pace);
  }

  /** Returns the first of so many new slots. */
  allocate(count = 1): number {
    this.slotCount += count;
    return this.slotCount - count;
  }

  newBlock(): Block {
    return new Block(++this.blockCount);
  }
}

/** A table, view or derived table, under the name by which a query knows it. */
export interface TableRange {
  database: string | undefined;
  alias: string;
  fields: Field[];
  /** Several if it is a merged join. */
  sources: Source[];
  view?: OpenedView;
  /** The conjuncts of a merged view and the views below it, and those of them that CHECK OPTION enforces. */
  filters: Expr[];
  checks: Expr[];
}

export interface Field {
  name: string;
  /** The name in lower case. */
  key: string;
  expr: Expr;
  range: TableRange;
}

/** An entry of the select list. */
export interface Item {
  name: string;
  expr: Expr;
  /** Set if it merely names a field. */
  field: Field | undefined;
}

/** Spelt as error messages name them. */
export type Clause = 'field list' | 'on clause' | 'where clause' | 'group statement' | 'having clause' | 'order clause';

/** The names that an expression can see. */
export class Scope {
  ranges: TableRange[] = [];
  /** What a bare name or `*` can mean: USING and NATURAL leave one of each pair of common columns. */
  fields: Field[] = [];
  items: Item[] = [];
  groupedFields: Field[] = [];
  /** Aliases of the select list, known before their expressions are. */
  aliases: string[] = [];
  clause: Clause = 'field list';
  /** Whether this is a SELECT; the clauses of a change allow no aggregates. */
  selects = false;
  /** True among the VALUES of an INSERT. */
  hiddenFromSubqueries = false;
  insideAggregate = false;
  /** How many aggregates of subqueries are being resolved. */
  aggregatingSubqueries = 0;

  constructor(
    readonly resolution: Resolution,
    readonly block: Block,
    readonly parent?: Scope,
  ) {}

  get allowsAggregates(): boolean {
    const { clause } = this;
    return this.selects && (clause === 'field list' || clause === 'having clause' || clause === 'order clause');
  }

  /** Gives a value its place in this query's rows, unless it has one. */
  slot(expr: Expr, name: string, stage: Computed['stage']): Slotted {
    if (isSlotted(expr) && expr.block === this.block) return expr;
    const computed = new Computed(this.block, expr, name, stage, this.resolution.allocate());
    this.block.computed.push(computed);
    return computed;
  }

  /** What a name means here or in an enclosing query. */
  lookUp(reference: ColumnReference): Expr {
    const found = this.findOutwards(reference, false);
    if (!found) throw unknownColumn(referenceText(reference), this.clause);
    return found;
  }

  /** Searches the tables of this query alone. */
  findField(reference: ColumnReference): Field | undefined {
    const key = reference.name.toLowerCase();
    const candidates =
      reference.table === undefined
        ? this.fields
        : this.ranges.flatMap((range) => (isNamedBy(range, reference) ? range.fields : []));
    let found: Field | undefined;
    for (const field of candidates) {
      if (field.key !== key) continue;
      if (found) throw ambiguousColumn(referenceText(reference), this.clause);
      found = field;
    }
    return found ?? (key === '_rowid' ? candidates.find(isIntegerKey) : undefined);
  }

  /** Searches the select list: by the names of its results, and failing that by the columns that it renames. */
  findItem(reference: ColumnReference): Item | undefined {
    const named = reference.table === undefined ? this.items.filter(({ name }) => sameName(name, reference.name)) : [];
    const matches =
      named.length > 0 ? named : this.items.filter(({ field }) => field && fieldMatches(field, reference));
    // An expression ends the search; only columns can make a name ambiguous.
    const computed = matches.findIndex(({ field }) => !field);
    const columns = computed < 0 ? matches : matches.slice(0, computed);
    if (columns.some(({ expr }) => !sameExpr(expr, columns[0].expr))) {
      throw ambiguousColumn(referenceText(reference), this.clause);
    }
    return matches[Math.max(computed, 0)];
  }

  private findOutwards(reference: ColumnReference, fromSubquery: boolean): Expr | undefined {
    return this.findHere(reference, fromSubquery) ?? this.parent?.findOutwards(reference, true);
  }

  private findHere(reference: ColumnReference, fromSubquery: boolean): Expr | undefined {
    const { clause } = this;
    if (fromSubquery && this.hiddenFromSubqueries) return undefined;
    if (clause === 'having clause' && !this.insideAggregate) {
      const grouped = this.groupedFields.filter((field) => fieldMatches(field, reference));
      if (grouped.some(({ expr }) => expr !== grouped[0].expr)) throw ambiguousColumn(reference.name, clause);
      const visible = grouped[0]?.expr ?? this.findItem(reference)?.expr;
      // A subquery may see other columns if there is no GROUP BY, or if it aggregates them: `HAVING (SELECT MAX(t.a))`.
      const seesTables = fromSubquery && (this.aggregatingSubqueries > 0 || this.block.groupBy.length === 0);
      return visible ?? (seesTables ? this.findField(reference)?.expr : undefined);
    }
    const field = this.findField(reference);
    if (field || clause === 'where clause' || clause === 'on clause') return field?.expr;
    if (clause === 'field list' && !fromSubquery) return undefined;
    const item = this.findItem(reference);
    if (item && fromSubquery && clause === 'field list' && hasAggregateOf(this.block, item.expr)) {
      throw illegalReference(reference.name, 'reference to group function');
    }
    if (!item && reference.table === undefined && this.aliases.some((alias) => sameName(alias, reference.name))) {
      throw illegalReference(reference.name, 'forward reference in item list');
    }
    return item?.expr;
  }
}

export function isNamedBy(range: TableRange, name: Pick<ColumnReference, 'database' | 'table'>): boolean {
  if (range.database === 'information_schema') {
    return sameName(range.alias, name.table ?? '') && sameName(range.database, name.database ?? range.database);
  }
  return (
    range.alias === name.table && (name.database === undefined || (range.database ?? name.database) === name.database)
  );
}

/** `_rowid` names a clustered key that is one integer. */
function isIntegerKey({ expr }: Field): boolean {
  if (!(expr instanceof SourceColumn) || !isStored(expr.source)) return false;
  const { schema } = expr.source.origin.open;
  const parts = clusteringKey(schema)?.parts;
  return (
    parts?.length === 1 && parts[0].column === expr.position && isIntegerKind(schema.columns[expr.position].type.kind)
  );
}

function fieldMatches(field: Field, reference: ColumnReference): boolean {
  return sameName(field.name, reference.name) && (reference.table === undefined || isNamedBy(field.range, reference));
}

export function referenceText({ database, table, name }: ColumnReference): string {
  return [database, table, name].filter((part) => part !== undefined).join('.');
}
