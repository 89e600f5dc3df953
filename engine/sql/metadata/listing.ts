import type { Steps } from '../../common/steps';
import { SYSTEM_COLLATION, varchar } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import { filterRows } from '../execute/evaluate';
import type { ResultColumn, ResultSink } from '../result';
import type { Expr } from '../syntax/ast';
import type { SchemaFilter } from '../syntax/show-schema-ast';

export interface Listing {
  columns: ResultColumn[];
  rows: Value[][];
}

export const textColumns = (...names: string[]): ResultColumn[] =>
  names.map((name) => ({ name, type: varchar(1024, SYSTEM_COLLATION), nullable: false }));

function conditionOf(filter: SchemaFilter, { name }: ResultColumn): Expr {
  if ('where' in filter) return filter.where;
  return {
    kind: 'like',
    operand: { kind: 'column', database: undefined, table: undefined, name },
    pattern: { kind: 'string', value: filter.like, charset: undefined },
    escape: undefined,
    negated: false,
  };
}

/** Sends the result of a SHOW statement, through its LIKE or WHERE. */
export function* sendListing(
  { columns, rows }: Listing,
  filter: SchemaFilter | undefined,
  context: StatementContext,
  sink: ResultSink,
): Steps {
  const kept = filter ? yield* filterRows(columns, rows, conditionOf(filter, columns[0]), context) : rows;
  sink.columns(columns);
  for (const row of kept) {
    const behind = sink.row(row);
    if (behind) yield behind;
  }
}
