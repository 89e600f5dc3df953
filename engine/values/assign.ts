import { jsonScalarAssigner } from './assign/from-json';
import { bitAssigner, decimalAssigner, integerAssigner, realAssigner, yearAssigner } from './assign/numbers';
import { bytesAssigner, enumAssigner, jsonAssigner, setAssigner, textAssigner } from './assign/strings';
import { Target } from './assign/target';
import { dateTimeAssigner, timeAssigner } from './assign/temporal';
import {
  type ColumnType,
  familyOf,
  hasMembers,
  isIntegerKind,
  isNumeric,
  isTemporal,
  isText,
  type TypeKind,
} from './column-type';
import type { ValueContext } from './context';
import type { Reader } from './convert-string';
import { DateTime } from './datetime';
import { Decimal } from './decimal';
import { JsonDocument } from './json/document';
import type { Present, Value } from './value';

type AssignerFactory = (from: ColumnType, target: Target) => Reader<Present>;

const ASSIGNERS: Partial<Record<TypeKind, AssignerFactory>> = {
  decimal: decimalAssigner,
  float: realAssigner,
  double: realAssigner,
  bit: bitAssigner,
  year: yearAssigner,
  date: dateTimeAssigner,
  datetime: dateTimeAssigner,
  timestamp: dateTimeAssigner,
  time: timeAssigner,
  enum: enumAssigner,
  set: setAssigner,
  json: jsonAssigner,
};

/**
 * Fits values of one type into a column of another. What does not fit fails a strict write with MySQL's error, and
 * is otherwise replaced by the nearest value that does, with a warning. NULL passes through.
 */
export function assigner(
  from: ColumnType,
  to: ColumnType,
  column: string,
  context: ValueContext,
): (value: Value) => Value {
  if (from.kind === 'null' || (from === to && hasMembers(to))) return (value) => value;
  const factory =
    ASSIGNERS[to.kind] ?? (isIntegerKind(to.kind) ? integerAssigner : isText(to) ? textAssigner : bytesAssigner);
  const target = new Target(to, column, context);
  const takesScalar = isTemporal(to) || (isNumeric(to) && to.kind !== 'bit' && to.kind !== 'year');
  const assign =
    from.kind === 'json' && takesScalar
      ? jsonScalarAssigner(target, (type) => factory(type, target), zeroValue(to))
      : factory(from, target);
  return (value) => (value === null ? null : assign(value));
}

/** What a NOT NULL column holds when it is given nothing and has no default. */
export function zeroValue(type: ColumnType): Present {
  if (hasMembers(type)) return type.kind === 'enum' ? 1 : 0;
  switch (familyOf(type)) {
    case 'decimal':
      return Decimal.ZERO.round(type.scale);
    case 'datetime':
      return DateTime.ZERO;
    case 'json':
      return new JsonDocument(null);
    case 'string':
      return isText(type) ? '' : Buffer.alloc(type.kind === 'char' ? type.length : 0);
    default:
      return 0;
  }
}
