import type { Charset } from './charset';
import { SPACE } from './charsets/byte-order';
import { charsetOf } from './collation';
import { type ColumnType, hasMembers, isText } from './column-type';

const NOTHING = Buffer.alloc(0);

/**
 * Text as it lies in a record, on its way to a client that may take those very bytes. One instance serves row after
 * row, and is good only until storage is next used.
 */
export class StoredText {
  bytes: Buffer = NOTHING;
  start = 0;
  end = 0;

  constructor(
    readonly charset: Charset,
    private readonly padded = false,
  ) {}

  static suits(type: ColumnType): boolean {
    return isText(type) && !hasMembers(type) && charsetOf(type).minBytes === 1;
  }

  pointAt(bytes: Buffer, start: number, end: number): this {
    if (this.padded) while (end > start && bytes[end - 1] === SPACE) end--;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return this;
  }

  decode(): string {
    return this.charset.decode(this.bytes, this.start, this.end);
  }
}
