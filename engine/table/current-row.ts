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

  /** Null for NULL. */
  read<T>(column: number, decode: (bytes: Buffer, start: number, end: number) => T): T | null {
    const { fields } = this;
    const position = this.source.positionOfColumn[column];
    if (fields.isNull(position)) return null;
    if (!fields.isExternal(position)) return decode(fields.page, fields.start(position), fields.end(position));
    const value = readOverflow(this.pool, this.table.space, this.externalField(position));
    return decode(value, 0, value.length);
  }

  isExternal(column: number): boolean {
    return this.fields.isExternal(this.source.positionOfColumn[column]);
  }

  /** Whether `readLong` would pause. */
  isLong(column: number): boolean {
    const { fields } = this;
    const position = this.source.positionOfColumn[column];
    return fields.isExternal(position) && overflowLength(fields.copy(position) as Buffer) > BYTES_PER_STEP;
  }

  /** Reads a value that `isLong`. A lock or a read view must keep it from being freed meanwhile. */
  readLong(column: number): Steps<Buffer> {
    return readOverflowInSteps(this.pool, this.table.space, this.externalField(this.source.positionOfColumn[column]));
  }

  /** Moves a row that `hasOverflow` off its page, so that it outlasts other use of storage. */
  detach(): void {
    this.showVersion(readVersion(this.table, this.fields.page, this.fields.origin));
  }

  show(source: Index, page: Buffer, record: number): void {
    this.source = source;
    this.fields.parse(page, record, source.layout, source.clustered ? this.rowFieldCount : undefined);
  }

  showVersion(version: RowVersion): void {
    const { clustered } = this.table;
    const image = encodeRecord(clustered.layout, version);
    this.show(clustered, image.page, image.origin);
  }

  /** Fetching overflow pages may evict the row's own, so the row is moved off it first. */
  private externalField(position: number): Buffer {
    this.detach();
    return this.fields.copy(position) as Buffer;
  }
}
