import type { Steps } from '../../common/steps';
import { charsetOf } from '../../values/collation';
import { type ColumnType, isBytes, isText } from '../../values/column-type';
import { LONGEST_SHORT_TEXT, LongText } from '../../values/long-text';
import { maxByteLength } from '../../values/stored-type';
import type { Value } from '../../values/value';
import type { Compiled, Evaluator } from '../expression/compiled';
import { Suspension } from './suspension';

export const holdsLongValues = (type: ColumnType): boolean =>
  (isText(type) || isBytes(type)) && type.kind !== 'geometry' && maxByteLength(type) > LONGEST_SHORT_TEXT;

/**
 * As the assignment `usual`, but a long value is fitted to the column with pauses, and never becomes a string. One that
 * does not fit as it is goes the usual way, for its error. `source` reads a slot or a parameter. May suspend.
 */
export function sparingLongValues(source: Compiled, to: ColumnType, usual: Evaluator): Evaluator {
  if (!holdsLongValues(to) || !holdsLongValues(source.type) || (isBytes(to) && isBytes(source.type))) return usual;
  const charset = charsetOf(isText(to) ? to : source.type);
  const fitted = new WeakMap<Buffer, Value>();

  function* fit(given: LongText): Steps {
    const text = isBytes(to) && given.charset === charset ? given : yield* given.convert(charset, 'refused');
    const fits = text !== null && text.end <= maxByteLength(to);
    fitted.set(given.bytes, fits ? (isText(to) ? text : text.bytes) : null);
  }

  return (row) => {
    let given = source.evaluate(row);
    if (given instanceof Buffer && given.length > LONGEST_SHORT_TEXT) given = new LongText(given, charset, false);
    if (!(given instanceof LongText)) return usual(row);
    if (!fitted.has(given.bytes)) throw new Suspension(fit(given));
    return fitted.get(given.bytes) ?? usual(row);
  };
}
