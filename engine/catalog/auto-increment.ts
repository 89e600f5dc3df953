import { codecFor } from '../values/codec';
import { integerRange, isIntegerKind } from '../values/column-type';
import type { DictionaryStore } from './dictionary-store';
import type { OpenTable } from './open-table';

/** A table's AUTO_INCREMENT counter. As in MySQL 5.7 it lives only in memory, and restarts from the largest stored value. */
export class AutoIncrement {
  constructor(
    /** Position of the AUTO_INCREMENT column. */
    readonly column: number,
    /** No value below this one is handed out again. */
    public next: bigint,
    /** The column's largest value. The counter stops there, so the next insert is a duplicate. */
    private readonly limit: bigint,
  ) {}

  /** Takes `count` values of the series `offset + n × step` and returns the first. Unused ones are lost. */
  reserve(count = 1, step = 1, offset = 1): bigint {
    const stride = BigInt(step);
    const start = BigInt(offset > step ? step : offset);
    const first = step === 1 ? this.next : this.next + ((((start - this.next) % stride) + stride) % stride);
    this.next = this.clamp(first + BigInt(count) * stride);
    return this.clamp(first);
  }

  /** Moves the counter past a value that a statement stored explicitly. */
  observe(value: number | bigint): void {
    if (value >= this.next) this.next = this.clamp(BigInt(typeof value === 'number' ? Math.floor(value) : value) + 1n);
  }

  private clamp(value: bigint): bigint {
    return value > this.limit ? this.limit : value;
  }
}

/** A counter that starts above the largest value in the column's index; undefined if no column counts. */
export function counterFor(
  { schema, indexes }: Pick<OpenTable, 'schema' | 'indexes'>,
  store: DictionaryStore,
): AutoIncrement | undefined {
  const column = schema.columns.findIndex(({ autoIncrement }) => autoIncrement);
  const index = indexes[schema.indexes.findIndex(({ parts }) => parts[0].column === column)];
  if (!index) return undefined;
  const { type } = schema.columns[column];
  const limit = isIntegerKind(type.kind)
    ? integerRange(type.kind, type.unsigned).max
    : 2 ** (type.kind === 'float' ? 24 : 53);
  const counter = new AutoIncrement(column, 1n, BigInt(limit));
  store.readNewest(index, { columns: [column], descending: true }, (cursor) => {
    counter.observe((cursor.row.read(column, codecFor(type).decode) ?? 0) as number | bigint);
    return false;
  });
  return counter;
}
