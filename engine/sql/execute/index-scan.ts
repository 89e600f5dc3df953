import type { Steps } from '../../common/steps';
import type { Index } from '../../dictionary/table';
import { equalTo, type KeyRange } from '../../table/key-range';
import { Fetch, type RowCursor } from '../../table/row-cursor';
import { deserializeValues, serializeValues } from '../../values/serialize';
import type { Field } from '../../format/record';
import type { Row } from '../expression/compiled';
import type { SourceColumn, StoredSource } from '../plan/model';
import { type ColumnReader, columnReaders, readInto } from './column-readers';
import type { Compiler } from './compiler';
import type { Resource, RowSource } from './execution';
import type { Test } from './operators';
import { Suspension } from './suspension';

const NO_RANGES: readonly KeyRange[] = [];

export interface RowFilter {
  test: Test;
  tested: readonly SourceColumn[];
  /** It may suspend, and so cannot run in the middle of a fetch. */
  suspends: boolean;
}

export interface ScanOptions {
  index: Index;
  /** In the order in which they are to be read. */
  ranges(row: Row): readonly KeyRange[];
  descending?: boolean;
  /** It ends after one row. */
  unique?: boolean;
  columns: readonly SourceColumn[];
  /** Text columns that are left in their slots as `StoredText`, where possible. */
  forwarded?: readonly SourceColumn[];
  /** A row that fails is unlocked, where the isolation level allows. Only the `tested` columns are decoded for it. */
  filter?: RowFilter;
  /** Tested on the index entry, before its row is fetched and locked. */
  pushed?: RowFilter;
  /** A const lookup keeps its lock even if the row fails the filter. */
  keepsLocks?: boolean;
  semiConsistent?: boolean;
  /** Receives each row's clustered key. */
  keySlot?: number;
}

/** Reads ranges of one index. This is the only place where queries meet stored rows. */
export class IndexScan implements RowSource, Resource {
  /** Rests on the row last given, for whoever changes it. */
  readonly cursor: RowCursor;
  private held = false;
  private ranges: readonly KeyRange[] | undefined;
  private nextRange = 0;
  private inRange = false;
  private testing = false;
  /** The current row has passed, and is being read with pauses. */
  private giving = false;
  private readonly early: ColumnReader[];
  private readonly late: ColumnReader[];
  private readonly row: Row;

  constructor(
    private readonly compiler: Compiler,
    private readonly source: StoredSource,
    private readonly options: ScanOptions,
  ) {
    const { index, columns, descending, filter, pushed, semiConsistent } = options;
    const tested = filter?.tested ?? [];
    this.row = compiler.row;
    this.early = this.readersOf(tested);
    const untested = columns.filter((column) => !tested.includes(column));
    this.late = this.readersOf(untested, options.forwarded);
    const wanted = filter && !filter.suspends ? this.callback(filter) : () => true;
    this.cursor = compiler.context.storage.rows.cursor(index, {
      columns: columns.map(({ position }) => position),
      lock: 'none',
      descending,
      semiConsistent: semiConsistent ? wanted : undefined,
      pushedCondition: pushed && this.callback(pushed),
    });
  }

  open(): void {
    this.ranges = undefined;
    this.inRange = this.testing = this.giving = false;
  }

  next(): boolean {
    if (!this.giving) {
      if (!this.findPassing()) return false;
      this.giving = true;
      this.read(this.late);
    }
    this.giving = false;
    return true;
  }

  release(): void {
    this.held = false;
    this.ranges = NO_RANGES;
    this.cursor.close();
  }

  private findPassing(): boolean {
    const { row } = this;
    const { filter, keySlot } = this.options;
    for (;;) {
      if (!this.testing) {
        if (!this.fetch()) return false;
        if (keySlot !== undefined) row[keySlot] = serializeValues(this.cursor.key());
        if (!filter) return true;
        this.testing = true;
        this.read(this.early);
      }
      const passes = filter!.test(row);
      this.testing = false;
      if (passes) return true;
      if (this.cursor.lock !== 'none' && !this.options.keepsLocks) this.cursor.reject();
    }
  }

  /** May suspend; the steps then do all the reading. */
  private read(readers: readonly ColumnReader[]): void {
    if (this.cursor.row.hasOverflow) this.prepareForOverflow(readers);
    readInto(this.row, this.cursor.row, readers);
  }

  private prepareForOverflow(readers: readonly ColumnReader[]): void {
    const { row: stored } = this.cursor;
    const columns = readers.map(({ position }) => position);
    if (!columns.some((column) => stored.isExternal(column))) return;
    // Fetching overflow pages may evict the page that a stored text points into.
    stored.detach();
    if (stored.needsLoading(columns)) throw new Suspension(this.readInSteps(readers, columns));
  }

  private *readInSteps(readers: readonly ColumnReader[], columns: readonly number[]): Steps {
    if (yield* this.cursor.load(columns)) return readInto(this.row, this.cursor.row, readers);
    this.testing = this.giving = false;
    this.inRange = true;
  }

  private fetch(): boolean {
    for (;;) {
      this.inRange ||= this.openNextRange();
      if (!this.inRange) return false;
      const fetched = this.cursor.next();
      if (fetched === Fetch.Suspended) throw new Suspension(this.cursor.resume());
      this.inRange = fetched === Fetch.Row && !this.options.unique;
      if (fetched === Fetch.Row) return true;
    }
  }

  private openNextRange(): boolean {
    const { compiler } = this;
    if (!this.ranges) {
      this.ranges = this.options.ranges(this.row);
      this.nextRange = 0;
    }
    compiler.execution.tick();
    if (this.nextRange === this.ranges.length) return false;
    if (!this.held) this.acquire();
    this.cursor.open(compiler.context.transaction(), this.ranges[this.nextRange++]);
    return true;
  }

  private acquire(): void {
    // The lock mode can differ between executions, as it depends on the transaction.
    this.cursor.lock = this.compiler.lockFor(this.source);
    this.held = true;
    this.compiler.execution.hold(this);
  }

  /** A test that storage runs in the middle of a fetch. */
  private callback({ test, tested }: RowFilter): () => boolean {
    const readers = this.readersOf(tested);
    return () => {
      readInto(this.row, this.cursor.row, readers);
      return test(this.row);
    };
  }

  private readersOf(columns: readonly SourceColumn[], forwarded?: readonly SourceColumn[]): ColumnReader[] {
    return columnReaders(this.source, this.compiler.context, columns, forwarded);
  }
}

/** Finds again the row whose clustered key an earlier scan left in a slot. */
export function scanByRowKey(
  compiler: Compiler,
  source: StoredSource,
  keySlot: number,
  columns: readonly SourceColumn[],
): IndexScan {
  const ranges = (row: Row): KeyRange[] => [equalTo(deserializeValues(row[keySlot] as Buffer) as Field[])];
  return new IndexScan(compiler, source, { index: source.origin.open.table.clustered, ranges, unique: true, columns });
}
