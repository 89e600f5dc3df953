/**
 * The rows of the SYS_* tables. Integers are big-endian; ids take eight bytes and the rest four.
 *
 * | Table            | Key          | Rest                                                                            |
 * | ---------------- | ------------ | ------------------------------------------------------------------------------- |
 * | SYS_TABLES       | name         | id, column count (top bit: not REDUNDANT), flags, 0, second flags, NULL, space  |
 * | SYS_COLUMNS      | table, place | name, main type, precise type, length, 0                                        |
 * | SYS_INDEXES      | table, id    | name, field count, type, space, root page, merge threshold                      |
 * | SYS_FIELDS       | index, place | column name. If any field has a prefix, place is `place << 16 ∣ prefix bytes`   |
 * | SYS_FOREIGN      | id           | child, parent, `actions << 24 ∣ column count`                                   |
 * | SYS_FOREIGN_COLS | id, place    | child's column, parent's column                                                 |
 * | SYS_TABLESPACES  | space        | name, flags                                                                     |
 * | SYS_DATAFILES    | space        | path                                                                            |
 */
import { CorruptionError } from '../common/errors';
import { type ColumnDefinition, TableFlag } from '../dictionary/table-definition';
import { read64, write64 } from '../format/bytes';
import type { Field } from '../format/record';
import type { ReferentialAction } from '../schema/table-schema';
import {
  type Dictionary,
  IndexType,
  type StoredForeignKey,
  type StoredIndex,
  type StoredSpace,
  type StoredTable,
} from './stored-objects';

/** Each table, with how many leading columns make its key. */
export const KEY_LENGTHS = {
  SYS_TABLES: 1,
  SYS_COLUMNS: 2,
  SYS_INDEXES: 2,
  SYS_FIELDS: 2,
  SYS_FOREIGN: 1,
  SYS_FOREIGN_COLS: 2,
  SYS_TABLESPACES: 1,
  SYS_DATAFILES: 1,
} as const;
export type DictionaryTable = keyof typeof KEY_LENGTHS;

export interface DictionaryRow {
  table: DictionaryTable;
  fields: Field[];
}

export type RowSource = (table: DictionaryTable) => Field[][];

export const MERGE_THRESHOLD = 50;
const NOT_REDUNDANT = 0x8000_0000;
const PENDING_MARK = 0xff;
const ACTION_BITS: Record<'onDelete' | 'onUpdate', Record<ReferentialAction, number>> = {
  onDelete: { RESTRICT: 0, CASCADE: 1, 'SET NULL': 2, 'NO ACTION': 16 },
  onUpdate: { RESTRICT: 0, CASCADE: 4, 'SET NULL': 8, 'NO ACTION': 32 },
};

const text = (value: string): Buffer => Buffer.from(value);

function int(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function long(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  write64(bytes, 0, value);
  return bytes;
}

const row = (table: DictionaryTable, ...fields: Field[]): DictionaryRow => ({ table, fields });

export const indexTypeOf = ({ clustered, unique, oddities }: StoredIndex): number =>
  (clustered ? IndexType.CLUSTERED : 0) | (unique ? IndexType.UNIQUE : 0) | oddities;
export const actionBitsOf = ({ onDelete, onUpdate }: StoredForeignKey): number =>
  ACTION_BITS.onDelete[onDelete] | ACTION_BITS.onUpdate[onUpdate];
export const dataFilePathOf = ({ path }: StoredSpace): string => (/^(\/|\w:)/.test(path) ? path : `./${path}`);

function indexRows(table: StoredTable, index: StoredIndex): DictionaryRow[] {
  const { id, name, fields, rootPage, pending } = index;
  const storedName = pending ? Buffer.concat([Buffer.of(PENDING_MARK), text(name)]) : text(name);
  const prefixed = fields.some(({ prefixLength }) => prefixLength > 0);
  return [
    row(
      'SYS_INDEXES',
      long(table.id),
      long(id),
      storedName,
      ...[fields.length, indexTypeOf(index), table.spaceId, rootPage, MERGE_THRESHOLD].map(int),
    ),
    ...fields.map(({ column, prefixLength }, at) =>
      row(
        'SYS_FIELDS',
        long(id),
        int(prefixed ? (at << 16) + prefixLength : at),
        text(table.columns[column]?.name ?? ''),
      ),
    ),
  ];
}

export function tableRows(table: StoredTable): DictionaryRow[] {
  const { id, name, flags, flags2, columns, spaceId, virtualColumnCount } = table;
  const count = columns.length + (virtualColumnCount << 16) + (flags & TableFlag.COMPACT ? NOT_REDUNDANT : 0);
  return [
    row('SYS_TABLES', text(name), long(id), int(count), int(flags | 1), long(0), int(flags2), null, int(spaceId)),
    ...columns.map((column, at) =>
      row(
        'SYS_COLUMNS',
        long(id),
        int(at),
        text(column.name),
        ...[column.mtype, column.prtype, column.length, 0].map(int),
      ),
    ),
    ...table.indexes.flatMap((index) => indexRows(table, index)),
  ];
}

export function foreignKeyRows(key: StoredForeignKey): DictionaryRow[] {
  return [
    row(
      'SYS_FOREIGN',
      text(key.id),
      text(key.child),
      text(key.parent),
      int((actionBitsOf(key) << 24) | key.columns.length),
    ),
    ...key.columns.map((column, at) =>
      row('SYS_FOREIGN_COLS', text(key.id), int(at), text(column), text(key.parentColumns[at])),
    ),
  ];
}

export function spaceRows(space: StoredSpace): DictionaryRow[] {
  return [
    row('SYS_TABLESPACES', int(space.id), text(space.name), int(space.flags)),
    row('SYS_DATAFILES', int(space.id), text(dataFilePathOf(space))),
  ];
}

const readText = (field: Field): string => field?.toString() ?? '';

function readNumber(field: Field): number {
  if (field?.length === 4) return field.readUInt32BE();
  if (field?.length === 8) return read64(field, 0);
  throw new CorruptionError("A row of InnoDB's dictionary is damaged");
}

/** The rows that share each value of the first column, in key order. */
function grouped<Key>(rows: Field[][], keyOf: (field: Field) => Key): (key: Key) => Field[][] {
  const groups = new Map<Key, Field[][]>();
  for (const fields of rows) {
    const key = keyOf(fields[0]);
    if (!groups.get(key)?.push(fields)) groups.set(key, [fields]);
  }
  return (key) => groups.get(key) ?? [];
}

function readIndex(
  [, id, name, , type, , rootPage]: Field[],
  fieldRows: Field[][],
  columns: ColumnDefinition[],
): StoredIndex {
  const bits = readNumber(type);
  const pending = name?.[0] === PENDING_MARK;
  const fields = fieldRows.map(([, place, column], at) => ({
    column: columns.findIndex((candidate) => candidate.name === readText(column)),
    prefixLength: at === 0 || readNumber(place) > 0xffff ? readNumber(place) & 0xffff : 0,
  }));
  return {
    id: readNumber(id),
    name: readText(pending ? name.subarray(1) : name),
    clustered: (bits & IndexType.CLUSTERED) !== 0,
    unique: (bits & IndexType.UNIQUE) !== 0,
    fields,
    rootPage: readNumber(rootPage),
    pending,
    oddities: bits & ~(IndexType.CLUSTERED | IndexType.UNIQUE),
  };
}

export function readTables(rowsOf: RowSource): Dictionary['tables'] {
  const [columnsOf, indexesOf, fieldsOf] = (['SYS_COLUMNS', 'SYS_INDEXES', 'SYS_FIELDS'] as const).map((table) =>
    grouped(rowsOf(table), readNumber),
  );
  const tables = rowsOf('SYS_TABLES').map(([name, storedId, storedCount, type, , flags2, , space]): StoredTable => {
    const [id, count] = [storedId, storedCount].map(readNumber);
    const columns = columnsOf(id)
      .slice(0, count & 0xffff)
      .map(([, , name, mtype, prtype, length]) => ({
        name: readText(name),
        mtype: readNumber(mtype),
        prtype: readNumber(prtype),
        length: readNumber(length),
      }));
    return {
      id,
      name: readText(name),
      flags: (readNumber(type) & ~1) | (count >= NOT_REDUNDANT ? TableFlag.COMPACT : 0),
      flags2: readNumber(flags2),
      columns,
      indexes: indexesOf(id).map((index) => readIndex(index, fieldsOf(readNumber(index[1])), columns)),
      spaceId: readNumber(space),
      virtualColumnCount: (count >>> 16) & 0x7fff,
    };
  });
  return new Map(tables.map((table) => [table.name, table]));
}

export function readForeignKeys(rowsOf: RowSource): Dictionary['foreignKeys'] {
  const pairsOf = grouped(rowsOf('SYS_FOREIGN_COLS'), readText);
  const keys = rowsOf('SYS_FOREIGN').map(([id, child, parent, count]): StoredForeignKey => {
    const action = (bits: Record<ReferentialAction, number>): ReferentialAction =>
      (Object.keys(bits) as ReferentialAction[]).find((name) => bits[name] & (readNumber(count) >>> 24)) ?? 'RESTRICT';
    const pairs = pairsOf(readText(id));
    return {
      id: readText(id),
      child: readText(child),
      columns: pairs.map((pair) => readText(pair[2])),
      parent: readText(parent),
      parentColumns: pairs.map((pair) => readText(pair[3])),
      onDelete: action(ACTION_BITS.onDelete),
      onUpdate: action(ACTION_BITS.onUpdate),
    };
  });
  return new Map(keys.map((key) => [key.id, key]));
}

export function readSpaces(rowsOf: RowSource): Dictionary['spaces'] {
  const filesOf = grouped(rowsOf('SYS_DATAFILES'), readNumber);
  const spaces = rowsOf('SYS_TABLESPACES').map(([space, name, flags]): StoredSpace => {
    const id = readNumber(space);
    const path = readText(filesOf(id)[0]?.[1] ?? null)
      .replaceAll('\\', '/')
      .replace(/^\.\//, '');
    return { id, name: readText(name), flags: readNumber(flags), path };
  });
  return new Map(spaces.map((space) => [space.id, space]));
}
