import {
  DATETIME_PARAMETER,
  decimalParameterType,
  FINE_DATETIME_PARAMETER,
  type Parameters,
  stringParameterType,
} from '../../engine/sql/parameters';
import type { ResultColumn } from '../../engine/sql/result';
import type { SessionContext } from '../../engine/sql/session/session-context';
import {
  BIGINT,
  type ColumnType,
  DOUBLE,
  familyOf,
  hasMembers,
  MAX_BIGINT,
  MAX_UNSIGNED_BIGINT,
  MIN_BIGINT,
  NULL_TYPE,
  UNSIGNED_BIGINT,
} from '../../engine/values/column-type';
import { DateTime } from '../../engine/values/datetime';
import { Decimal } from '../../engine/values/decimal';
import { textFormatter } from '../../engine/values/text';
import { localTimeAt } from '../../engine/values/time-zone';
import { typeName } from '../../engine/values/type-name';
import { type Present, toInteger, type Value } from '../../engine/values/value';
import type { Column, Parameter, Row, SqlValue } from './index';

function valueOf(given: Parameter, context: SessionContext): Value {
  if (given === null || typeof given === 'string') return given;
  if (typeof given === 'number' && Number.isFinite(given)) return given + 0;
  if (typeof given === 'boolean') return Number(given);
  if (typeof given === 'bigint')
    return given < MIN_BIGINT || given > MAX_UNSIGNED_BIGINT ? Decimal.fromInteger(given) : toInteger(given);
  if (given instanceof Uint8Array) return Buffer.from(given);
  if (given instanceof Date && given.getUTCFullYear() >= 1 && given.getUTCFullYear() <= 9999) {
    return localTimeAt(Math.floor(given.getTime() / 1000), given.getUTCMilliseconds() * 1000, context.timeZone);
  }
  throw new TypeError(
    `${String(given)} cannot be a parameter: pass null, a finite number, a bigint, boolean, string, Date or bytes`,
  );
}

function typeOf(value: Value, context: SessionContext): ColumnType {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BIGINT : DOUBLE;
  if (typeof value === 'bigint') return value > MAX_BIGINT ? UNSIGNED_BIGINT : BIGINT;
  if (value === null) return NULL_TYPE;
  if (value instanceof DateTime) return value.microsecond === 0 ? DATETIME_PARAMETER : FINE_DATETIME_PARAMETER;
  if (value instanceof Decimal) return decimalParameterType(value);
  return stringParameterType(value as string | Buffer, context.connectionCollation);
}

export function bindParameters(given: readonly Parameter[], context: SessionContext): Parameters {
  const values = given.map((parameter) => valueOf(parameter, context));
  return { values, types: values.map((value) => typeOf(value, context)) };
}

type Converter = (value: Present) => SqlValue;

/** Undefined where the engine's own value is what the caller gets. */
function converterFor(type: ColumnType): Converter | undefined {
  if (type.kind === 'float') {
    const format = textFormatter(type);
    return (value) => Number(format(value));
  }
  const plain = ['integer', 'real', 'string'].includes(familyOf(type)) && !hasMembers(type) && type.kind !== 'bit';
  return plain ? undefined : textFormatter(type);
}

/** Turns the rows of one result set into objects. */
export class RowMaker {
  readonly columns: readonly Column[];
  private readonly converters: (Converter | undefined)[];
  /** Rows are copies of it: they share one shape, and a column named `__proto__` is a property like any other. */
  private readonly blank: Row;

  constructor(readonly source: readonly ResultColumn[]) {
    this.columns = source.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
    this.converters = source.map(({ type }) => converterFor(type));
    this.blank = Object.fromEntries(source.map(({ name }) => [name, null]));
  }

  make(values: readonly Value[]): Row {
    const row = { ...this.blank };
    for (let at = 0; at < this.source.length; at++) {
      const value = values[at];
      const convert = this.converters[at];
      row[this.source[at].name] = (convert && value !== null ? convert(value) : value) as SqlValue;
    }
    return row;
  }
}
