// The time slice seldom reads the clock while rows are cheap, so whatever can make one row dear tells it so.
import { type ColumnType, familyOf, isBlobKind } from '../../values/column-type';
import { LongText } from '../../values/long-text';
import type { Compiled, Evaluator, ExpressionContext } from './compiled';

/** No function takes long over a shorter value. */
const LONGEST_CHEAP_VALUE = 255;
/** The slowest functions handle about so many bytes in the time that reading a row takes. */
const BYTES_PER_ROW = 4;
/** The size of a JSON document is not known without walking it. */
const DOCUMENT_BYTES = 256;

export const mayBeLong = (type: ColumnType): boolean =>
  type.kind === 'json' || isBlobKind(type.kind) || (type.length > LONGEST_CHEAP_VALUE && familyOf(type) === 'string');

export function chargeForBytes(count: number, context: ExpressionContext): void {
  if (count > LONGEST_CHEAP_VALUE) context.charge(Math.ceil(count / BYTES_PER_ROW));
}

/**
 * Charges for each long value that it gives: that stands for making the value, and for what is then done with it.
 * It gives a `LongText` as a string.
 */
export function metered(compiled: Compiled, context: ExpressionContext): Compiled {
  const { type, evaluate } = compiled;
  if (!mayBeLong(type)) return compiled;
  return {
    ...compiled,
    evaluate(row) {
      let value = evaluate(row);
      if (value instanceof LongText) value = value.decode();
      if (typeof value === 'string' || value instanceof Buffer) chargeForBytes(value.length, context);
      else if (value !== null) chargeForBytes(DOCUMENT_BYTES, context);
      return value;
    },
  };
}

/** Fewer terms than this are not worth a charge. */
export const MANY_TERMS = 64;

/** Charges for each evaluation, a row for each term. */
export function chargingFor<T>(terms: number, evaluate: Evaluator<T>, context: ExpressionContext): Evaluator<T> {
  if (terms < MANY_TERMS) return evaluate;
  return (row) => {
    context.charge(terms);
    return evaluate(row);
  };
}
