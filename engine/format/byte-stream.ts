// Sequential reading and writing, with the compressed integers of redo and undo records.
//
//   compressed       0xxxxxxx | 10xxxxxx +1 byte | 110xxxxx +2 | 1110xxxx +3 | 11110000 +4
//   u64Compressed    compressed high half, then the low half in 4 bytes
//   muchCompressed   compressed, if the high half is 0; else 0xFF and both halves compressed
import { CorruptionError } from '../common/errors';
import { Scratch } from '../common/scratch';
import { copyBytes, joinWords, read16, read32, TWO_32, write16, write32 } from './bytes';

/** The bytes end inside a value. At the end of the redo log this is normal. */
export class TruncatedError extends CorruptionError {
  constructor() {
    super('The data ends in the middle of a record');
  }
}

export class ByteReader {
  constructor(
    readonly source: Buffer,
    public at = 0,
    readonly end = source.length,
  ) {}

  /** Moves on, and returns where the skipped bytes start. */
  skip(length: number): number {
    const start = this.at;
    if (length > this.end - start) throw new TruncatedError();
    this.at = start + length;
    return start;
  }

  u8(): number {
    return this.source[this.skip(1)];
  }

  u16(): number {
    return read16(this.source, this.skip(2));
  }

  u32(): number {
    return read32(this.source, this.skip(4));
  }

  compressed(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.u8();
    if (first < 0xe0) return ((first & 0x1f) << 16) | this.u16();
    if (first < 0xf0) return ((first & 0x0f) << 24) | (this.u8() << 16) | this.u16();
    return this.u32();
  }

  u64Compressed(): number {
    return joinWords(this.compressed(), this.u32());
  }

  muchCompressed(): number {
    if (this.source[this.at] !== 0xff) return this.compressed();
    this.skip(1);
    return joinWords(this.compressed(), this.compressed());
  }

  /** A view, not a copy. */
  bytes(length: number): Buffer {
    const start = this.skip(length);
    return this.source.subarray(start, start + length);
  }
}

/** A growing buffer, meant to be reused by setting `length` to 0. */
export class ByteWriter {
  buffer: Buffer;
  length = 0;
  private scratch: Scratch | undefined;

  constructor(capacity = 1024) {
    this.buffer = Buffer.allocUnsafeSlow(capacity);
  }

  /** A view, good until the next write. */
  get written(): Buffer {
    return (this.scratch ??= new Scratch(this.buffer)).first(this.length);
  }

  /** Claims room, and returns where it starts. It may replace `buffer`. */
  reserve(length: number): number {
    const start = this.length;
    this.length = start + length;
    if (this.length > this.buffer.length) this.grow(start);
    return start;
  }

  u8(value: number): this {
    const at = this.reserve(1);
    this.buffer[at] = value;
    return this;
  }

  u16(value: number): this {
    const at = this.reserve(2);
    write16(this.buffer, at, value);
    return this;
  }

  u32(value: number): this {
    const at = this.reserve(4);
    write32(this.buffer, at, value);
    return this;
  }

  compressed(value: number): this {
    const size = value < 0x80 ? 1 : value < 0x4000 ? 2 : value < 0x20_0000 ? 3 : value < 0x1000_0000 ? 4 : 5;
    const at = this.reserve(size);
    const { buffer } = this;
    let rest = value;
    for (let last = at + size - 1; last > at; last--, rest >>>= 8) buffer[last] = rest;
    // The first byte starts with a 1 for each byte that follows.
    buffer[at] = rest | (0xff00 >> (size - 1));
    return this;
  }

  u64Compressed(value: number): this {
    return this.compressed(Math.floor(value / TWO_32)).u32(value >>> 0);
  }

  muchCompressed(value: number): this {
    if (value >= TWO_32) this.u8(0xff).compressed(Math.floor(value / TWO_32));
    return this.compressed(value >>> 0);
  }

  bytes(source: Uint8Array, start = 0, end = source.length): this {
    const at = this.reserve(end - start);
    copyBytes(source, start, end, this.buffer, at);
    return this;
  }

  private grow(kept: number): void {
    const grown = Buffer.allocUnsafeSlow(2 * this.length);
    this.buffer.copy(grown, 0, 0, kept);
    this.buffer = grown;
    this.scratch = undefined;
  }
}
