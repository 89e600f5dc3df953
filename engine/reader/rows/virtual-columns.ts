import type { ColumnSchema } from '../../schema/table-schema';
import type { Value } from '../../values/value';
import { isStored } from '../../schema/stored-definition';

/** Leaves out the columns that a row does not store. */
export class VirtualColumns {
  readonly columns: ColumnSchema[];
  readonly notes: string[] = [];
  private readonly kept: number[];

  constructor(private readonly all: readonly ColumnSchema[]) {
    this.kept = all.flatMap((column, at) => (isStored(column) ? [at] : []));
    this.columns = this.kept.map((at) => all[at]);
  }

  complete(values: Value[]): Value[] {
    return this.kept.length === this.all.length ? values : this.kept.map((at) => values[at]);
  }
}
