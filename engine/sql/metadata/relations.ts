// Tables and views, as the listings describe them.
import type { OpenTable } from '../../catalog/open-table';
import { SqlError } from '../../common/errors';
import { runNow, type Steps } from '../../common/steps';
import type { QualifiedName } from '../../schema/file-names';
import { quoteName } from '../../schema/quote-name';
import type { ColumnSchema, TableSchema, ViewSchema } from '../../schema/table-schema';
import type { Relation, StatementContext, SystemTable } from '../context';
import { columnFromQuery } from '../ddl/query-columns';
import { describeQuery } from '../execute/describe-query';
import type { ResultColumn } from '../result';
import { unknownTable } from '../session/errors';
import type { TableName } from '../syntax/ast';
import { parseQueryText } from '../syntax/parser';
import { columnsOf, type Fields, type Hints, rowOf } from './schema-table';

export type Listed = QualifiedName & {
  /** Of a stored table; `open` is missing, and `problem` says why, if we cannot use it. */
  schema?: TableSchema;
  open?: OpenTable;
  problem?: string;
  view?: ViewSchema;
  systemColumns?: readonly ResultColumn[];
};

export const systemDatabases = ({ systemTables }: StatementContext): string[] => [
  ...new Set(systemTables.map(({ database }) => database)),
];

/** A directory that MySQL wrote has files for performance_schema, which our own tables of that name hide. */
export function allDatabases(context: StatementContext): string[] {
  const [first, ...others] = systemDatabases(context);
  return [first, ...[...new Set([...others, ...context.catalog.databaseNames()])].sort()];
}

/** Runs what may fail because of one table's state, so that a listing of all tables still goes on. */
export function attempt<Result>(work: () => Result): Result | SqlError {
  try {
    return work();
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
}

export function listedOf(relation: Relation): Listed {
  if (relation.kind === 'table') return { ...relation.open, open: relation.open };
  const { database, name } = relation;
  return relation.kind === 'view'
    ? { database, name, view: relation.view }
    : { database, name, systemColumns: relation.table.columns };
}

/** Looks a name up without a lock, and past temporary tables. */
function find({ catalog, systemTables }: StatementContext, { database, name }: QualifiedName): Relation {
  const system = systemTables.find(
    (table) => table.database === database.toLowerCase() && table.name.toLowerCase() === name.toLowerCase(),
  );
  if (system) return { kind: 'system', ...system };
  const open = catalog.openTable(database, name);
  const view = open ? undefined : catalog.view(database, name);
  if (!open && !view) throw unknownTable(database, name);
  return open ? { kind: 'table', open } : { kind: 'view', database, name, view: view! };
}

export function describeByName(context: StatementContext, name: QualifiedName): Listed {
  const relation = attempt(() => find(context, name));
  if (!(relation instanceof SqlError)) return listedOf(relation);
  const schema = attempt(() => context.catalog.schemaOf(name));
  return { ...name, problem: relation.message, schema: schema instanceof SqlError ? undefined : schema };
}

export function namesIn(context: StatementContext, database: string): string[] {
  const system = context.systemTables.filter((table) => table.database === database);
  return system.length > 0 ? system.map(({ name }) => name).sort() : context.catalog.files.names(database);
}

function namesWanted(context: StatementContext, hints: Hints): QualifiedName[] {
  const system = systemDatabases(context);
  const wanted = (hint: string | undefined, name: string, database: string): boolean =>
    hint === undefined || hint === name || (system.includes(database) && hint.toLowerCase() === name.toLowerCase());
  return allDatabases(context)
    .filter((database) => wanted(hints?.get('TABLE_SCHEMA') ?? hints?.get('CONSTRAINT_SCHEMA'), database, database))
    .flatMap((database) =>
      namesIn(context, database)
        .filter((name) => wanted(hints?.get('TABLE_NAME'), name, database))
        .map((name) => ({ database, name })),
    );
}

/** Whether a name that was listed before a pause still stands for something. */
export const stillExists = (context: StatementContext, name: QualifiedName): boolean =>
  context.catalog.files.has(name) || systemDatabases(context).includes(name.database);

/** A system table with some rows for each table or view. Those of one are made at one moment, as in MySQL. */
export function relationTable<Item>(
  itemsOf: (table: Listed, context: StatementContext) => Item[],
  fields: Fields<Item>,
): SystemTable {
  return {
    columns: columnsOf(fields),
    *rows(context, hints) {
      for (const name of namesWanted(context, hints)) {
        if (!stillExists(context, name)) continue;
        yield* itemsOf(describeByName(context, name), context).map((item) => rowOf(fields, item, context));
        yield null;
      }
    },
  };
}

/** Plans the view without running it. That takes no time, so it needs no locks. */
export function columnsOfView(context: StatementContext, { database, name }: QualifiedName): ResultColumn[] {
  const unlocked: StatementContext = Object.create(context);
  // eslint-disable-next-line require-yield
  unlocked.openRelation = function* (table: TableName): Steps<Relation> {
    return find(context, { database: table.database ?? database, name: table.name });
  };
  const text = `SELECT * FROM ${quoteName(database)}.${quoteName(name)}`;
  return runNow(describeQuery(parseQueryText(text), text, unlocked)).columns;
}

export function columnsOfListed(context: StatementContext, listed: Listed): ColumnSchema[] {
  if (listed.schema) return listed.schema.columns;
  const columns = listed.view ? columnsOfView(context, listed) : (listed.systemColumns ?? []);
  return columns.map((column) => columnFromQuery(context, column));
}
