// What we can do with a table that MySQL wrote. Each answer names the feature that stands in the way.
import { TableFlag } from '../dictionary/table-definition';
import { storedDefinitionOf } from '../schema/stored-definition';
import { positionOf, type TableSchema } from '../schema/table-schema';
import { collationOf } from '../values/collation';
import { obstacleIn } from './loaded-tables';
import { type Dictionary, foreignKeysWhere, type StoredTable, TableFlag2, usableIndexes } from './stored-objects';

const hasFulltext = ({ flags2 }: StoredTable): boolean =>
  (flags2 & (TableFlag2.FULLTEXT | TableFlag2.FULLTEXT_ID)) !== 0;

export function whyUnreadable(
  { columns, indexes, options }: TableSchema,
  stored: StoredTable | undefined,
): string | undefined {
  if (options.engine !== 'InnoDB') return `the ${options.engine} storage engine`;
  if (options.partitionClause) return 'partitioned tables';
  if (options.encrypted) return 'encrypted tables';
  if (options.compression) return 'transparent page compression';
  if (indexes.some(({ kind }) => kind === 'fulltext') || (stored && hasFulltext(stored))) return 'FULLTEXT indexes';
  if (columns.some(({ generated }) => generated?.stored === false)) return 'generated columns';
  const unordered = columns.map(({ type }) => collationOf(type)).find(({ supported }) => !supported);
  if (unordered) return `the collation ${unordered.name}`;
  return stored && (stored.flags & TableFlag.DATA_DIRECTORY ? 'DATA DIRECTORY' : obstacleIn(stored));
}

export function whyUnwritable(
  { columns }: TableSchema,
  { name }: StoredTable,
  { tables, foreignKeys }: Dictionary,
): string | undefined {
  if (columns.some(({ generated }) => generated)) return 'generated columns';
  if (columns.some(({ type }) => type.kind === 'geometry')) return 'spatial types';
  for (const { child: childName, onDelete, onUpdate } of foreignKeysWhere(foreignKeys.values(), 'parent', name)) {
    const child = tables.get(childName);
    const changesChild = [onDelete, onUpdate].some((action) => action === 'CASCADE' || action === 'SET NULL');
    const obstacle =
      child && (obstacleIn(child) ?? (changesChild && hasFulltext(child) ? 'FULLTEXT indexes' : undefined));
    if (obstacle) return `${obstacle} in a table that refers to this one`;
  }
  return undefined;
}

/** Whether a .frm file describes the rows that the dictionary does. */
export function agree(schema: TableSchema, stored: StoredTable): boolean {
  const { columns, indexes } = storedDefinitionOf(schema);
  const present = usableIndexes(stored);
  return (
    columns.length === stored.columns.length &&
    columns.every(({ length }, at) => length === stored.columns[at].length) &&
    indexes.every(
      ({ name, fields }) => !fields.length || present[positionOf(present, name)]?.fields.length === fields.length,
    )
  );
}
