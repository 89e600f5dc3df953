import type { Steps } from '../common/steps';
import { joinWords } from '../format/bytes';
import {
  DATETIME_PARAMETER,
  decimalParameterType,
  FINE_DATETIME_PARAMETER,
  FINE_TIME_PARAMETER,
  type Parameters,
  stringParameterType,
  TIME_PARAMETER,
} from '../sql/parameters';
import { wrongArguments } from '../sql/session/errors';
import type { SessionVariables } from '../sql/session/session-variables';
import { decodeAll } from '../values/charset';
import { charsetOf } from '../values/collation';
import {
  BIGINT,
  BINARY_COLLATION,
  type ColumnType,
  DATE,
  DOUBLE,
  NULL_TYPE,
  UNSIGNED_BIGINT,
} from '../values/column-type';
import { DateTime, DAY, daysInMonth, HOUR, MAX_TIME, MINUTE, SECOND } from '../values/datetime';
import { Decimal } from '../values/decimal';
import { FieldType } from '../values/field-type';
import { LONGEST_SHORT_TEXT, LongText } from '../values/long-text';
import { type Integer, toInteger, type Value } from '../values/value';
import { longDataTooLarge } from './errors';
import { LongData } from './long-data';
import type { Payload } from './packet-reader';

/** In the second byte of a parameter's type. */
const UNSIGNED = 0x8000;
const DECIMAL_TEXT = /^[-+]?(?=\.?\d)\d{0,65}(?:\.\d{0,81})?$/;

const badParameter = (): Error => wrongArguments('mysqld_stmt_execute');
const isBlobType = (fieldType: number): boolean => fieldType >= FieldType.TinyBlob && fieldType <= FieldType.Blob;

function readInteger(payload: Payload, width: number, unsigned: boolean): Integer {
  if (width < 8) {
    const unused = 32 - 8 * width;
    const bits = width === 4 ? payload.i32() : width === 2 ? payload.u16() : payload.u8();
    return unsigned ? bits >>> 0 : (bits << unused) >> unused;
  }
  const low = payload.u32();
  const high = unsigned ? payload.u32() : payload.i32();
  const value = joinWords(high, low);
  return Number.isSafeInteger(value) ? value : toInteger((BigInt(high) << 32n) + BigInt(low));
}

/** A length, then: year (2), month, day; hour, minute, second; microsecond (4). Later groups may be missing. */
function readDateTime(payload: Payload): DateTime {
  const bytes = Buffer.concat([payload.take(payload.u8())], 11);
  const [year, microsecond] = [bytes.readUInt16LE(0), bytes.readUInt32LE(7)];
  const [, , month, day, hour, minute, second] = bytes;
  const validDate = year <= 9999 && month <= 12 && day <= (month === 0 ? 31 : daysInMonth(year, month));
  if (!validDate || hour > 23 || minute > 59 || second > 59 || microsecond >= SECOND) throw badParameter();
  return new DateTime(year, month, day, hour, minute, second, microsecond);
}

/** A length, then: sign, days (4), hour, minute, second; microsecond (4). */
function readTime(payload: Payload): number {
  const bytes = Buffer.concat([payload.take(payload.u8())], 12);
  const size =
    bytes.readUInt32LE(1) * DAY + bytes[5] * HOUR + bytes[6] * MINUTE + bytes[7] * SECOND + bytes.readUInt32LE(8);
  return (bytes[0] === 0 ? 1 : -1) * Math.min(size, MAX_TIME) || 0;
}

/** The value of a string that a client has sent. It keeps the bytes. */
export function stringOf(bytes: Buffer, variables: SessionVariables): string | Buffer | LongText {
  if (variables.connectionCollation === BINARY_COLLATION) return bytes;
  const charset = charsetOf({ collation: variables.clientCollation });
  return bytes.length > LONGEST_SHORT_TEXT ? new LongText(bytes, charset, false) : decodeAll(charset, bytes);
}

/** The parameters of one prepared statement, which remembers their wire types from one execution to the next. */
export class BinaryParameters implements Parameters {
  readonly values: Value[];
  readonly types: ColumnType[];
  private wireTypes: number[] | undefined;
  /** What COM_STMT_SEND_LONG_DATA has brought since the last execution. */
  private longData: Map<number, LongData> | undefined;
  private longDataLength = 0;
  /** That command has no reply, so its failure waits for the next execution. */
  private longDataError: Error | undefined;

  constructor(private readonly count: number) {
    this.values = new Array<Value>(count).fill(null);
    this.types = new Array<ColumnType>(count).fill(NULL_TYPE);
  }

  get hasLongData(): boolean {
    return this.longData !== undefined;
  }

  *addLongData(payload: Payload, limit: number): Steps {
    const position = payload.remaining < 2 ? this.count : payload.u16();
    this.longDataLength += payload.remaining;
    if (position >= this.count) this.longDataError = wrongArguments('mysqld_stmt_send_long_data');
    else if (this.longDataLength > limit) this.longDataError = longDataTooLarge();
    if (this.longDataError) return;
    const piece = payload.take(payload.remaining);
    const joined = (this.longData ??= new Map()).get(position);
    if (joined) yield* joined.append(piece, limit);
    else this.longData.set(position, new LongData(piece));
  }

  dropLongData(): void {
    this.longData = this.longDataError = undefined;
    this.longDataLength = 0;
  }

  /** Reads a bitmap of NULLs, a flag that new types follow, those types, and the values. */
  read(payload: Payload, variables: SessionVariables): void {
    const { count, longData, longDataError } = this;
    this.dropLongData();
    if (longDataError) throw longDataError;
    if (count === 0) return;
    const nulls = payload.skip((count + 7) >> 3);
    if (payload.u8() !== 0) {
      const start = payload.skip(2 * count);
      this.wireTypes ??= [];
      for (let at = 0; at < count; at++) this.wireTypes[at] = payload.bytes.readUInt16LE(start + 2 * at);
    }
    if (!this.wireTypes) throw badParameter();
    for (let at = 0; at < count; at++) {
      const wireType = this.wireTypes[at];
      const joined = longData?.get(at);
      if (joined) this.setString(at, wireType & 0xff, joined.bytes, variables);
      else if ((payload.bytes[nulls + (at >> 3)] >> (at & 7)) & 1) this.set(at, null, NULL_TYPE);
      else this.readValue(payload, at, wireType, variables);
    }
  }

  private set(at: number, value: Value, type: ColumnType): void {
    this.values[at] = value;
    this.types[at] = type;
  }

  private readValue(payload: Payload, at: number, wireType: number, variables: SessionVariables): void {
    const fieldType = wireType & 0xff;
    const unsigned = (wireType & UNSIGNED) !== 0;
    const integerType = unsigned ? UNSIGNED_BIGINT : BIGINT;
    switch (fieldType) {
      case FieldType.Null:
        return this.set(at, null, NULL_TYPE);
      case FieldType.Tiny:
        return this.set(at, readInteger(payload, 1, unsigned), integerType);
      case FieldType.Short:
      case FieldType.Year:
        return this.set(at, readInteger(payload, 2, unsigned), integerType);
      case FieldType.Long:
      case FieldType.Int24:
        return this.set(at, readInteger(payload, 4, unsigned), integerType);
      case FieldType.LongLong:
        return this.set(at, readInteger(payload, 8, unsigned), integerType);
      case FieldType.Float:
        return this.setReal(at, payload.bytes.readFloatLE(payload.skip(4)));
      case FieldType.Double:
        return this.setReal(at, payload.bytes.readDoubleLE(payload.skip(8)));
      case FieldType.Date:
        return this.set(at, readDateTime(payload).atTime(0), DATE);
      case FieldType.DateTime:
      case FieldType.Timestamp: {
        const value = readDateTime(payload);
        return this.set(at, value, value.microsecond === 0 ? DATETIME_PARAMETER : FINE_DATETIME_PARAMETER);
      }
      case FieldType.Time: {
        const value = readTime(payload);
        return this.set(at, value, value % SECOND === 0 ? TIME_PARAMETER : FINE_TIME_PARAMETER);
      }
      default: {
        const length = payload.lengthEncoded();
        const { clientCollation, connectionCollation } = variables;
        const isText = fieldType === FieldType.VarString || fieldType === FieldType.String;
        if (!isText || length > LONGEST_SHORT_TEXT || connectionCollation === BINARY_COLLATION)
          return this.setString(at, fieldType, payload.take(length), variables);
        // Most strings are short text, which is decoded where it lies.
        const start = payload.skip(length);
        const text = charsetOf({ collation: clientCollation }).decodeExact(payload.bytes, start, payload.at);
        return this.set(at, text, stringParameterType(text, connectionCollation));
      }
    }
  }

  private setReal(at: number, value: number): void {
    if (!Number.isFinite(value)) throw badParameter();
    this.set(at, value, DOUBLE);
  }

  private setString(at: number, fieldType: number, bytes: Buffer, variables: SessionVariables): void {
    if (fieldType === FieldType.Decimal || fieldType === FieldType.OldDecimal) {
      const text = bytes.toString('latin1');
      if (DECIMAL_TEXT.test(text)) {
        const value = Decimal.parse(text);
        return this.set(at, value, decimalParameterType(value));
      }
    }
    const value = isBlobType(fieldType) ? bytes : stringOf(bytes, variables);
    this.set(at, value, stringParameterType(value, variables.connectionCollation));
  }
}
