// An `IndexInfo` from each of the two things that describe an index: InnoDB's dictionary, and the file reader.
import { CorruptionError } from '../../common/errors';
import type { IndexLayout } from '../../dictionary/index-layout';
import { KeyOrder } from '../../dictionary/key-order';
import type { ColumnDefinition } from '../../dictionary/table-definition';
import { RecordFields, recordShape } from '../../format/record';
import type { IndexDecoder, StoredField, StoredIndex } from '../../reader/definition/index-decoder';
import { qualifiedNameOf } from '../../schema/file-names';
import { collationById } from '../../values/collation';
import type { ColumnType } from '../../values/column-type';
import { MType, storedTypeOf } from '../../values/stored-type';
import { fieldInfo, rawField } from '../field-info';
import { type FieldInfo, type IndexInfo, type IndexLabel, located } from '../index-info';

/** `database.table` from the dictionary's `database/table`. */
export function tableLabel(storedName: string): string {
  if (!storedName.includes('/')) return storedName;
  const { database, name } = qualifiedNameOf(storedName);
  return `${database}.${name}`;
}

/** `types` has the SQL type of each column, where there are any. */
export function dictionaryIndex(label: IndexLabel, layout: IndexLayout, types: readonly ColumnType[] = []): IndexInfo {
  const options = { redundant: !layout.compact };
  const fields = layout.fields.map((field) => fieldInfo(field, field.definition, types[field.column] ?? null, options));
  const record = new RecordFields();
  return {
    ...label,
    fields,
    keyFieldCount: layout.keyFieldCount,
    checkable: { layout, order: new KeyOrder(layout) },
    locate: (page, origin) => located(record.parse(page, origin, layout), (at) => fields[at] ?? rawField(`#${at + 1}`)),
  };
}

function columnOf({ name, type, nullable, fixedLength: length }: StoredField): ColumnDefinition {
  const untyped = { mtype: length > 0 && length <= 8 ? MType.Sys : MType.Binary, prtype: 0, length };
  return { name, ...(type ? storedTypeOf(type, nullable) : untyped) };
}

function readerField(field: StoredField, redundant: boolean): FieldInfo {
  const { type, descending, absentValue } = field;
  return { ...fieldInfo(field, columnOf(field), type, { redundant, descending }), absentValue };
}

function checkableForm({ compact, fields, keyFieldCount, originalFieldCount }: StoredIndex): IndexInfo['checkable'] {
  const versioned = fields.some(({ added, dropped }) => added > 0 || dropped !== Infinity);
  const spatial = fields[0].type === null && fields[0].name !== 'DB_ROW_ID';
  if (versioned || spatial || (originalFieldCount ?? fields.length) !== fields.length) return null;
  const layout: IndexLayout = {
    ...recordShape(compact, fields, keyFieldCount),
    fields: fields.map((field) => ({ ...field, prefixLength: 0, definition: columnOf(field) })),
    uniqueFieldCount: keyFieldCount,
  };
  const comparable = ({ type, descending }: StoredField): boolean =>
    !descending && (!type || (collationById(type.collation)?.supported ?? false));
  return { layout, order: fields.slice(0, keyFieldCount).every(comparable) ? new KeyOrder(layout) : null };
}

export function readerIndex(decoder: IndexDecoder, table: string, space: number): IndexInfo {
  const { id, name, rootPage, clustered, compact, keyFieldCount, fields } = decoder.index;
  const infos = new Map(fields.map((field) => [field, readerField(field, !compact)]));
  return {
    id,
    name,
    table,
    space,
    rootPage: rootPage ?? 0,
    clustered,
    keyFieldCount,
    fields: [...infos.values()],
    checkable: checkableForm(decoder.index),
    locate(page, origin) {
      try {
        return located(
          decoder.locate(page, origin),
          (at) => infos.get(decoder.form.fields[at]) ?? rawField(`#${at + 1}`),
        );
      } catch (error) {
        if (error instanceof CorruptionError) return null;
        throw error;
      }
    },
  };
}
