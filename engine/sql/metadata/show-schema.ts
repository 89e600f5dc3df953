// SHOW and DESCRIBE. Most are a table of information_schema under other headings.
import { notSupported, SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { type ColumnType, makeType, varchar } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { StatementContext, SystemTable } from '../context';
import { wrongObject } from '../ddl/errors';
import { NO_CHANGE, type ResultColumn, type ResultSink, type StatementResult } from '../result';
import { unknownDatabase } from '../session/errors';
import type { TableName } from '../syntax/ast';
import type { SchemaFilter, SchemaListing, SchemaShowStatement } from '../syntax/show-schema-ast';
import { COLUMN_FIELDS, columnItems, INDEX_FIELDS, partItems } from './column-tables';
import { type Listing, sendListing, textColumns } from './listing';
import { TABLE_FIELDS } from './relation-tables';
import {
  allDatabases,
  describeByName,
  type Listed,
  listedOf,
  namesIn,
  stillExists,
  systemDatabases,
} from './relations';
import { allRowsOf, columnsOf, type Fields, rowOf } from './schema-table';
import { FEATURE_TABLES } from './server-features';
import { type Creation, databaseCreation, tableCreation, viewCreation } from './show-create';

const UNSUPPORTED = notSupported('').errno;
/** Database and table names, which LIKE matches by their exact letters. utf8_bin. */
const EXACT_NAME = varchar(64, 83);

const CREATION_TEXT = makeType('longtext');
const SHORT_COLUMNS = {
  Field: 'COLUMN_NAME',
  Type: 'COLUMN_TYPE',
  Null: 'IS_NULLABLE',
  Key: 'COLUMN_KEY',
  Default: 'COLUMN_DEFAULT',
  Extra: 'EXTRA',
};
const { Field, Type, ...AFTER_TYPE } = SHORT_COLUMNS;
const FULL_COLUMNS = {
  Field,
  Type,
  Collation: 'COLLATION_NAME',
  ...AFTER_TYPE,
  Privileges: 'PRIVILEGES',
  Comment: 'COLUMN_COMMENT',
};

/** Each heading is its column's name in another case, unless it says which column it shows. */
function headings(list: string): Record<string, string> {
  const pairs = list.split(/\s+/).map((entry) => entry.split('='));
  return Object.fromEntries(pairs.map(([heading, column = heading.toUpperCase()]) => [heading, column]));
}

const INDEX_HEADINGS =
  headings(`Table=TABLE_NAME Non_unique Key_name=INDEX_NAME Seq_in_index Column_name Collation Cardinality Sub_part
  Packed Null=NULLABLE Index_type Comment Index_comment`);
const STATUS_HEADINGS =
  headings(`Name=TABLE_NAME Engine Version Row_format Rows=TABLE_ROWS Avg_row_length Data_length Max_data_length
  Index_length Data_free Auto_increment Create_time Update_time Check_time Collation=TABLE_COLLATION Checksum
  Create_options Comment=TABLE_COMMENT`);
const CREATION_CONTEXT = 'character_set_client,collation_connection,Database Collation';
const EMPTY_LISTINGS = {
  triggers: `Trigger,Event,Table,Statement,Timing,Created,sql_mode,Definer,${CREATION_CONTEXT}`,
  events: `Db,Name,Definer,Time zone,Type,Execute at,Interval value,Interval field,Starts,Ends,Status,Originator,${CREATION_CONTEXT}`,
  routines: `Db,Name,Type,Definer,Modified,Created,Security_type,Comment,${CREATION_CONTEXT}`,
};

const headed = <Item>(all: Fields<Item>, shown: Record<string, string>): Fields<Item> =>
  Object.fromEntries(Object.entries(shown).map(([heading, name]) => [heading, all[name]]));

function fromItems<Item>(
  context: StatementContext,
  all: Fields<Item>,
  shown: Record<string, string>,
  items: Item[],
): Listing {
  const fields = headed(all, shown);
  return { columns: columnsOf(fields), rows: items.map((item) => rowOf(fields, item, context)) };
}

function fromTable(context: StatementContext, table: SystemTable, shown: Record<string, string>): Listing {
  const positions = Object.values(shown).map((name) => table.columns.findIndex((column) => column.name === name));
  return {
    columns: Object.keys(shown).map((name, at) => ({ ...table.columns[positions[at]], name })),
    rows: allRowsOf(table, context).map((row) => positions.map((position) => row[position])),
  };
}

function fromCreation(creation: Creation): Listing {
  const typeOf = (name: string): ColumnType => (name.startsWith('Create') ? CREATION_TEXT : varchar(64));
  return {
    columns: Object.keys(creation).map((name) => ({ name, type: typeOf(name), nullable: false })),
    rows: [Object.values(creation)],
  };
}

function nameColumn(heading: string, filter: SchemaFilter | undefined): ResultColumn {
  return {
    name: filter && 'like' in filter ? `${heading} (${filter.like})` : heading,
    type: EXACT_NAME,
    nullable: false,
  };
}

function existingDatabase(context: StatementContext, given: string | undefined): string {
  const database = context.databaseOf({ database: given, name: '' });
  const system = systemDatabases(context).find((name) => name === database.toLowerCase());
  if (!system && !context.catalog.database(database)) throw unknownDatabase(database);
  return system ?? database;
}

/** A table that we cannot use can still be looked at. */
function* describe(context: StatementContext, table: TableName): Steps<Listed> {
  try {
    return listedOf(yield* context.openRelation(table, 'read'));
  } catch (error) {
    if (!(error instanceof SqlError) || error.errno !== UNSUPPORTED) throw error;
    return describeByName(context, { database: context.databaseOf(table), name: table.name });
  }
}

/** Makes a row for each table that is still there, with pauses. */
function rowsFor(
  context: StatementContext,
  database: string,
  names: string[],
  make: (name: string) => Value[],
): Steps<Value[][]> {
  return context.storage.slice.flatMap(names, (name) => (stillExists(context, { database, name }) ? [make(name)] : []));
}

function* listTables(
  context: StatementContext,
  database: string,
  full: boolean,
  filter: SchemaFilter | undefined,
): Steps<Listing> {
  const system = systemDatabases(context).includes(database);
  const typeOf = (name: string): string =>
    system ? 'SYSTEM VIEW' : context.catalog.files.kindOf({ database, name }) === 'view' ? 'VIEW' : 'BASE TABLE';
  return {
    columns: [nameColumn(`Tables_in_${database}`, filter), ...(full ? textColumns('Table_type') : [])],
    rows: yield* rowsFor(context, database, namesIn(context, database), (name) =>
      full ? [name, typeOf(name)] : [name],
    ),
  };
}

function* listStatus(context: StatementContext, database: string, filter: SchemaFilter | undefined): Steps<Listing> {
  // Dump tools ask for one table at a time, which must not cost a look at all the others.
  const exact =
    filter && 'like' in filter && !/(?<!\\)[%_]/.test(filter.like) ? filter.like.replace(/\\(.)/g, '$1') : undefined;
  const names = namesIn(context, database).filter((name) => exact === undefined || name === exact);
  const fields = headed(TABLE_FIELDS, STATUS_HEADINGS);
  const columns = columnsOf(fields);
  columns[0].type = EXACT_NAME;
  const make = (name: string): Value[] =>
    rowOf(fields, { table: describeByName(context, { database, name }) }, context);
  return { columns, rows: yield* rowsFor(context, database, names, make) };
}

function* listingFor(
  listing: SchemaListing,
  filter: SchemaFilter | undefined,
  context: StatementContext,
): Steps<Listing> {
  switch (listing.kind) {
    case 'databases':
      return { columns: [nameColumn('Database', filter)], rows: allDatabases(context).map((name) => [name]) };
    case 'tables':
      return yield* listTables(context, existingDatabase(context, listing.database), listing.full, filter);
    case 'table-status':
      return yield* listStatus(context, existingDatabase(context, listing.database), filter);
    case 'columns':
      return fromItems(
        context,
        COLUMN_FIELDS,
        listing.full ? FULL_COLUMNS : SHORT_COLUMNS,
        columnItems(context, yield* describe(context, listing.table)),
      );
    case 'indexes':
      return fromItems(context, INDEX_FIELDS, INDEX_HEADINGS, partItems(yield* describe(context, listing.table)));
    case 'create-table':
    case 'create-view': {
      const table = yield* describe(context, listing.table);
      if (!table.view && listing.kind === 'create-view') throw wrongObject(table, 'VIEW');
      return fromCreation(table.view ? viewCreation(context, table, table.view) : tableCreation(context, table));
    }
    case 'create-database':
      return fromCreation(databaseCreation(context, existingDatabase(context, listing.database), listing.ifNotExists));
    case 'collations':
      return fromTable(
        context,
        FEATURE_TABLES.COLLATIONS,
        headings(
          'Collation=COLLATION_NAME Charset=CHARACTER_SET_NAME Id Default=IS_DEFAULT Compiled=IS_COMPILED Sortlen',
        ),
      );
    case 'charsets':
      return fromTable(context, FEATURE_TABLES.CHARACTER_SETS, {
        ...headings('Charset=CHARACTER_SET_NAME Description'),
        'Default collation': 'DEFAULT_COLLATE_NAME',
        Maxlen: 'MAXLEN',
      });
    case 'engines':
      return fromTable(context, FEATURE_TABLES.ENGINES, headings('Engine Support Comment Transactions XA Savepoints'));
    default:
      if ('database' in listing) existingDatabase(context, listing.database);
      return { columns: textColumns(...EMPTY_LISTINGS[listing.kind].split(',')), rows: [] };
  }
}

export function* executeSchemaShow(
  { listing, filter }: SchemaShowStatement,
  context: StatementContext,
  sink: ResultSink,
): Steps<StatementResult> {
  yield* sendListing(yield* listingFor(listing, filter, context), filter, context, sink);
  return NO_CHANGE;
}
