// Defining foreign keys, and what they forbid.
import { areComparable, indexStartingWith } from '../../catalog/key-indexes';
import { foreignKeySchemaOf, foreignKeysWhere, usableIndexes } from '../../catalog/stored-objects';
import type { SqlError } from '../../common/errors';
import { encodeFileName, type QualifiedName, qualifiedNameOf, storedNameOf } from '../../schema/file-names';
import { nextGeneratedName } from '../../schema/generated-names';
import { type StoredDefinition, storedDefinitionOf } from '../../schema/stored-definition';
import { type ForeignKeySchema, positionOf, type TableSchema } from '../../schema/table-schema';
import type { SessionContext } from '../session/session-context';
import type { ForeignKeyDefinition } from '../syntax/ddl-ast';
import { wrongIndexName } from './definition-errors';
import { cannotAddForeignKey, unevenForeignKey } from './errors';
import { checkName } from './rules';
import { isSameTable } from './targets';

/** A key of another table that refers to this one. */
export interface Reference {
  child: QualifiedName;
  key: ForeignKeySchema;
}

export const parentOf = (key: ForeignKeySchema): QualifiedName => ({
  database: key.parentDatabase,
  name: key.parentTable,
});

export function referencesTo({ catalog }: SessionContext, table: QualifiedName): Reference[] {
  return foreignKeysWhere(catalog.dictionary.foreignKeys.values(), 'parent', storedNameOf(table))
    .map((key) => ({ child: qualifiedNameOf(key.child), key: foreignKeySchemaOf(key) }))
    .filter(({ child }) => !isSameTable(child, table));
}

function storedDefinitionNamed({ catalog }: SessionContext, name: QualifiedName): StoredDefinition | undefined {
  const table = catalog.dictionary.tables.get(storedNameOf(name));
  return table && { columns: table.columns, indexes: usableIndexes(table) };
}

/** Why the parent's columns cannot serve the key, if they cannot. */
function mismatchOf(
  { columns, parentColumns, parentTable }: ForeignKeySchema,
  child: StoredDefinition,
  parent: StoredDefinition,
): string | undefined {
  if (!indexStartingWith(parent, parentColumns))
    return `no index of '${parentTable}' begins with (${parentColumns.join(', ')})`;
  const columnOf = ({ columns: all }: StoredDefinition, name: string): StoredDefinition['columns'][number] =>
    all[positionOf(all, name)];
  const odd = columns.findIndex(
    (name, at) => !areComparable(columnOf(child, name), columnOf(parent, parentColumns[at])),
  );
  return odd < 0 ? undefined : `'${columns[odd]}' and '${parentColumns[odd]}' differ in type, sign or collation`;
}

/** How each kind of fault is reported. An ALTER TABLE that works in place has numbers of its own for them. */
export type FaultWording = (fault: 'index' | 'option' | 'name', key: ForeignKeySchema, reason: string) => SqlError;

export function addForeignKeys(
  context: SessionContext,
  table: QualifiedName,
  schema: TableSchema,
  added: readonly ForeignKeyDefinition[],
  wording?: FaultWording,
): TableSchema {
  const own = storedDefinitionOf(schema);
  const keys = [...schema.foreignKeys];
  const word: FaultWording = wording ?? ((_fault, _key, reason) => cannotAddForeignKey(reason));
  const spelling = ({ columns }: StoredDefinition, name: string): string =>
    columns[positionOf(columns, name)]?.name ?? name;
  for (const { name: given, columns, parent: parentName, parentColumns, onDelete, onUpdate } of added) {
    if (parentColumns.length === 0) throw cannotAddForeignKey("it names none of its parent's columns");
    if (parentColumns.length !== columns.length) throw unevenForeignKey(given);
    const name = given ?? nextGeneratedName(table.name, 'ibfk', keys);
    checkName(name, wrongIndexName);
    const target = { database: parentName.database ?? table.database, name: parentName.name };
    const parent = isSameTable(target, table) ? own : storedDefinitionNamed(context, target);
    const key: ForeignKeySchema = {
      name,
      columns: columns.map((column) => spelling(own, column)),
      parentDatabase: target.database,
      parentTable: target.name,
      parentColumns: parentColumns.map((column) => (parent ? spelling(parent, column) : column)),
      onDelete: onDelete === 'SET DEFAULT' ? 'RESTRICT' : onDelete,
      onUpdate: onUpdate === 'SET DEFAULT' ? 'RESTRICT' : onUpdate,
    };
    if (!parent && context.variables.foreignKeyChecks)
      throw cannotAddForeignKey(`the table '${target.database}.${target.name}' does not exist`);
    if (parent === own && key.columns.join() === key.parentColumns.join())
      throw word('index', key, 'its columns refer to themselves');
    const mismatch = parent && mismatchOf(key, own, parent);
    if (mismatch) throw word(indexStartingWith(parent, parentColumns) ? 'option' : 'index', key, mismatch);
    if ([onDelete, onUpdate].includes('SET DEFAULT')) throw word('option', key, 'InnoDB has no SET DEFAULT');
    const required = columns.find((column) => !schema.columns[positionOf(schema.columns, column)].nullable);
    if (required && [onDelete, onUpdate].includes('SET NULL'))
      throw word('option', key, `'${required}' is NOT NULL, so it cannot be SET NULL`);
    const id = `${encodeFileName(table.database)}/${name}`;
    const holder = context.catalog.dictionary.foreignKeys.get(id)?.child;
    if (wording && holder !== undefined && holder !== storedNameOf(table)) throw wording('name', key, '');
    keys.push(key);
  }
  return { ...schema, foreignKeys: keys };
}

/** Why a table may not take a name to which keys already refer, if it may not. */
export function conflictWithReferences(
  context: SessionContext,
  table: QualifiedName,
  definition: StoredDefinition,
): string | undefined {
  for (const { child, key } of referencesTo(context, table)) {
    const childDefinition = storedDefinitionNamed(context, child);
    const mismatch = childDefinition && mismatchOf(key, childDefinition, definition);
    if (mismatch) return `the key '${key.name}' of '${child.name}' refers to this table, but ${mismatch}`;
  }
  return undefined;
}
