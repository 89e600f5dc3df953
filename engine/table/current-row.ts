import { readOverflow } from '../btree/overflow';
import type { BufferPool } from '../buffer/buffer-pool';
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
    const value = this.readExternal(position);
    return decode(value, 0, value.length);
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
  private readExternal(position: number): Buffer {
    const { fields, table } = this;
    this.showVersion(readVersion(table, fields.page, fields.origin));
    return readOverflow(this.pool, table.space, fields.copy(position) as Buffer);
  }
}
