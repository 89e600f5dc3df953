import { charsetOf } from '../../values/collation';
import {
  type ColumnType,
  decimalType,
  familyOf,
  FLOATING_SCALE,
  hasMembers,
  INTEGER_BYTES,
  isBlobKind,
  isIntegerKind,
  isNumeric,
  isTemporal,
  isText,
  makeType,
  NULL_TYPE,
} from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import { decimalReader, doubleReader, integerOfBytes, integerReader } from '../../values/convert-number';
import { bytesReader, identity, type Reader, stringReader } from '../../values/convert-string';
import { dateTimeReader, timeReader } from '../../values/convert-temporal';
import type { Decimal } from '../../values/decimal';
import { displayLength } from '../../values/field-type';
import type { Value } from '../../values/value';
import { commonDerivation, stringType } from './collations';
import type { Compiled, ExpressionContext, Lists } from './compiled';
import { jsonScalarReader } from './json-operands';
import { anyNullable, remembering, scaleOf, through, wholeDigitsOf } from './operands';

const MANY_OPERANDS = 1000;

const greatest = <T>(items: readonly T[], measure: (item: T) => number): number =>
  items.reduce((most, item) => Math.max(most, measure(item)), 0);

export function commonDecimal(operands: readonly Compiled[]): ColumnType {
  const scale = greatest(operands, scaleOf);
  return decimalType(greatest(operands, wholeDigitsOf) + scale, scale);
}

export function commonDouble(operands: readonly Compiled[], extraScale = 0): ColumnType {
  const scale = Math.min(greatest(operands, scaleOf) + extraScale, FLOATING_SCALE);
  return makeType('double', { length: scale === FLOATING_SCALE ? 23 : 17 + scale, scale });
}

function commonInteger(operands: readonly Compiled[]): ColumnType {
  const types = operands.map(({ type }) => type);
  const length = greatest(types, (type) => type.length);
  const unsigned = types.every((type) => type.unsigned);
  const widthOf = ({ kind, unsigned: own }: ColumnType): number =>
    (isIntegerKind(kind) ? INTEGER_BYTES[kind] : kind === 'year' ? 2 : 8) + (own && !unsigned ? 1 : 0);
  const width = greatest(types, widthOf);
  const kind = (['tinyint', 'smallint', 'mediumint', 'int', 'bigint'] as const).find(
    (one) => INTEGER_BYTES[one] >= width,
  );
  return kind ? makeType(kind, { length, unsigned }) : commonDecimal(operands);
}

function commonString(operands: readonly Compiled[], collation: number): ColumnType {
  const types = operands.map(({ type }) => type);
  const length = greatest(types, displayLength);
  if (types.every((type) => type.kind === 'char') && isText({ ...types[0], collation }))
    return makeType('char', { length, collation });
  const widest = types.find((type) => isBlobKind(type.kind) && type.length === length);
  return widest ? makeType(widest.kind, { collation }) : stringType(length, collation);
}

/** The type that holds the values of all the operands: those of a UNION's column, or of a CASE's branches. */
export function unifyTypes(all: readonly Compiled[], context?: ExpressionContext, operation = 'UNION'): ColumnType {
  const operands = all.filter(({ type }) => type.kind !== 'null');
  const types = operands.map(({ type }) => type);
  if (types.length === 0) return NULL_TYPE;
  const { kind } = types[0];
  const alike = types.every((type) => type.kind === kind);
  if (alike && ['json', 'geometry', 'year', 'bit'].includes(kind)) {
    return makeType(kind, { length: greatest(types, (type) => type.length) });
  }
  if (types.every(isTemporal)) return makeType(alike ? kind : 'datetime', { scale: greatest(operands, scaleOf) });
  if (!types.every(isNumeric)) {
    const session = context ?? { connectionCollation: types.find(isText)?.collation ?? makeType('char').collation };
    return commonString(operands, commonDerivation(operands, operation, session, 'result').collation);
  }
  if (alike && kind === 'float') return { ...commonDouble(operands), kind };
  if (types.some((type) => familyOf(type) === 'real')) return commonDouble(operands);
  return types.some((type) => type.kind === 'decimal') ? commonDecimal(operands) : commonInteger(operands);
}

/** Enough of a long list of operands to tell what type and collation they have in common. */
export function distinctlyTyped(operands: readonly Compiled[], lists: Lists): readonly Compiled[] {
  if (operands.length < MANY_OPERANDS) return operands;
  const start = (): { kept: Compiled[]; seen: Set<string> } => ({ kept: [], seen: new Set() });
  const add = ({ kept, seen }: ReturnType<typeof start>, operand: Compiled): void => {
    const { type, coercibility, constant, literal, hexadecimal, asNumber } = operand;
    const traits = `${type.kind} ${type.length} ${type.scale} ${type.unsigned} ${type.collation} ${coercibility} ${constant} ${literal} ${hexadecimal}`;
    // The error for a mix of collations depends on whether there are more than three.
    if (!seen.has(traits) || kept.length <= 3 || asNumber || hasMembers(type)) kept.push(operand);
    seen.add(traits);
  };
  return lists.gather(operands, start, add, 'types').kept;
}

/** Turns an operand's values into the kind of value that `type` has, without fitting them to its length or scale. */
export function readerFor(source: Compiled, type: ColumnType, context: ValueContext): Reader<Value> {
  const from = source.type;
  if (source.hexadecimal && isNumeric(type)) {
    const read = readerFor(
      { ...source, hexadecimal: false, type: makeType('bigint', { unsigned: true }) },
      type,
      context,
    );
    return (value) => read(integerOfBytes(value as Buffer));
  }
  switch (familyOf(type)) {
    case 'integer':
      return integerReader(from, context);
    case 'decimal':
      return decimalReader(from, context);
    case 'real':
      return doubleReader(from, context);
    case 'datetime':
      return dateTimeReader(from, context);
    case 'time':
      return timeReader(from, context);
    case 'json':
      return jsonScalarReader(source);
    case 'string':
      if (hasMembers(type)) return identity;
      return isText(type) ? stringReader(from, charsetOf(type)) : bytesReader(from);
    default:
      return identity;
  }
}

/** As `readerFor`, as an expression. A DECIMAL keeps digits beyond its scale for further arithmetic. */
export function widenTo(source: Compiled, type: ColumnType, context: ValueContext): Compiled {
  if (source.asNumber && isNumeric(type)) return widenTo(source.asNumber, type, context);
  const evaluate = through(source, remembering(source, readerFor(source, type, context), context));
  return { type, nullable: anyNullable([source]), constant: source.constant, evaluate };
}

/** An operand as a value of the type that `unifyTypes` gave. */
export function convertTo(source: Compiled, type: ColumnType, context: ValueContext): Compiled {
  const widened = widenTo(source, type, context);
  if (type.kind !== 'decimal') return widened;
  return { ...widened, evaluate: through(widened, (value) => (value as Decimal).round(type.scale)) };
}
