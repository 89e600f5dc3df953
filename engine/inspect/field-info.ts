// How a field's stored bytes are shown, typed in and ordered.
import type { ColumnDefinition } from '../dictionary/table-definition';
import type { FieldShape } from '../format/record';
import { readRollPointer, ROLL_POINTER_SIZE } from '../format/system-columns';
import { assigner } from '../values/assign';
import { codecFor } from '../values/codec';
import { type ColumnType, isBytes, varchar } from '../values/column-type';
import { QUIET_CONTEXT } from '../values/context';
import { storedComparator } from '../values/stored-order';
import { MType } from '../values/stored-type';
import { toText } from '../values/text';
import { typeName } from '../values/type-name';
import { type FieldInfo, hexText, rollPointerText, shorten } from './index-info';

type Conversions = Pick<FieldInfo, 'type' | 'text' | 'parse'>;

const ANY_SHAPE: FieldShape = { fixedLength: 0, nullable: true, long: true };

function bytesOfText(text: string): Buffer {
  return /^0x([0-9a-f]{2})*$/i.test(text) ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text);
}

const isPrintable = (bytes: Buffer): boolean => bytes.every((byte) => byte >= 0x20 && byte < 0x7f);

const BYTES: Conversions = {
  type: '',
  text: (stored) => (isPrintable(stored) ? shorten(stored.toString('latin1')) : hexText(stored)),
  parse: bytesOfText,
};

function unsigned(size: number): Conversions {
  return {
    type: '',
    text: (stored) => String(BigInt(`0x0${stored.toString('hex')}`)),
    parse(text) {
      if (!/^\d+$/.test(text) || BigInt(text) >> BigInt(8 * size))
        throw new Error(`'${text}' is no ${size}-byte number`);
      return Buffer.from(
        BigInt(text)
          .toString(16)
          .padStart(2 * size, '0'),
        'hex',
      );
    },
  };
}

const ROLL_POINTER: Conversions = {
  ...BYTES,
  text: (stored) =>
    stored.length === ROLL_POINTER_SIZE ? rollPointerText(readRollPointer(stored, 0)) : hexText(stored),
};

function sqlConversions(name: string, type: ColumnType, redundant: boolean): Conversions {
  const codec = codecFor(type, { redundant });
  return {
    type: typeName(type),
    text(stored) {
      try {
        const text = toText(codec.decode(stored, 0, stored.length), type);
        return typeof text === 'string' ? shorten(text) : hexText(text);
      } catch {
        // A damaged value, or the mere start of one, still has its bytes.
        return hexText(stored);
      }
    },
    parse(text) {
      if (isBytes(type)) return bytesOfText(text);
      const value = assigner(varchar(text.length), type, name, { ...QUIET_CONTEXT, strictWrite: true })(text);
      return codec.encode(value ?? text);
    },
  };
}

/** The dictionary's own tables keep their 8-byte ids in binary columns. */
function storedConversions({ name, mtype, length }: ColumnDefinition): Conversions {
  if (name === 'DB_ROLL_PTR') return ROLL_POINTER;
  if (mtype === MType.Sys || mtype === MType.Int) return unsigned(length);
  return mtype === MType.Binary && /(^|_)ID$/.test(name) ? unsigned(8) : BYTES;
}

/** Without a SQL type, a field is shown by what InnoDB's dictionary knows of it. */
export function fieldInfo(
  { fixedLength, nullable, long }: FieldShape,
  column: ColumnDefinition,
  type: ColumnType | null,
  { redundant = false, descending = false } = {},
): FieldInfo {
  const sign = descending ? -1 : 1;
  return {
    fixedLength,
    nullable,
    long,
    name: column.name,
    ...(type ? sqlConversions(column.name, type, redundant) : storedConversions(column)),
    compare: (a, b) => sign * storedComparator(column.mtype, column.prtype)(a, 0, a.length, b, 0, b.length),
  };
}

/** A field of which only the bytes are known. */
export const rawField = (name: string): FieldInfo => ({ ...ANY_SHAPE, ...BYTES, name, compare: Buffer.compare });

export function numberField(name: string, size: number): FieldInfo {
  return { ...rawField(name), ...unsigned(size), fixedLength: size, nullable: false, long: false };
}
