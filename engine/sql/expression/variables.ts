import { SqlError } from '../../common/errors';
import {
  BIGINT,
  BINARY_COLLATION,
  type ColumnType,
  decimalType,
  DOUBLE,
  familyOf,
  makeType,
  UNSIGNED_BIGINT,
} from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import { derivationOf } from './collations';
import { Coercibility, type Compiled, type ExpressionContext, type TypedValue } from './compiled';
import { constantOf } from './operands';
import { readerFor, widenTo } from './unify';

const ANY_DECIMAL: ColumnType = { ...decimalType(65, 30), unpadded: true };
const UNSET = makeType('mediumtext', { collation: BINARY_COLLATION });

/** A user variable holds an integer, a decimal, a double or a string; anything else becomes its text. */
function variableTypeOf(source: Compiled): ColumnType {
  const family = familyOf(source.type);
  if (family === 'integer') return source.type.unsigned ? UNSIGNED_BIGINT : BIGINT;
  if (family === 'decimal') return ANY_DECIMAL;
  return family === 'real' ? DOUBLE : makeType('mediumtext', { collation: derivationOf(source).collation });
}

function checkVariableName(name: string): void {
  if (!/^.{0,63}\S$/su.test(name))
    throw new SqlError(3061, '42000', `User variable name '${name.slice(0, 100)}' is illegal`);
}

/** The value as `SET @name` and `SELECT … INTO` must keep it. */
export function asVariable(name: string, { value, type }: TypedValue, context: ValueContext): TypedValue {
  checkVariableName(name);
  const source = constantOf(value, type);
  const kept = variableTypeOf(source);
  return { value: value === null ? null : readerFor(source, kept, context)(value), type: kept };
}

/** Reads a variable as the type that it had when the statement was compiled. */
function variableReader(
  type: ColumnType,
  read: () => TypedValue | undefined,
  context: ValueContext,
): Compiled['evaluate'] {
  return () => {
    const current = read();
    if (!current || current.value === null) return null;
    return current.type === type
      ? current.value
      : readerFor(constantOf(current.value, current.type), type, context)(current.value);
  };
}

export function compileUserVariable(name: string, context: ExpressionContext): Compiled {
  const known = context.userVariables.get(name);
  const type = known ? variableTypeOf(constantOf(null, known.type)) : UNSET;
  const evaluate = variableReader(type, () => context.userVariables.get(name), context);
  return { type, nullable: true, coercibility: Coercibility.Column, evaluate };
}

export function compileVariableAssignment(name: string, source: Compiled, context: ExpressionContext): Compiled {
  const type = variableTypeOf(source);
  const converted = widenTo(source, type, context).evaluate;
  checkVariableName(name);
  if (!context.userVariables.has(name)) context.userVariables.set(name, { value: null, type });
  return {
    type: type === ANY_DECIMAL && !source.computed ? source.type : type,
    nullable: source.nullable,
    coercibility: Coercibility.Column,
    evaluate(row) {
      const value = converted(row);
      context.userVariables.set(name, { value, type });
      return value;
    },
  };
}

export function compileSystemVariable(
  name: string,
  scope: 'global' | 'session' | undefined,
  context: ExpressionContext,
): Compiled {
  const { type } = context.systemVariable(name, scope);
  const evaluate = variableReader(type, () => context.systemVariable(name, scope), context);
  return { type, nullable: true, constant: true, coercibility: Coercibility.System, evaluate };
}
