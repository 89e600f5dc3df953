import type { OpenTable } from '../../catalog/open-table';
import type { Steps } from '../../common/steps';
import { quoteName } from '../../schema/quote-name';
import { positionOf } from '../../schema/table-schema';
import type { StatementContext } from '../context';
import { wrongColumnName } from '../ddl/definition-errors';
import { duplicateColumnName } from '../plan/errors';
import { type Block, isStored, type ResolvedQuery, sourcesIn } from '../plan/model';
import { blocksWithin, expressionsOf, subqueriesIn } from '../plan/references';
import { resolveQuery } from '../plan/resolve-query';
import { canMerge } from '../plan/resolve-tables';
import { type Field, Resolution } from '../plan/scope';
import type { ResultColumn } from '../result';
import type { Expr, Query, Select } from '../syntax/ast';
import { findExprs } from '../syntax/walk';
import { Compiler } from './compiler';
import { viewColumnCount, viewHasInto, viewHasTemporaryTable, viewHasVariable } from './errors';
import { resultColumns } from './query-plan';

const MAX_NAME_LENGTH = 64;
const VARIABLE_KINDS = ['parameter', 'user-variable', 'system-variable', 'assign'];
const isVariable = (expr: Expr): expr is Expr => VARIABLE_KINDS.includes(expr.kind);

export interface ViewRequest {
  database: string;
  /** The column list of CREATE VIEW. */
  names?: string[];
  /** Where the query lies in the statement's text. */
  start: number;
  end: number;
}

export interface QueryDescription {
  columns: ResultColumn[];
  /** For a view: text that keeps its meaning when tables gain columns or another database is current. */
  expandedText: string;
  mergeable: boolean;
  updatable: boolean;
}

/** Checks a query and tells what it would give, without running it. `text` is the statement that it was parsed from. */
export function* describeQuery(
  query: Query,
  text: string,
  context: StatementContext,
  view?: ViewRequest,
): Steps<QueryDescription> {
  if (view && query.into) throw viewHasInto();
  const resolution = new Resolution(context);
  yield* resolution.relations.openQuery(query);
  const resolved = yield* resolveQuery(query, resolution, { use: 'statement' });
  if (view) yield* checkViewable(resolved, resolution);
  const compiler = new Compiler(resolution, [], 'select');
  const described = resultColumns(resolved, yield* compiler.inSteps(() => compiler.query(resolved)));
  const columns = view ? nameViewColumns(described, query, view.names, resolution) : described;
  const mergeable = canMerge(resolved, false);
  return {
    columns,
    expandedText: view ? expand(query, text, view, columns, resolution) : text,
    mergeable,
    updatable: mergeable && isUpdatable(resolved),
  };
}

/** It has no outer join, and no subquery reads a table that a change through it would write. */
function isUpdatable(block: Block): boolean {
  const tablesOf = ({ nest }: Block): OpenTable[] =>
    sourcesIn(nest)
      .filter(isStored)
      .map(({ origin }) => origin.open);
  const own = tablesOf(block);
  const read = subqueriesIn(block.nest.conditions).flatMap((query) => blocksWithin(query).flatMap(tablesOf));
  return (
    own.length > 0 &&
    block.nest.members.every(({ kind }) => kind === 'source') &&
    !read.some((table) => own.includes(table))
  );
}

function* checkViewable(query: ResolvedQuery, { relations, pace }: Resolution): Steps {
  const exprs = blocksWithin(query).flatMap((block) => expressionsOf(block));
  if ((yield* findExprs(exprs, isVariable, pace)).length > 0) throw viewHasVariable();
  for (const [, relation] of relations.written) {
    if (relation.kind === 'table' && relation.open.temporary) throw viewHasTemporaryTable(relation.open.name);
  }
}

const firstSelect = (query: Query): Select => (query.kind === 'select' ? query : firstSelect(query.parts[0]));

function nameViewColumns(
  columns: ResultColumn[],
  query: Query,
  names: string[] | undefined,
  { stars }: Resolution,
): ResultColumn[] {
  if (names && names.length !== columns.length) throw viewColumnCount();
  if (names) return checkDistinct(columns.map((column, at) => ({ ...column, name: names[at] })));
  const invented = firstSelect(query).items.flatMap((item) =>
    item.kind === 'star' ? stars.get(item)!.map(() => false) : item.alias === undefined && item.expr.kind !== 'column',
  );
  const named = columns.map((column, at) => {
    const unusable = column.name === '' || column.name.length > MAX_NAME_LENGTH || column.name.endsWith(' ');
    if (unusable && !invented[at]) throw wrongColumnName(column.name);
    return { ...column, name: unusable ? `Name_exp_${at + 1}` : column.name };
  });
  for (const [at, column] of named.entries()) {
    const earlier = positionOf(named, column.name);
    if (earlier === at || !(invented[at] || invented[earlier])) continue;
    const renamed = invented[at] ? column : named[earlier];
    let name = `My_exp_${renamed.name}`;
    for (let attempt = 1; positionOf(named.slice(0, at + 1), name) >= 0; attempt++)
      name = `My_exp_${attempt}_${renamed.name}`;
    renamed.name = name.slice(0, MAX_NAME_LENGTH);
  }
  return checkDistinct(named);
}

function checkDistinct(columns: ResultColumn[]): ResultColumn[] {
  const repeated = columns.find(({ name }, at) => positionOf(columns, name) < at);
  if (repeated) throw duplicateColumnName(repeated.name);
  return columns;
}

const fieldText = ({ range, name }: Field): string => `${quoteName(range.alias)}.${quoteName(name)}`;

/** Spells out every `*`, names every result, and says the database of tables that are not in the view's own. */
function expand(
  query: Query,
  text: string,
  view: ViewRequest,
  columns: ResultColumn[],
  { stars, relations, context }: Resolution,
): string {
  const edits: { start: number; end: number; text: string }[] = [];
  const { items } = firstSelect(query);
  let named = 0;
  const alias = (): string => ` AS ${quoteName(columns[named++].name)}`;
  for (const item of items) {
    if (item.kind === 'star')
      edits.push({
        ...item,
        text: stars
          .get(item)!
          .map((field) => fieldText(field) + alias())
          .join(', '),
      });
    else edits.push({ start: item.start + item.text.length, end: item.end, text: alias() });
  }
  for (const [item, fields] of stars)
    if (!items.includes(item)) edits.push({ ...item, text: fields.map(fieldText).join(', ') });
  for (const [{ name, start }] of context.database === view.database ? [] : relations.written) {
    if (name.database === undefined)
      edits.push({ start: start!, end: start!, text: `${quoteName(context.database!)}.` });
  }
  let expanded = text.slice(0, view.end);
  for (const edit of edits.sort((a, b) => b.start - a.start)) {
    expanded = `${expanded.slice(0, edit.start)}${edit.end > edit.start && !edit.text.startsWith(' ') ? ' ' : ''}${edit.text}${expanded.slice(edit.end)}`;
  }
  return expanded.slice(view.start);
}
