import type { Field } from '../../format/record';
import { integerRange, isIntegerKind } from '../../values/column-type';
import { reusingEncoder } from '../../values/reusing-encoder';
import type { Integer } from '../../values/value';
import type { Row } from '../expression/compiled';
import type { IndexAccess } from '../plan/access';
import { lookupKey } from '../plan/key-ranges';
import type { Compiler } from './compiler';

/** Gives the key to look up, good until the next call; undefined if no row can have it. */
export type PointKey = (row: Row) => readonly Field[] | undefined;

/** A key of one integer, as most are, is written over the last one. */
export function pointKey({ key, source, equalities, settled }: IndexAccess, compiler: Compiler): PointKey {
  const [{ column, operand }] = equalities;
  const { type } = source.origin.open.schema.columns[column];
  if (equalities.length > 1 || settled.length === 0 || !operand || !isIntegerKind(type.kind))
    return (row) => lookupKey(key.index, equalities, row);

  const { evaluate } = compiler.compile(operand);
  const { min, max } = integerRange(type.kind, type.unsigned);
  const encode = reusingEncoder(type);
  const fields = new Array<Field>(1).fill(null);
  return (row) => {
    const value = evaluate(row) as Integer | null;
    if (value === null || value < min || value > max) return undefined;
    fields[0] = encode(value);
    return fields;
  };
}
