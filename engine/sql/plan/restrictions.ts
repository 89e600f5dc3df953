// What a condition says about single columns, in the form that an index can use. A restriction may admit more rows
// than its condition, never fewer: every row found is still tested.
import { codecFor } from '../../values/codec';
import { BIGINT, type ColumnType, hasMembers, isIntegerKind, isText } from '../../values/column-type';
import type { Present, Value } from '../../values/value';
import type { StatementContext } from '../context';
import type { Compiled, Lists, Row } from '../expression/compiled';
import { keyConverter } from '../expression/index-key';
import type { ComparisonOperator, Expr, InValues } from '../syntax/ast';
import { literalOf } from '../syntax/value-lists';
import { MIRRORED, NEGATED } from '../syntax/walk';
import { likeBounds } from './like-bounds';
import { PIECE, shapeOf } from './long-restrictions';
import { isSubquery, type Source, SourceColumn, type StoredSource, type Subquery } from './model';
import { isVolatile, outerReferences, slotsReadBy, sourcesReadBy } from './references';

/** `NOT IN` becomes the gaps between its values, which stops paying beyond a short list. */
export const MAX_EXCLUDED_VALUES = 64;
const LONG_LIST = 8;

/** Values of one type; undefined if they are too many to look up one by one. */
export interface Members {
  item: Compiled;
  values(): Value[] | undefined;
}

/** Lets long work pause. Whoever calls `tick` is called again afterwards, and must have kept its place. */
export interface Pacer {
  /** Counts executions. A place kept from an earlier one means nothing. */
  readonly number: number;
  tick(rows: number): void;
}

/** What choosing a plan needs of the running statement. */
export interface Planning {
  readonly context: StatementContext;
  readonly row: Row;
  readonly execution: Pacer;
  readonly variablesChange: boolean;
  readonly lists: Lists;
  compile(expr: Expr): Compiled;
  /** The results of an uncorrelated IN subquery. */
  membersOf(subquery: Subquery): Members;
}

/** The stored value of the column that is nearest to an operand, and how it compares with the operand. */
export interface StoredBound {
  field: Buffer;
  order: number;
}

/** A restriction of one column by something that does not depend on the column's table. */
interface Leaf {
  column: number;
  /** The sources that must have been read first. */
  needs: Source[];
  /** Its value is the same throughout an execution, and so can be looked at while planning. */
  constant: boolean;
}

export interface Comparison extends Leaf {
  kind: 'comparison';
  operator: Exclude<ComparisonOperator, '<>'>;
  operand?: Expr;
  /** Null if the operand is NULL. */
  bound(row: Row): StoredBound | null;
}

export interface Compound {
  kind: 'all' | 'any';
  parts: Restriction[];
}

/** As `any`, but its alternatives are made only when they are wanted, since each takes much memory. */
export interface Listed {
  kind: 'list';
  /** One alternative of each shape. */
  parts: Restriction[];
  length: number;
  at(position: number): Restriction;
  /** Each alternative is one value of the same column. */
  ofValues: boolean;
}

export type Restriction =
  | Compound
  | Comparison
  | Listed
  | (Leaf & { kind: 'not-null' })
  /** Restrictions that are known only once an operand has been evaluated; undefined if there are none. */
  | (Leaf & { kind: 'deferred'; expand(row: Row): Restriction | undefined });

export class RestrictionFinder {
  /** Once true it stays so, since the alternatives of a list must come out as they did at first. */
  private expands = false;

  constructor(
    private readonly source: StoredSource,
    private readonly planning: Planning,
    /** Whether an IN subquery may be run ahead to supply keys. */
    private readonly expandsSubqueries: () => boolean,
  ) {}

  /** The restriction that holds wherever the condition is true, or with `negated` false. */
  find(expr: Expr, negated = false): Restriction | undefined {
    switch (expr.kind) {
      case 'logical':
        if (expr.operator === 'XOR') return undefined;
        return this.each((expr.operator === 'AND') !== negated ? 'all' : 'any', expr.operands, (part) =>
          this.find(part, negated),
        );
      case 'unary':
        return expr.operator === 'NOT' ? this.find(expr.operand, !negated) : undefined;
      case 'comparison':
        if (!negated) return this.compare(expr.left, expr.operator, expr.right);
        return expr.operator === '<=>' ? undefined : this.compare(expr.left, NEGATED[expr.operator], expr.right);
      case 'between': {
        const { operand, low, high } = expr;
        if (!this.comparesAlike(operand, [low, high])) return undefined;
        return expr.negated === negated
          ? combine('all', [this.compare(operand, '>=', low), this.compare(operand, '<=', high)])
          : combine('any', [this.compare(operand, '<', low), this.compare(operand, '>', high)]);
      }
      case 'in': {
        const { operand, list } = expr;
        const listed = expr.negated === negated && this.integerList(operand, list);
        if (listed) return listed;
        if (expr.negated === negated) return this.each('any', list, (item) => this.compare(operand, '=', item));
        if (list.length > MAX_EXCLUDED_VALUES) return undefined;
        return combine(
          'all',
          list.map((item) => this.compare(operand, '<>', item)),
        );
      }
      case 'in-values':
        return expr.negated === negated ? this.valueList(expr) : undefined;
      case 'is':
        return expr.test === 'NULL' ? this.nullTest(expr.operand, expr.negated === negated) : undefined;
      case 'like':
        return expr.negated === negated && !expr.escape ? this.like(expr.operand, expr.pattern) : undefined;
      default:
        return isSubquery(expr) && !negated ? this.membership(expr) : undefined;
    }
  }

  private each<T>(
    kind: Compound['kind'],
    items: readonly T[],
    find: (item: T) => Restriction | undefined,
  ): Restriction | undefined {
    const { lists } = this.planning;
    const purpose = `restrict ${this.source.columns[0].slot} ${kind}`;
    if (items.length <= PIECE) return combine(kind, lists.map(items, find, purpose));
    // Of a long AND, the parts after so many of one shape are left to the row test.
    const most = kind === 'all' ? MAX_EXCLUDED_VALUES : 1;
    const { parts, counts, at } = lists.gather(
      items,
      () => ({
        parts: [] as Restriction[],
        counts: new Map<string | undefined, number>(),
        at: (position: number) => find(items[position])!,
      }),
      ({ parts, counts }, item) => {
        if (kind === 'any' && counts.has(undefined)) return;
        const part = find(item);
        const shape = part && shapeOf(part);
        const count = counts.get(shape) ?? 0;
        counts.set(shape, count + 1);
        if (part && count < most) parts.push(part);
      },
      purpose,
    );
    if (kind === 'all') return combine(kind, parts);
    if (counts.has(undefined)) return undefined;
    return { kind: 'list', parts, length: items.length, at, ofValues: false };
  }

  private isIndexed(expr: Expr): expr is SourceColumn {
    if (!(expr instanceof SourceColumn) || expr.source !== this.source) return false;
    return this.source.origin.open.schema.indexes.some(({ parts }) =>
      parts.some(({ column }) => column === expr.position),
    );
  }

  private typeOf(column: SourceColumn): ColumnType {
    return this.source.origin.open.schema.columns[column.position].type;
  }

  /** BETWEEN compares all three operands in one type, so a bound that the index cannot serve spoils the other. */
  private comparesAlike(operand: Expr, bounds: Expr[]): boolean {
    if (!this.isIndexed(operand)) return true;
    const { planning } = this;
    return bounds.every((bound) => keyConverter(this.typeOf(operand), planning.compile(bound), planning.context));
  }

  private leaf(column: SourceColumn, operand: Expr): Leaf | undefined {
    const needs = sourcesReadBy(operand, this.source.block);
    if (needs.includes(this.source) || isVolatile(operand, this.planning.variablesChange)) return undefined;
    return { column: column.position, needs, constant: slotsReadBy([operand]).size === 0 };
  }

  private encoder(column: SourceColumn): (value: Present) => Buffer {
    const { redundant } = this.source.origin.open;
    return codecFor(this.typeOf(column), { redundant, session: this.planning.context }).encode;
  }

  private boundFinder(
    column: SourceColumn,
    operand: Compiled,
    equality: boolean,
  ): ((value: Value) => StoredBound | null) | undefined {
    const convert = keyConverter(this.typeOf(column), operand, this.planning.context, equality);
    if (!convert) return undefined;
    const encode = this.encoder(column);
    return (value) => {
      const nearest = convert(value);
      return nearest && { field: encode(nearest.value), order: nearest.order };
    };
  }

  private compare(left: Expr, operator: ComparisonOperator, right: Expr): Restriction | undefined {
    if (left.kind === 'row' && right.kind === 'row' && operator === '=') {
      return combine(
        'all',
        left.items.map((item, at) => this.compare(item, '=', right.items[at])),
      );
    }
    if (!this.isIndexed(left)) return this.isIndexed(right) ? this.compare(right, MIRRORED[operator], left) : undefined;
    if (operator === '<>') return combine('any', [this.compare(left, '<', right), this.compare(left, '>', right)]);
    const leaf = this.leaf(left, right);
    if (!leaf) return undefined;
    const operand = this.planning.compile(right);
    const boundOf = this.boundFinder(left, operand, operator === '=');
    return (
      boundOf && {
        kind: 'comparison',
        ...leaf,
        operator,
        operand: right,
        bound: (row) => boundOf(operand.evaluate(row)),
      }
    );
  }

  private nullTest(column: Expr, isNull: boolean): Restriction | undefined {
    if (!this.isIndexed(column)) return undefined;
    if (!isNull && !this.source.origin.open.schema.columns[column.position].nullable) return undefined;
    const leaf = { column: column.position, needs: [], constant: true };
    return isNull ? { kind: 'comparison', ...leaf, operator: '<=>', bound: () => null } : { kind: 'not-null', ...leaf };
  }

  private like(column: Expr, pattern: Expr): Restriction | undefined {
    if (!this.isIndexed(column)) return undefined;
    const leaf = this.leaf(column, pattern);
    const boundsOf = likeBounds(this.typeOf(column), this.planning.compile(pattern), this.planning.context);
    if (!leaf?.constant || !boundsOf) return undefined;
    const encode = this.encoder(column);
    const side = (operator: '>=' | '<', value: Present | undefined): Restriction | undefined => {
      if (value === undefined) return undefined;
      return { kind: 'comparison', ...leaf, operator, bound: () => ({ field: encode(value), order: 0 }) };
    };
    const expand = (row: Row): Restriction | undefined => {
      const bounds = boundsOf(row);
      return bounds && combine('all', [side('>=', bounds.low), side('<', bounds.high)]);
    };
    return { kind: 'deferred', ...leaf, expand };
  }

  private membership(subquery: Subquery): Restriction | undefined {
    if (subquery.kind !== 'quantified' || subquery.operator !== '=' || subquery.all) {
      return undefined;
    }
    const { left, resolved } = subquery;
    if (!this.isIndexed(left) || outerReferences(resolved).length > 0) return undefined;
    if (isVolatile(subquery, this.planning.variablesChange) || !(this.expands ||= this.expandsSubqueries()))
      return undefined;
    const members = this.planning.membersOf(subquery);
    const listOf = this.oneOf(left, members.item);
    const expand = (): Restriction | undefined => {
      const values = members.values();
      return values && listOf!(values);
    };
    return listOf && { kind: 'deferred', column: left.position, needs: [], constant: true, expand };
  }

  /** A long list of ids needs no expression compiled for each. */
  private integerList(column: Expr, list: Expr[]): Restriction | undefined {
    if (list.length < LONG_LIST || !this.isIndexed(column) || !isIntegerKind(this.typeOf(column).kind))
      return undefined;
    const values = this.planning.lists.map(list, safeIntegerOf, 'integers');
    if (values.includes(null)) return undefined;
    return this.oneOf(column, { type: BIGINT, nullable: false, evaluate: () => null })?.(values);
  }

  private valueList(expr: InValues): Restriction | undefined {
    const { operand, values } = expr;
    if (!this.isIndexed(operand)) return undefined;
    const type = this.typeOf(operand);
    const typical = this.planning.compile(literalOf(values[0]));
    const alike =
      typeof values[0] === 'number'
        ? isIntegerKind(type.kind)
        : isText(type) && !hasMembers(type) && isText(typical.type);
    if (alike) return this.oneOf(operand, typical)?.(values);
    return this.each('any', values, (value) => this.compare(operand, '=', literalOf(value)));
  }

  /** Makes lists of values of the item's type. */
  private oneOf(column: SourceColumn, item: Compiled): ((values: readonly Value[]) => Listed) | undefined {
    const boundOf = this.boundFinder(column, item, true);
    if (!boundOf) return undefined;
    const needs: Source[] = [];
    const equal = (value: Value): Restriction => ({
      kind: 'comparison',
      column: column.position,
      needs,
      constant: true,
      operator: '=',
      bound: () => boundOf(value),
    });
    return (values) => ({
      kind: 'list',
      parts: [equal(null)],
      length: values.length,
      at: (position) => equal(values[position]),
      ofValues: true,
    });
  }
}

function safeIntegerOf(expr: Expr): number | null {
  const value = expr.kind === 'number' && expr.form === 'integer' ? Number(expr.text) : NaN;
  return Number.isSafeInteger(value) ? value : null;
}

/** An undefined part restricts nothing. */
export function combine(kind: 'all' | 'any', candidates: (Restriction | undefined)[]): Restriction | undefined {
  const parts = candidates.filter((part) => part !== undefined);
  if (parts.length === 0 || (kind === 'any' && parts.length < candidates.length)) return undefined;
  return parts.length === 1 ? parts[0] : { kind, parts };
}

/** What remains of a restriction when only some of its leaves can be used. */
export function prune(restriction: Restriction, usable: (leaf: Leaf) => boolean): Restriction | undefined {
  if (!('parts' in restriction)) return usable(restriction) ? restriction : undefined;
  const parts: Restriction[] = [];
  for (const part of restriction.parts) {
    const kept = prune(part, usable);
    if (kept) parts.push(kept);
    else if (restriction.kind !== 'all') return undefined;
  }
  if (restriction.kind === 'list')
    return { ...restriction, parts, at: (position) => prune(restriction.at(position), usable)! };
  return parts.length > 1 ? { kind: restriction.kind, parts } : parts[0];
}

/** Whether every way to meet the restriction says something about the column. */
export function restricts(restriction: Restriction, column: number): boolean {
  if (!('parts' in restriction)) return restriction.column === column;
  const test = (part: Restriction): boolean => restricts(part, column);
  return restriction.kind === 'all' ? restriction.parts.some(test) : restriction.parts.every(test);
}

/** The comparisons of a restriction that has nothing else, joined by AND alone. */
export function conjunctionOf(restriction: Restriction): Comparison[] | undefined {
  if (restriction.kind === 'comparison') return [restriction];
  if (restriction.kind !== 'all') return undefined;
  const parts = restriction.parts.map(conjunctionOf);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
