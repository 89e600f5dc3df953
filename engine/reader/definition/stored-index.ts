import { layOutIndex } from '../../dictionary/index-layout';
import { type ColumnDefinition, type IndexDefinition, TableFlag } from '../../dictionary/table-definition';
import { isStored } from '../../schema/stored-definition';
import type { ColumnSchema } from '../../schema/table-schema';
import { charsetOf } from '../../values/collation';
import { BINARY_COLLATION, makeType } from '../../values/column-type';
import { maxByteLength, storedTypeOf } from '../../values/stored-type';
import type { IndexDescription, TableDescription } from './description';
import { type StoredField, storedField, type StoredIndex } from './index-decoder';

/** The bounding rectangle that a spatial index holds in place of the shape: four doubles. */
const RECTANGLE = { fixedLength: 0, nullable: false, long: true };

const PACKED_BYTES = makeType('longtext', { collation: BINARY_COLLATION });

/** A value of one of MariaDB's COMPRESSED columns starts with a byte that says how it is packed. */
const headerSizeOf = (column: ColumnSchema): number => Number(column.storedAs === 'compressed');

function storedColumn(column: ColumnSchema): ColumnDefinition {
  const stored = storedTypeOf(column.type, column.nullable);
  return { name: column.name, ...stored, length: stored.length + headerSizeOf(column) };
}

/** Where an index's tree is, and its record format: what the file says rather than the definition. */
export type TreeFacts = Pick<StoredIndex, 'id' | 'rootPage' | 'compact'>;

/** The fields that an index's records have, if the description is right. */
export function storedIndexOf(table: TableDescription, index: IndexDescription, tree: TreeFacts): StoredIndex {
  const { columns, history } = table;
  const keyOf = (of: IndexDescription): Pick<IndexDefinition, 'clustered' | 'unique' | 'fields'> => ({
    clustered: of === table.indexes[0],
    unique: of.kind === 'primary' || of.kind === 'unique',
    fields: of.parts.map(({ column, prefixLength }) => ({
      column,
      prefixLength: prefixLength * charsetOf(columns[column].type).maxBytes,
    })),
  });
  const key = keyOf(index);
  const layout = layOutIndex(
    {
      flags: tree.compact ? TableFlag.COMPACT : 0,
      columns: columns.map(storedColumn),
      indexes: [keyOf(table.indexes[0])],
    },
    key,
  );

  const inRecord = layout.fields.filter(
    ({ column }) => !key.clustered || !columns[column] || isStored(columns[column]),
  );
  const keyParts = [...index.parts, ...table.indexes[0].parts];
  const fields = inRecord.map((field, at): StoredField => {
    const { name } = field.definition;
    const column = columns[field.column];
    if (!column) return storedField(name, field);
    if (index.kind === 'spatial' && at === 0) return storedField(name, RECTANGLE);
    const { added = 0, dropped = Infinity, absentValue } = key.clustered ? (history[field.column] ?? {}) : {};
    const declaredDefault = column.default.kind === 'constant' ? column.default.stored : null;
    return storedField(name, field, {
      type: column.storedAs === 'compressed' ? PACKED_BYTES : column.type,
      column: field.prefixLength > 0 ? -1 : field.column,
      descending: at < layout.keyFieldCount && !!keyParts.find((part) => part.column === field.column)?.descending,
      maxLength: field.prefixLength || maxByteLength(column.type) + headerSizeOf(column),
      added,
      dropped,
      absentValue: absentValue === undefined ? declaredDefault : absentValue,
    });
  });
  const common = { ...tree, name: index.name, clustered: key.clustered };
  if (!key.clustered) return { ...common, fields, keyFieldCount: index.kind === 'spatial' ? 1 : fields.length };

  const rest = fields.splice(layout.keyFieldCount + 2);
  const placeOf = ({ column }: StoredField): number => history[column]?.position ?? column;
  fields.push(...rest.sort((a, b) => placeOf(a) - placeOf(b)));
  const firstVersion = columns.filter((column, at) => isStored(column) && !history[at]?.added);
  const addedWithoutVersion = firstVersion.length - (table.originalColumnCount ?? firstVersion.length);
  const originalFieldCount = fields.filter(({ added }) => added === 0).length - addedWithoutVersion;
  return { ...common, fields, keyFieldCount: layout.keyFieldCount, originalFieldCount };
}
