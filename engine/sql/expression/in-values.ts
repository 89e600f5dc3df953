import { charsetOf } from '../../values/collation';
import { type ColumnType, hasMembers, isIntegerKind, isText } from '../../values/column-type';
import type { Key } from '../../values/compare';
import type { InValues } from '../syntax/ast';
import { literalOf } from '../syntax/value-lists';
import { comparisonOf } from './comparison';
import type { Compiled, ExpressionContext } from './compiled';
import { compileLiteral } from './literals';
import { predicate, withCommonCollation } from './predicates';

/** A literal that is compared with this type just as all the values are; undefined if that may depend on the value. */
export function typicalOf(
  type: ColumnType,
  [first]: InValues['values'],
  context: ExpressionContext,
): Compiled | undefined {
  const typical = compileLiteral(literalOf(first), context);
  const alike =
    typeof first === 'number' ? isIntegerKind(type.kind) : isText(type) && !hasMembers(type) && isText(typical.type);
  return alike ? typical : undefined;
}

/** Undefined where the list must be spelled out. */
export function compileInValues(
  left: Compiled,
  values: InValues['values'],
  context: ExpressionContext,
): Compiled | undefined {
  const typical = typicalOf(left.type, values, context);
  if (!typical || left.constant) return undefined;
  const subject = withCommonCollation(left, [typical], context, ' IN ');
  const { type, left: readSubject, right: readValue, key } = comparisonOf(subject, typical, context, ' IN ');
  if (isText(type) && charsetOf(type).firstInvalid(values.join()) >= 0) return undefined;
  let keys: Set<Key> | undefined;
  return predicate(subject.nullable, (row) => {
    const value = subject.evaluate(row);
    if (value === null) return null;
    keys ??= new Set(values.map((listed) => key(readValue(listed))));
    return Number(keys.has(key(readSubject(value))));
  });
}
