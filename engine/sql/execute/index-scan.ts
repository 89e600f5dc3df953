import type { Index } from '../../dictionary/table';
import type { KeyRange } from '../../table/key-range';
import { Fetch, type RowCursor } from '../../table/row-cursor';
import { codecFor } from '../../values/codec';
import { deserializeValues, serializeValues } from '../../values/serialize';
import type { Present } from '../../values/value';
import type { Field } from '../../format/record';
import type { Row } from '../expression/compiled';
import { keyRange } from '../plan/key-ranges';
import type { LockMode, SourceColumn, StoredSource } from '../plan/model';
import type { Compiler } from './compiler';
import { type Resource, type RowSource, Suspension } from './execution';
import type { Test } from './operators';

const NO_RANGES: readonly KeyRange[] = [];

export interface ScanOptions {
  index: Index;
  /** In the order in which they are to be read. */
  ranges(row: Row): readonly KeyRange[];
  descending?: boolean;
  /** It ends after one row. */
  unique?: boolean;
  columns: readonly SourceColumn[];
  /** A row that fails is unlocked, where the isolation level allows. Only the `tested` columns are decoded for it. */
  filter?: { test: Test; tested: readonly SourceColumn[] };
  /** Tested on the index entry, before its row is fetched and locked. */
  pushed?: { test: Test; tested: readonly SourceColumn[] };
  /** A const lookup keeps its lock even if the row fails the filter. */
  keepsLocks?: boolean;
  semiConsistent?: boolean;
  /** Receives each row's clustered key. */
  keySlot?: number;
}

interface ColumnReader {
  position: number;
  slot: number;
  decode(bytes: Buffer, start: number, end: number): Present;
}

function readInto(row: Row, cursor: RowCursor, readers: readonly ColumnReader[]): void {
  for (let at = 0; at < readers.length; at++) {
    const reader = readers[at];
    row[reader.slot] = cursor.read(reader.position, reader.decode);
  }
}

/** Reads ranges of one index. This is the only place where queries meet stored rows. */
export class IndexScan implements RowSource, Resource {
  /** Rests on the row last given, for whoever changes it. */
  cursor!: RowCursor;
  private lock: LockMode | undefined;
  private held = false;
  private ranges: readonly KeyRange[] | undefined;
  private nextRange = 0;
  private inRange = false;
  private testing = false;
  private readonly early: ColumnReader[];
  private readonly late: ColumnReader[];
  private readonly row: Row;

  constructor(
    private readonly compiler: Compiler,
    private readonly source: StoredSource,
    private readonly options: ScanOptions,
  ) {
    const { columns, filter } = options;
    const tested = filter?.tested ?? [];
    this.row = compiler.row;
    this.early = this.readersOf(tested);
    this.late = this.readersOf(columns.filter((column) => !tested.includes(column)));
  }

  open(): void {
    this.ranges = undefined;
    this.inRange = this.testing = false;
  }

  next(): boolean {
    const { row } = this;
    const { filter, keySlot } = this.options;
    for (;;) {
      if (!this.testing) {
        if (!this.fetch()) return false;
        readInto(row, this.cursor, this.early);
        if (keySlot !== undefined) row[keySlot] = serializeValues(this.cursor.key());
      }
      if (!filter) break;
      this.testing = true;
      const passes = filter.test(row);
      this.testing = false;
      if (passes) break;
      if (!this.options.keepsLocks) this.cursor.reject();
    }
    readInto(row, this.cursor, this.late);
    return true;
  }

  release(): void {
    this.held = false;
    this.ranges = NO_RANGES;
    this.cursor.close();
  }

  private fetch(): boolean {
    for (;;) {
      if (!this.inRange && !this.openNextRange()) return false;
      const fetched = this.cursor.next();
      if (fetched === Fetch.Suspended) throw new Suspension(this.cursor.resume());
      this.inRange = fetched === Fetch.Row && !this.options.unique;
      if (fetched === Fetch.Row) return true;
    }
  }

  private openNextRange(): boolean {
    const { compiler } = this;
    compiler.execution.tick();
    if (!this.ranges) {
      this.ranges = this.options.ranges(this.row);
      this.nextRange = 0;
    }
    if (this.nextRange === this.ranges.length) return false;
    if (!this.held) this.acquire();
    this.cursor.open(compiler.context.transaction(), this.ranges[this.nextRange++]);
    return true;
  }

  /** The lock mode can differ between executions, as it depends on the transaction. */
  private acquire(): void {
    const { compiler, row } = this;
    const lock = compiler.lockFor(this.source);
    if (lock !== this.lock) {
      const { index, columns, descending, semiConsistent, pushed } = this.options;
      const readers = this.readersOf(pushed?.tested ?? []);
      const pushedCondition = pushed && ((): boolean => (readInto(row, this.cursor, readers), pushed.test(row)));
      const positions = columns.map(({ position }) => position);
      this.cursor = compiler.context.storage.rows.cursor(index, {
        columns: positions,
        lock,
        descending,
        semiConsistent,
        pushedCondition,
      });
      this.lock = lock;
    }
    this.held = true;
    compiler.execution.hold(this);
  }

  private readersOf(columns: readonly SourceColumn[]): ColumnReader[] {
    const { schema, redundant } = this.source.origin.open;
    const options = { redundant, session: this.compiler.context };
    return columns.map(({ position, slot }) => ({
      position,
      slot,
      decode: codecFor(schema.columns[position].type, options).decode,
    }));
  }
}

/** Finds again the row whose clustered key an earlier scan left in a slot. */
export function scanByRowKey(
  compiler: Compiler,
  source: StoredSource,
  keySlot: number,
  columns: readonly SourceColumn[],
): IndexScan {
  const ranges = (row: Row): KeyRange[] => [keyRange(deserializeValues(row[keySlot] as Buffer) as Field[])];
  return new IndexScan(compiler, source, { index: source.origin.open.table.clustered, ranges, unique: true, columns });
}
