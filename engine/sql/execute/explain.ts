import type { Steps } from '../../common/steps';
import { makeType, SYSTEM_COLLATION, UNSIGNED_BIGINT, varchar } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { Plan, StatementContext } from '../context';
import type { Condition, IndexAccess } from '../plan/access';
import type { Access, JoinPlan, TableStep } from '../plan/join-plan';
import { keptShare } from '../plan/join-cost';
import { type Block, type ResolvedQuery, type Source, SourceColumn } from '../plan/model';
import { derivedQueriesOf, expressionsOf, outerReferences, subqueriesIn } from '../plan/references';
import type { ResolvedChange } from '../plan/resolve-change';
import type { ResolvedInsert } from '../plan/resolve-insert';
import { referenceText } from '../plan/scope';
import { NO_CHANGE, type ResultColumn, type ResultSink, type StatementResult } from '../result';
import type { Expr } from '../syntax/ast';
import type { Compiler } from './compiler';
import type { JoinBuilder } from './join-builder';
import { type MultiTableChange, SingleTableChange } from './update-delete';

const text = (length: number): ResultColumn['type'] => varchar(length, SYSTEM_COLLATION);
const TYPES = {
  id: UNSIGNED_BIGINT,
  select_type: text(19),
  table: text(64),
  partitions: text(255),
  type: text(10),
  possible_keys: text(4096),
  key: text(64),
  key_len: text(4096),
  ref: text(1024),
  rows: UNSIGNED_BIGINT,
  filtered: makeType('double', { length: 4, scale: 2 }),
  Extra: text(255),
};
const COLUMNS: ResultColumn[] = Object.entries(TYPES).map(([name, type]) => ({ name, type, nullable: true }));

type Line = Partial<Record<keyof typeof TYPES, Value>>;

export type Explained =
  | { kind: 'query'; query: ResolvedQuery }
  | { kind: 'insert'; command: string; insert: ResolvedInsert }
  | { kind: 'change'; command: string; change: ResolvedChange; plan: SingleTableChange | MultiTableChange };

/** EXPLAIN: the plan that would run now, in MySQL's columns and words. */
export class ExplainPlan implements Plan {
  readonly columns = COLUMNS;

  constructor(
    private readonly compiler: Compiler,
    private readonly explained: Explained,
  ) {
    if (explained.kind === 'query') compiler.query(explained.query);
  }

  *run(_context: StatementContext, parameters: readonly Value[], sink: ResultSink): Steps<StatementResult> {
    const { execution } = this.compiler;
    execution.begin(parameters);
    try {
      const lines = yield* execution.complete(() => this.statement());
      sink.columns(COLUMNS);
      for (const line of lines) {
        const behind = sink.row(COLUMNS.map(({ name }) => line[name as keyof Line] ?? null));
        if (behind) yield behind;
      }
      return NO_CHANGE;
    } finally {
      execution.end();
    }
  }

  private statement(): Line[] {
    const { explained } = this;
    if (explained.kind === 'query') return this.outermost(explained.query);
    if (explained.kind === 'insert') {
      const { source, target } = explained.insert;
      const line = { id: 1, select_type: explained.command, table: target.range.alias, type: 'ALL' };
      if (Array.isArray(source)) return [line, ...this.subqueries(source.flat())];
      return 'count' in source ? [line] : [line, ...this.outermost(source)];
    }
    const { command, change, plan } = explained;
    const single = plan instanceof SingleTableChange ? plan.rows.plan() : undefined;
    const lines =
      plan instanceof SingleTableChange
        ? this.join(
            plan.rows.join,
            single!.join,
            { no: [], 'in-order': ['Using temporary'], sorted: ['Using filesort'] }[single!.collects],
          )
        : this.join(plan.join, plan.plan(), []);
    const nested = this.nested(change.block);
    const typeOf = ({ table }: Line): string =>
      change.targets.some(({ source }) => source.alias === table) ? command : nested.length > 0 ? 'PRIMARY' : 'SIMPLE';
    return [...lines.map((line) => ({ ...line, id: 1, select_type: typeOf(line) })), ...nested];
  }

  private outermost(query: ResolvedQuery): Line[] {
    const lines = this.query(query, 'PRIMARY');
    return lines.every(({ select_type }) => select_type === 'PRIMARY')
      ? lines.map((line) => ({ ...line, select_type: 'SIMPLE' }))
      : lines;
  }

  private query(query: ResolvedQuery, role: string, sorts = false): Line[] {
    if (query.kind === 'union') {
      const dependent = role.startsWith('DEPENDENT') ? 'DEPENDENT ' : '';
      const lines = query.parts.flatMap((part, at) => this.query(part, at === 0 ? role : `${dependent}UNION`));
      const Extra = sorts ? 'Using temporary; Using filesort' : 'Using temporary';
      const result = {
        select_type: 'UNION RESULT',
        table: `<union${query.parts.map(idOf).join(',')}>`,
        type: 'ALL',
        Extra,
      };
      return query.distinctParts > 0 || sorts ? [...lines, result] : lines;
    }
    if (query.id === null) return this.query(derivedQueriesOf(query)[0], role, query.orderBy.length > 0);
    const compiled = this.compiler.block(query);
    const { join, extremes, grouping, sortKeys } = compiled.plan();
    const notes = [
      ...(grouping === 'hashed' || query.distinct ? ['Using temporary'] : []),
      ...(grouping === 'sorted' || sortKeys.length > 0 ? ['Using filesort'] : []),
    ];
    const lines: Line[] = extremes
      ? [{ Extra: 'Select tables optimized away' }]
      : this.join(compiled.join, join, notes);
    if (lines.length === 0) lines.push({ Extra: 'No tables used' });
    return [...lines.map((line) => ({ ...line, id: query.id, select_type: role })), ...this.nested(query)];
  }

  private nested(block: Block): Line[] {
    return [
      ...derivedQueriesOf(block).flatMap((query) => this.query(query, 'DERIVED')),
      ...this.subqueries(expressionsOf(block)),
    ];
  }

  private subqueries(exprs: Expr[]): Line[] {
    return subqueriesIn(exprs).flatMap((query) =>
      this.query(query, outerReferences(query).length > 0 ? 'DEPENDENT SUBQUERY' : 'SUBQUERY'),
    );
  }

  /** `notes` go on the first line. */
  private join(builder: JoinBuilder, plan: JoinPlan, notes: string[]): Line[] {
    return tableSteps(plan).map((step, at) => {
      const { access, conditions, buffered } = step;
      const stored = access.kind === 'index';
      const pushed = stored ? builder.pushedConditions(access, conditions) : [];
      const byRange = builder.searchesByRange && access.served.length > 0 && access.kind === 'index';
      const method = byRange ? 'range' : access.method;
      const settled = method === 'range' || access.kind === 'union' ? [] : access.served;
      const extra = [
        access.kind === 'union' && `Using union(${keyColumns(access).key})`,
        pushed.length > 0 && 'Using index condition',
        conditions.some((condition) => !pushed.includes(condition) && !settled.includes(condition)) && 'Using where',
        stored && access.key.covering && access.method !== 'ALL' && isIndexOnly(access, builder) && 'Using index',
        buffered && 'Using join buffer (Block Nested Loop)',
        ...(at === 0 ? notes : []),
      ].filter(Boolean);
      const rows = Math.max(1, Math.round(access.estimate().rows));
      return {
        table: tableName(access.source),
        type: method,
        possible_keys:
          builder.planner
            .chooserOf(access.source)
            ?.possibleKeys()
            .map(({ name }) => name)
            .join(',') || null,
        ...keyColumns(access),
        rows,
        filtered: Math.round(10_000 * keptShare(step, rows)) / 100,
        Extra: extra.join('; ') || null,
      };
    });
  }
}

const idOf = (query: ResolvedQuery): number =>
  query.kind === 'union' ? idOf(query.parts[0]) : (query.id ?? idOf(derivedQueriesOf(query)[0]));

const tableName = ({ origin, alias }: Source): string =>
  origin.kind === 'derived' ? `<derived${idOf(origin.query)}>` : alias;

/** The tables in the order of reading; what is tested after an outer join counts as tested at its last table. */
function tableSteps({ steps }: JoinPlan): TableStep[] {
  return steps.flatMap((step) => {
    if (step.kind === 'table') return step;
    const inner = tableSteps(step.inner);
    const last = inner.pop()!;
    const conditions: Condition[] = [...last.conditions, ...step.conditions];
    return [...inner, { ...last, conditions, buffered: last.buffered || step.buffered }];
  });
}

/** The clustered index holds every column, but counts as covering only if its key does. */
function isIndexOnly({ key, source }: IndexAccess, builder: JoinBuilder): boolean {
  return !key.index.clustered || builder.columnsOf(source).every(({ position }) => key.sortColumns.includes(position));
}

const operandText = (operand: Expr | undefined, constant: boolean): string =>
  constant ? 'const' : operand instanceof SourceColumn ? referenceText(operand) : 'func';

function keyColumns(access: Access): Line {
  if (access.method === 'ALL') return {};
  if (access.kind === 'union') {
    const branches = access.branches.map((branch) => keyColumns(branch.access));
    return { key: branches.map(({ key }) => key).join(','), key_len: branches.map(({ key_len }) => key_len).join(',') };
  }
  if (access.kind === 'held')
    return { key: '<auto_key0>', ref: access.keys.map(({ outer }) => operandText(outer, false)).join(',') };
  const { key, source, equalities, ranges } = access;
  const { columns } = source.origin.open.schema;
  const count = equalities.length || ranges?.usedFieldCount() || key.index.definition.fields.length;
  const length = key.index.layout.fields
    .slice(0, count)
    .reduce((sum, { column, prefixLength, definition, nullable }) => {
      const varies = columns[column].type.kind === 'varchar' || columns[column].type.kind.endsWith('text');
      return sum + (prefixLength || definition.length) + Number(nullable) + (varies ? 2 : 0);
    }, 0);
  return {
    key: key.name,
    key_len: String(length),
    ref: equalities.map(({ operand, constant }) => operandText(operand, constant)).join(',') || null,
  };
}
