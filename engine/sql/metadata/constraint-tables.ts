// information_schema's tables about keys and checks.
import { indexStartingWith } from '../../catalog/key-indexes';
import { usableIndexes } from '../../catalog/stored-objects';
import { storedNameOf } from '../../schema/file-names';
import type { CheckSchema, ForeignKeySchema } from '../../schema/table-schema';
import type { StatementContext } from '../context';
import { TABLE_NAME_FIELDS } from './column-tables';
import { type Listed, relationTable } from './relations';
import { type Fields, longText, signed, text } from './schema-table';

interface Constraint {
  table: Listed;
  name: string;
  type: 'PRIMARY KEY' | 'UNIQUE' | 'FOREIGN KEY' | 'CHECK';
  columns: string[];
  key?: ForeignKeySchema;
  check?: CheckSchema;
}

function constraints(table: Listed): Constraint[] {
  if (!table.schema) return [];
  const { columns, indexes, foreignKeys, checks } = table.schema;
  const keys = indexes
    .filter(({ kind }) => kind === 'primary' || kind === 'unique')
    .map(({ name, kind, parts }): Constraint => ({
      table,
      name,
      type: kind === 'primary' ? 'PRIMARY KEY' : 'UNIQUE',
      columns: parts.map(({ column }) => columns[column].name),
    }));
  return [
    ...keys,
    ...foreignKeys.map((key): Constraint => ({
      table,
      name: key.name,
      type: 'FOREIGN KEY',
      columns: key.columns,
      key,
    })),
    ...checks.map((check): Constraint => ({ table, name: check.name, type: 'CHECK', columns: [], check })),
  ];
}

const ofType = (wanted: Constraint['type']) => (table: Listed) =>
  constraints(table).filter(({ type }) => type === wanted);

function parentIndexName({ key }: Constraint, { catalog }: StatementContext): string | undefined {
  const parent =
    key && catalog.dictionary.tables.get(storedNameOf({ database: key.parentDatabase, name: key.parentTable }));
  return (
    parent && indexStartingWith({ columns: parent.columns, indexes: usableIndexes(parent) }, key.parentColumns)?.name
  );
}

const NAME_FIELDS: Fields<Constraint> = {
  CONSTRAINT_CATALOG: text('def'),
  CONSTRAINT_SCHEMA: text(({ table }) => table.database),
  CONSTRAINT_NAME: text(({ name }) => name),
};
const { TABLE_SCHEMA, TABLE_NAME } = TABLE_NAME_FIELDS;

export const CONSTRAINT_TABLES = {
  TABLE_CONSTRAINTS: relationTable(constraints, {
    ...NAME_FIELDS,
    TABLE_SCHEMA,
    TABLE_NAME,
    CONSTRAINT_TYPE: text(({ type }) => type),
  }),
  KEY_COLUMN_USAGE: relationTable(
    (table: Listed) =>
      constraints(table).flatMap((constraint) => constraint.columns.map((_, at) => ({ ...constraint, at }))),
    {
      ...NAME_FIELDS,
      ...TABLE_NAME_FIELDS,
      COLUMN_NAME: text(({ columns, at }) => columns[at]),
      ORDINAL_POSITION: signed(({ at }) => at + 1),
      POSITION_IN_UNIQUE_CONSTRAINT: signed(({ key, at }) => key && at + 1),
      REFERENCED_TABLE_SCHEMA: text(({ key }) => key?.parentDatabase),
      REFERENCED_TABLE_NAME: text(({ key }) => key?.parentTable),
      REFERENCED_COLUMN_NAME: text(({ key, at }) => key?.parentColumns[at]),
    },
  ),
  REFERENTIAL_CONSTRAINTS: relationTable(ofType('FOREIGN KEY'), {
    ...NAME_FIELDS,
    UNIQUE_CONSTRAINT_CATALOG: text('def'),
    UNIQUE_CONSTRAINT_SCHEMA: text(({ key }) => key?.parentDatabase),
    UNIQUE_CONSTRAINT_NAME: text(parentIndexName),
    MATCH_OPTION: text('NONE'),
    UPDATE_RULE: text(({ key }) => key?.onUpdate),
    DELETE_RULE: text(({ key }) => key?.onDelete),
    TABLE_NAME,
    REFERENCED_TABLE_NAME: text(({ key }) => key?.parentTable),
  }),
  CHECK_CONSTRAINTS: relationTable(ofType('CHECK'), {
    ...NAME_FIELDS,
    CHECK_CLAUSE: longText(({ check }) => check?.expression),
  }),
};
