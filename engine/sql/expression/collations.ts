import { notSupported, SqlError } from '../../common/errors';
import { binaryCollationOf, type Collation, collationOf, defaultCollationOf } from '../../values/collation';
import { BINARY_COLLATION, type ColumnType, familyOf, makeType, varchar } from '../../values/column-type';
import { LATIN1_SWEDISH_CI } from '../../values/stored-type';
import { Coercibility, type Compiled, type ExpressionContext } from './compiled';
import { unknownCharset } from './errors';

export interface Derivation {
  collation: number;
  coercibility: number;
}

export const JSON_COLLATION = 46;
const COERCIBILITY_NAMES = ['EXPLICIT', 'NONE', 'IMPLICIT', 'SYSCONST', 'COERCIBLE', 'NUMERIC', 'IGNORABLE'];
const MAX_VARCHAR_BYTES = 0xffff;
const MAX_MEDIUM_BYTES = 0xffffff;

export function derivationOf(source: Compiled): Derivation {
  const { type, constant } = source;
  const family = familyOf(type);
  if (family === 'null') return { collation: BINARY_COLLATION, coercibility: Coercibility.Null };
  if (family === 'json') return { collation: JSON_COLLATION, coercibility: Coercibility.Column };
  if (type.kind === 'bit') return { collation: BINARY_COLLATION, coercibility: Coercibility.Column };
  if (family !== 'string') return { collation: LATIN1_SWEDISH_CI, coercibility: Coercibility.Numeric };
  const coercibility = source.coercibility ?? (constant ? Coercibility.Literal : Coercibility.Column);
  return { collation: type.collation, coercibility };
}

export function illegalMix(operands: readonly Compiled[], operation: string): SqlError {
  const named = operands
    .map(derivationOf)
    .map((one) => `(${collationOf(one).name},${COERCIBILITY_NAMES[one.coercibility]})`);
  const list = named.length === 2 ? ` ${named.join(' and ')}` : named.length === 3 ? ` ${named.join(', ')}` : '';
  const errno = named.length === 2 ? 1267 : named.length === 3 ? 1270 : 1271;
  return new SqlError(errno, 'HY000', `Illegal mix of collations${list} for operation '${operation}'`);
}

const isUnicode = ({ charset }: Collation): boolean => /^(utf|ucs)/.test(charset.name);

/** Whether the other's text may be converted to this one's character set. */
function absorbs(one: Derivation, other: Derivation): boolean {
  const mine = collationOf(one);
  const theirs = collationOf(other);
  if (one.coercibility > other.coercibility) return false;
  if (mine.id === BINARY_COLLATION) return true;
  if (theirs.id === BINARY_COLLATION) return one.coercibility < other.coercibility;
  if (theirs.charset.name === 'ascii') return true;
  if (one.coercibility < other.coercibility) return isUnicode(mine) || other.coercibility >= Coercibility.System;
  return isUnicode(mine) && (!isUnicode(theirs) || (mine.charset.name === 'utf8mb4' && theirs.charset.name === 'utf8'));
}

function merge(a: Derivation, b: Derivation): Derivation | undefined {
  const { charset } = collationOf(a);
  if (charset !== collationOf(b).charset) return absorbs(a, b) ? a : absorbs(b, a) ? b : undefined;
  if (a.coercibility !== b.coercibility) return a.coercibility < b.coercibility ? a : b;
  if (a.collation === b.collation) return a;
  if (a.coercibility === Coercibility.Explicit) return undefined;
  const collation = binaryCollationOf(charset).id;
  return [a, b].find((one) => one.collation === collation) ?? { collation, coercibility: Coercibility.None };
}

/** The collation in which operands meet. One that is only a compromise can hold a result, but cannot compare. */
export function commonDerivation(
  operands: readonly Compiled[],
  operation: string,
  context: Pick<ExpressionContext, 'connectionCollation'>,
  use: 'result' | 'comparison',
): Derivation {
  let common: Derivation | undefined = { collation: BINARY_COLLATION, coercibility: Coercibility.Null };
  for (const operand of operands) common &&= merge(common, derivationOf(operand));
  if (!common || (use === 'comparison' && common.coercibility === Coercibility.None))
    throw illegalMix(operands, operation);
  if (common.coercibility !== Coercibility.Numeric) return common;
  return { collation: context.connectionCollation, coercibility: Coercibility.Literal };
}

/** The narrowest string type that holds so many characters. */
export function stringType(length: number, collation: number): ColumnType {
  const bytes = length * collationOf({ collation }).charset.maxBytes;
  if (bytes <= MAX_VARCHAR_BYTES) return varchar(Math.max(length, 0), collation);
  return makeType(bytes <= MAX_MEDIUM_BYTES ? 'mediumtext' : 'longtext', { collation });
}

export function collationOfCharset(name: string): Collation {
  const collation = defaultCollationOf(name);
  if (!collation) throw unknownCharset(name);
  return collation;
}

export function requireOrdered(collation: Collation): Collation {
  if (!collation.supported) throw notSupported(`collation ${collation.name}`);
  return collation;
}
