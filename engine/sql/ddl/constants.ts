import { invariant } from '../../common/errors';
import { BINARY_COLLATION, BOOLEAN, decimalType, DOUBLE, UNSIGNED_BIGINT, varchar } from '../../values/column-type';
import { Decimal } from '../../values/decimal';
import { toInteger } from '../../values/value';
import type { TypedValue } from '../expression/compiled';
import type { Expr } from '../syntax/ast';

/** The value of a literal, perhaps negated, without a session. `asNumber` reads a hexadecimal or bit literal as one. */
export function constantOf(expr: Expr, asNumber: boolean): TypedValue {
  const literal = expr.kind === 'unary' ? expr.operand : expr;
  switch (literal.kind) {
    case 'boolean':
      return { value: Number(literal.value), type: BOOLEAN };
    case 'number': {
      const text = `${literal === expr ? '' : '-'}${literal.text}`;
      if (literal.form === 'real') return { value: Number(text), type: DOUBLE };
      const value = Decimal.parse(text);
      return { value, type: decimalType(text.length, value.scale) };
    }
    case 'bytes': {
      const bytes = literal.value;
      if (!asNumber || bytes.length > 8) return { value: bytes, type: varchar(bytes.length, BINARY_COLLATION) };
      return { value: toInteger(BigInt(`0x0${bytes.toString('hex')}`)), type: UNSIGNED_BIGINT };
    }
    case 'temporal':
      return { value: literal.text, type: varchar(literal.text.length) };
    default:
      invariant(literal.kind === 'string', 'a default is a literal');
      return { value: literal.value, type: varchar(literal.value.length) };
  }
}
