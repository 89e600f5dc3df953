import type { IndexField, IndexLayout } from '../../dictionary/index-layout';
import { read32 } from '../../format/bytes';
import { RecordFields } from '../../format/record';
import { type PrefixWriter, storedPrefixWriter } from '../../values/stored-prefix';
import { MType } from '../../values/stored-type';

const PREFIX_SIZE = 8;
const BYTEWISE: number[] = [MType.Int, MType.Sys, MType.FixedBinary];

/** All values have one length and sort as their bytes do, so the next field can follow in the prefix. */
const isBytewise = ({ fixedLength, definition }: IndexField): boolean =>
  fixedLength > 0 && BYTEWISE.includes(definition.mtype);

/** The start of a record's key as a 64-bit number. A smaller number means an earlier record; equal ones tell nothing. */
export class KeyPrefix {
  private readonly bytes = new Uint8Array(PREFIX_SIZE);
  private readonly located = new RecordFields();
  private readonly writers: PrefixWriter[] = [];
  /** The prefix is simply the first bytes of every record. */
  private readonly verbatim: boolean;

  constructor(private readonly layout: IndexLayout) {
    let length = 0;
    for (const field of layout.fields) {
      const writer = length < PREFIX_SIZE && storedPrefixWriter(field.definition.mtype, field.definition.prtype);
      if (!writer) break;
      this.writers.push(writer);
      if (!isBytewise(field)) break;
      length += field.fixedLength;
    }
    this.verbatim = length >= PREFIX_SIZE && !layout.fields.slice(0, this.writers.length).some((f) => f.nullable);
  }

  /** Stores the high and the low half. */
  read(page: Buffer, record: number, into: Uint32Array, at: number): void {
    const bytes = this.verbatim ? page : this.assemble(page, record);
    const start = this.verbatim ? record : 0;
    into[at] = read32(bytes, start);
    into[at + 1] = read32(bytes, start + 4);
  }

  private assemble(page: Buffer, record: number): Uint8Array {
    const { bytes, located, writers } = this;
    located.parse(page, record, this.layout, writers.length);
    // From a null on, the prefix is zeros. A bytewise field leaves them behind itself.
    if (writers.length === 0 || located.isNull(0)) return bytes.fill(0);
    for (let field = 0, at = 0; field < writers.length && !located.isNull(field); field++) {
      writers[field](page, located.start(field), located.end(field), bytes, at);
      at += located.end(field) - located.start(field);
    }
    return bytes;
  }
}
