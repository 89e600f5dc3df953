import type { Steps } from '../../common/steps';
import { quoteName } from '../../schema/quote-name';
import { positionOf } from '../../schema/table-schema';
import type { StatementContext } from '../context';
import { duplicateColumnName } from '../plan/errors';
import { isStored, type ResolvedQuery } from '../plan/model';
import { blocksWithin, expressionsOf } from '../plan/references';
import { resolveQuery } from '../plan/resolve-query';
import { canMerge } from '../plan/resolve-tables';
import { type Field, Resolution } from '../plan/scope';
import type { ResultColumn } from '../result';
import type { Query, Select } from '../syntax/ast';
import { containsExpr } from '../syntax/walk';
import { Compiler } from './compiler';
import { viewColumnCount, viewHasInto, viewHasTemporaryTable, viewHasVariable } from './errors';
import { resultColumns } from './query-plan';

const MAX_NAME_LENGTH = 64;
const VARIABLE_KINDS = ['parameter', 'user-variable', 'system-variable', 'assign'];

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
  const resolved = resolveQuery(query, resolution, { use: 'statement' });
  if (view) checkViewable(resolved, resolution);
  const described = resultColumns(resolved, new Compiler(resolution, [], 'select').query(resolved));
  const columns = view ? nameViewColumns(described, query, view.names) : described;
  const mergeable = canMerge(resolved, false);
  const members = mergeable ? resolved.nest.members : [];
  return {
    columns,
    expandedText: view ? expand(query, text, view, columns, resolution) : text,
    mergeable,
    updatable:
      members.every(({ kind }) => kind === 'source') &&
      members.some((member) => member.kind === 'source' && isStored(member)),
  };
}

function checkViewable(query: ResolvedQuery, { relations }: Resolution): void {
  const exprs = blocksWithin(query).flatMap(expressionsOf);
  if (exprs.some((expr) => containsExpr(expr, ({ kind }) => VARIABLE_KINDS.includes(kind)))) throw viewHasVariable();
  for (const [, relation] of relations.written) {
    if (relation.kind === 'table' && relation.open.temporary) throw viewHasTemporaryTable(relation.open.name);
  }
}

const firstSelect = (query: Query): Select => (query.kind === 'select' ? query : firstSelect(query.parts[0]));

function nameViewColumns(columns: ResultColumn[], query: Query, names: string[] | undefined): ResultColumn[] {
  if (names && names.length !== columns.length) throw viewColumnCount();
  const given = firstSelect(query).items.flatMap((item) =>
    item.kind === 'expression' && item.alias !== undefined ? item.alias : [],
  );
  const named: ResultColumn[] = [];
  for (const [at, column] of columns.entries()) {
    let name = names?.[at] ?? column.name;
    const invented = !names && !column.origin && !given.includes(name);
    if (invented && (name === '' || name.length > MAX_NAME_LENGTH || name.endsWith(' '))) name = `Name_exp_${at + 1}`;
    for (let attempt = 0, base = name; positionOf(named, name) >= 0; attempt++) {
      if (!invented) throw duplicateColumnName(name);
      name = `My_exp_${attempt > 0 ? `${attempt}_` : ''}${base}`.slice(0, MAX_NAME_LENGTH);
    }
    named.push({ ...column, name });
  }
  return named;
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
