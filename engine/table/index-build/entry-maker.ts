import type { BufferPool } from '../../buffer/buffer-pool';
import { invariant } from '../../common/errors';
import { Scratch } from '../../common/scratch';
import type { Index } from '../../dictionary/table';
import { copyBytes } from '../../format/bytes';
import { PAGE_SIZE } from '../../format/fil-page';
import { encodeRecord, type Field, RecordFields, type RecordImage, tupleOf } from '../../format/record';
import { headerSizeOf } from '../../format/record-header';
import { cutToField, entryOf, readVersion } from '../row-version';
import { checkEntrySize } from '../secondary-writes';

/** Makes a secondary index's records from clustered ones. */
export class EntryMaker implements RecordImage {
  readonly page = Buffer.alloc(2 * PAGE_SIZE);
  first = 0;
  /** The same for every entry: the header grows down from here, and the data up. */
  readonly origin = PAGE_SIZE;
  last = 0;
  private readonly scratch = new Scratch(this.page);
  private readonly row = new RecordFields();
  /** Where each field of the entry is in the row. */
  private readonly positions: number[];
  private readonly fieldsNeeded: number;
  private readonly copiesFields: boolean;

  constructor(
    private readonly pool: BufferPool,
    private readonly index: Index,
  ) {
    const { fields, compact } = index.layout;
    const { clustered } = index.table;
    this.positions = fields.map(({ column }) => clustered.positionOfColumn[column]);
    this.fieldsNeeded = Math.max(...this.positions) + 1;
    this.copiesFields = compact && !index.space.compressed && fields.every(({ prefixLength }) => prefixLength === 0);
  }

  /** Valid until the next call. It may read other pages. */
  entryFor(page: Buffer, record: number): RecordImage {
    const { index, row } = this;
    row.parse(page, record, index.table.clustered.layout, this.fieldsNeeded);
    if (this.copiesFields && !row.anyExternal) return this.copyFields();
    const entry: Field[] | null = row.anyExternal
      ? entryOf(this.pool, index, readVersion(index.table, page, record))
      : this.positions.map((position, field) => cutToField(index, field, row.copy(position)));
    invariant(entry, 'a live row has all its values');
    checkEntrySize(index, entry);
    return encodeRecord(index.layout, tupleOf(entry), false, this.scratch);
  }

  /** The usual case, which allocates nothing: whole fields go from one compact record to another. */
  private copyFields(): this {
    const { page, row, positions } = this;
    const { fields, nullBitmapSize } = this.index.layout;
    const nulls = this.origin - headerSizeOf(true) - 1;
    let lengthAt = nulls - nullBitmapSize;
    let end = this.origin;
    for (let at = nulls; at > lengthAt; at--) page[at] = 0;
    for (let field = 0, nullBit = 0; field < positions.length; field++) {
      const { nullable, fixedLength, long } = fields[field];
      const position = positions[field];
      if (row.isNull(position)) page[nulls - (nullBit >> 3)] |= 1 << (nullBit & 7);
      else {
        const length = row.end(position) - row.start(position);
        if (fixedLength === 0) {
          if (long && length >= 0x80) page[lengthAt--] = 0x80 | (length >> 8);
          page[lengthAt--] = length;
        }
        copyBytes(row.page, row.start(position), row.end(position), page, end);
        end += length;
      }
      if (nullable) nullBit++;
    }
    this.first = lengthAt + 1;
    this.last = end;
    return this;
  }
}
