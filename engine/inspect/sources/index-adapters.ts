// An `IndexInfo` from each of the two things that describe an index: InnoDB's dictionary, and the file reader.
import { CorruptionError } from '../../common/errors';
import type { IndexLayout } from '../../dictionary/index-layout';
import { RecordFields } from '../../format/record';
import type { IndexDecoder, StoredField } from '../../reader/definition/index-decoder';
import { qualifiedNameOf } from '../../schema/file-names';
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
    locate: (page, origin) => located(record.parse(page, origin, layout), (at) => fields[at] ?? rawField(`#${at + 1}`)),
  };
}

function readerField(field: StoredField, redundant: boolean): FieldInfo {
  const { name, type, nullable, fixedLength, descending, absentValue } = field;
  const untyped = { mtype: fixedLength > 0 && fixedLength <= 8 ? MType.Sys : MType.Binary, prtype: 0, length: fixedLength };
  const column = { name, ...(type ? storedTypeOf(type, nullable) : untyped) };
  return { ...fieldInfo(field, column, type, { redundant, descending }), absentValue };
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
    locate(page, origin) {
      try {
        return located(decoder.locate(page, origin), (at) => infos.get(decoder.form.fields[at]) ?? rawField(`#${at + 1}`));
      } catch (error) {
        if (error instanceof CorruptionError) return null;
        throw error;
      }
    },
  };
}
