// Which fields an index's records hold. Pure, so that dead files are read with it too.
import { type FieldShape, type RecordShape, recordShape } from '../format/record';
import { ROLL_POINTER_SIZE, ROW_ID_SIZE, TRX_ID_SIZE } from '../format/system-columns';
import { charWidths } from '../values/stored-order';
import { MType, PrType } from '../values/stored-type';
import {
  type ColumnDefinition,
  type IndexDefinition,
  type KeyPart,
  type TableDefinition,
  TableFlag,
} from './table-definition';

/** A fixed-length value longer than this is stored as a variable one, so that it can overflow. */
const MAX_FIXED_LENGTH = 768;

/** They follow the user's columns, in this order. */
export const HIDDEN_COLUMNS: readonly ColumnDefinition[] = [
  { name: 'DB_ROW_ID', mtype: MType.Sys, prtype: PrType.NotNull, length: ROW_ID_SIZE },
  { name: 'DB_TRX_ID', mtype: MType.Sys, prtype: PrType.NotNull | 1, length: TRX_ID_SIZE },
  { name: 'DB_ROLL_PTR', mtype: MType.Sys, prtype: PrType.NotNull | 2, length: ROLL_POINTER_SIZE },
];

export interface IndexField extends FieldShape, KeyPart {
  definition: ColumnDefinition;
}

export interface IndexLayout extends RecordShape {
  fields: readonly IndexField[];
  /** No two live records agree on so many leading fields, unless one of them is null. */
  uniqueFieldCount: number;
}

type TableShape = Pick<TableDefinition, 'flags' | 'columns'> & { indexes: readonly IndexShape[] };
type IndexShape = Pick<IndexDefinition, 'clustered' | 'unique' | 'fields'>;

function fixedLengthOf({ mtype, prtype, length }: ColumnDefinition, compact: boolean): number {
  if (mtype === MType.Mysql) {
    if (!compact || prtype & PrType.Binary) return length;
    const { min, max } = charWidths(prtype);
    return min === max ? length : 0;
  }
  const fixed: number[] = [MType.Sys, MType.Char, MType.FixedBinary, MType.Int, MType.Float, MType.Double];
  return fixed.includes(mtype) ? length : 0;
}

function fieldFor(table: TableShape, { column, prefixLength }: KeyPart): IndexField {
  const definition = table.columns[column] ?? HIDDEN_COLUMNS[column - table.columns.length];
  const wholeLength = fixedLengthOf(definition, (table.flags & TableFlag.COMPACT) !== 0);
  const fixedLength = prefixLength > 0 && prefixLength < wholeLength ? prefixLength : wholeLength;
  return {
    fixedLength: fixedLength > MAX_FIXED_LENGTH ? 0 : fixedLength,
    nullable: (definition.prtype & PrType.NotNull) === 0,
    long: definition.length > 255 || definition.mtype === MType.Blob || definition.mtype === MType.Geometry,
    column,
    prefixLength,
    definition,
  };
}

const whole = (column: number): KeyPart => ({ column, prefixLength: 0 });

function notWhollyIn(parts: readonly KeyPart[]): (part: KeyPart) => boolean {
  return ({ column }) => !parts.some((part) => part.column === column && part.prefixLength === 0);
}

export function layOutIndex(table: TableShape, index: IndexShape): IndexLayout {
  const rowId = table.columns.length;
  const [clustered] = table.indexes;
  const key = clustered.unique ? clustered.fields : [...clustered.fields, whole(rowId)];
  const parts = index.clustered
    ? [
        ...key,
        whole(rowId + 1),
        whole(rowId + 2),
        ...table.columns.map((_, column) => whole(column)).filter(notWhollyIn(key)),
      ]
    : [...index.fields, ...key.filter(notWhollyIn(index.fields))];
  const fields = parts.map((part) => fieldFor(table, part));
  const keyFieldCount = index.clustered ? key.length : fields.length;
  const { compact, fieldCodes, nullBitmapSize, extraHeaderSize } = recordShape(
    (table.flags & TableFlag.COMPACT) !== 0,
    fields,
    keyFieldCount,
  );
  const uniqueFieldCount = index.unique && !index.clustered ? index.fields.length : keyFieldCount;
  // A spread would give layouts different hidden classes, and slow down every function that reads one.
  return { compact, fields, fieldCodes, nullBitmapSize, keyFieldCount, extraHeaderSize, uniqueFieldCount };
}
