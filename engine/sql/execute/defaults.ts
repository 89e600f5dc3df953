import type { ColumnSchema } from '../../schema/table-schema';
import { zeroValue } from '../../values/assign';
import { codecFor } from '../../values/codec';
import { raise } from '../../values/context';
import type { Value } from '../../values/value';
import type { Compiled, Evaluator } from '../expression/compiled';
import type { SourceColumn } from '../plan/model';
import type { Compiler } from './compiler';
import { noDefault } from './errors';

function constant(value: Value): Evaluator {
  return () => value;
}

export function hasDefault({ default: { kind }, autoIncrement, type }: ColumnSchema): boolean {
  return kind !== 'none' || autoIncrement || type.kind === 'enum';
}

/** The statement's time, at the column's precision. */
export function currentTime({ type }: ColumnSchema, compiler: Compiler): Evaluator {
  return compiler.compile({
    kind: 'call',
    name: 'NOW',
    args: [{ kind: 'number', form: 'integer', text: String(type.scale) }],
  }).evaluate;
}

/** What a new row holds in a column that it is not given. NULL asks for the next AUTO_INCREMENT value. */
export function initialValue(column: ColumnSchema, compiler: Compiler): Evaluator {
  const initial = column.default;
  if (column.autoIncrement || initial.kind === 'null') return constant(null);
  if (initial.kind === 'now') return currentTime(column, compiler);
  if (initial.kind === 'none') return constant(zeroValue(column.type));
  const { decode } = codecFor(column.type, { session: compiler.context });
  const read = (): ReturnType<typeof decode> => decode(initial.stored, 0, initial.stored.length);
  return column.type.kind === 'timestamp' ? read : constant(read());
}

/** The keyword DEFAULT as the value assigned to a column. */
export function assignedDefault(column: ColumnSchema, compiler: Compiler): Evaluator {
  const initial = initialValue(column, compiler);
  if (hasDefault(column)) return initial;
  return (row) => {
    raise(compiler.context, noDefault(column.name));
    return initial(row);
  };
}

/** `DEFAULT(column)` */
export function compileDefault({ source: { origin }, position, name }: SourceColumn, compiler: Compiler): Compiled {
  const column = origin.kind === 'stored' ? origin.open.schema.columns[position] : undefined;
  if (!column || !hasDefault(column)) throw noDefault(name);
  const { type, nullable } = column;
  const computed = column.autoIncrement || column.default.kind === 'now';
  return {
    type,
    nullable,
    evaluate: computed ? () => (nullable ? null : zeroValue(type)) : initialValue(column, compiler),
  };
}
