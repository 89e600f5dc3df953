import { BYTES_PER_STEP, overflowLength, readOverflow, readOverflowInSteps } from '../btree/overflow';
import type { BufferPool } from '../buffer/buffer-pool';
import type { Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import { read48 } from '../format/bytes';
import { encodeRecord, RecordFields } from '../format/record';
import { readVersion, type RowVersion } from './row-version';

/** The row that a cursor is on: a record of either index, or an older version. It holds until storage is next used. */
export class CurrentRow {
  private readonly fields = new RecordFields();
  private source: Index;
  /** What `load` has read of this row and `read` has not yet given, by column. */
  private loaded: Map<number, Buffer> | undefined;
  /** How many fields of a clustered record are ever looked at. */
  private readonly rowFieldCount: number;

  constructor(
    private readonly pool: BufferPool,
    private readonly table: Table,
    columns: readonly number[],
  ) {
    const { clustered, trxIdPosition } = table;
    this.source = clustered;
    this.rowFieldCount = 1 + Math.max(trxIdPosition, ...columns.map((column) => clustered.positionOfColumn[column]));
  }

  /** Whether some value lies on overflow pages. */
  get hasOverflow(): boolean {
    return this.fields.anyExternal;
  }

  /** Of a clustered record. */
  get trxId(): number {
    return read48(this.fields.page, this.fields.start(this.table.trxIdPosition));
  }

  /** Null for NULL. A value from overflow pages lies in a buffer of its own, which is `given` to `decode` to keep. */
  read<T>(column: number, decode: (bytes: Buffer, start: number, end: number, given?: boolean) => T): T | null {
    const { fields } = this;
    const position = this.source.positionOfColumn[column];
    if (fields.isNull(position)) return null;
    if (!fields.isExternal(position)) return decode(fields.page, fields.start(position), fields.end(position));
    const value = this.loaded?.get(column) ?? readOverflow(this.pool, this.table.space, this.externalField(position));
    this.loaded?.delete(column);
    return decode(value, 0, value.length, true);
  }

  isExternal(column: number): boolean {
    return this.fields.isExternal(this.source.positionOfColumn[column]);
  }

  /** Whether one of these columns must be loaded before it is read: it is long, or a rollback is freeing it. */
  needsLoading(columns: readonly number[]): boolean {
    return this.overflowLengths(columns).some((length) => length === 0 || length > BYTES_PER_STEP);
  }

  lacksOverflow(columns: readonly number[]): boolean {
    return this.overflowLengths(columns).includes(0);
  }

  /** Reads the columns' overflow pages with pauses. False if a value is lost, as only READ UNCOMMITTED allows. */
  *load(columns: readonly number[]): Steps<boolean> {
    if (this.lacksOverflow(columns)) return false;
    const external = columns.filter((column) => this.isExternal(column));
    const fields = external.map((column) => this.externalField(this.source.positionOfColumn[column]));
    const values = yield* readOverflowInSteps(this.pool, this.table.space, fields);
    if (values) this.loaded = new Map(external.map((column, at) => [column, values[at]]));
    return values !== null;
  }

  /** Moves a row that `hasOverflow` off its page, so that it outlasts other use of storage. */
  detach(): void {
    const { loaded } = this;
    this.showVersion(readVersion(this.table, this.fields.page, this.fields.origin));
    this.loaded = loaded;
  }

  show(source: Index, page: Buffer, record: number): void {
    this.source = source;
    this.loaded = undefined;
    this.fields.parse(page, record, source.layout, source.clustered ? this.rowFieldCount : undefined);
  }

  showVersion(version: RowVersion): void {
    const { clustered } = this.table;
    const image = encodeRecord(clustered.layout, version);
    this.show(clustered, image.page, image.origin);
  }

  private overflowLengths(columns: readonly number[]): number[] {
    return columns
      .filter((column) => this.isExternal(column))
      .map((column) => overflowLength(this.table.space, this.fields.copy(this.source.positionOfColumn[column])!));
  }

  /** Fetching overflow pages may evict the row's own, so the row is moved off it first. */
  private externalField(position: number): Buffer {
    this.detach();
    return this.fields.copy(position) as Buffer;
  }
}
