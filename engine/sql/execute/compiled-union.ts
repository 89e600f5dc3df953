import { convertTo, unifyTypes } from '../expression/unify';
import type { ResolvedUnion } from '../plan/model';
import { type CompiledQuery, type Compiler, slotReader } from './compiler';
import { Distinct } from './distinct';
import type { RowSource } from './execution';
import { Compute, Concatenation } from './operators';

export function compileUnion({ parts, distinctParts, firstSlot }: ResolvedUnion, compiler: Compiler): CompiledQuery {
  const queries = compiler.lists.map(parts, (part) => compiler.query(part));
  const columns = queries[0].outputs.map((_, at) => queries.map(({ outputs }) => outputs[at]));
  const types = columns.map((column) => unifyTypes(column, compiler.context));
  const slots = columns.map((_, at) => firstSlot + at);
  const sources = queries.map(({ source, outputs }): RowSource => {
    const copies = outputs.map((output, at) => ({
      slot: slots[at],
      evaluate: convertTo(output, types[at], compiler.context).evaluate,
    }));
    return new Compute(compiler.row, source, copies);
  });
  if (distinctParts > 0) {
    sources.unshift(
      new Distinct(compiler.execution, new Concatenation(sources.splice(0, distinctParts)), slots, types, true),
    );
  }
  const outputs = columns.map((column, at) =>
    slotReader(slots[at], { type: types[at], nullable: column.some(({ nullable }) => nullable) }),
  );
  return { source: new Concatenation(sources), slots, outputs };
}
