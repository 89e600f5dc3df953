import { malformedPacket, packetsOutOfOrder, packetTooLarge } from './errors';
import { FULL_PACKET, HEADER_LENGTH, Marker } from './protocol';

const NOTHING = Buffer.alloc(0);

/** Reads the fields of one payload where it lies. Reading past its end is error 1835. */
export class Payload {
  bytes: Buffer = NOTHING;
  at = 0;
  end = 0;

  get remaining(): number {
    return this.end - this.at;
  }

  /** Passes over so many bytes and returns where they start. */
  skip(length: number): number {
    const { at } = this;
    if (length > this.end - at) throw malformedPacket();
    this.at = at + length;
    return at;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    return this.bytes.readUInt16LE(this.skip(2));
  }

  u32(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  lengthEncoded(): number {
    const first = this.u8();
    if (first < Marker.Null) return first;
    if (first === Marker.Two) return this.u16();
    if (first === Marker.Three) return this.bytes.readUIntLE(this.skip(3), 3);
    if (first === Marker.Eight) return this.u32() + this.u32() * 2 ** 32;
    throw malformedPacket();
  }

  /** A copy, which keeps no larger buffer alive. */
  take(length: number): Buffer {
    const start = this.skip(length);
    return Buffer.from(this.bytes.subarray(start, start + length));
  }

  /** Up to a zero byte, or to the end of the payload. */
  terminated(): Buffer {
    const zero = this.bytes.subarray(this.at, this.end).indexOf(0);
    const field = this.take(zero < 0 ? this.remaining : zero);
    if (zero >= 0) this.at++;
    return field;
  }
}

/** Cuts a byte stream into payloads. One that arrived whole in a chunk, as nearly all do, is not copied. */
export class PacketReader {
  /** The number that the next packet must carry. */
  sequence = 0;
  /** Bytes received and not yet handed out. */
  buffered = 0;
  private readonly payload = new Payload();
  private chunks: Buffer[] = [];
  /** The read position in the first chunk. */
  private at = 0;
  /** The length of the packet whose header has been read, or -1. */
  private expected = -1;
  /** The full packets that the current payload began with. */
  private earlier: Buffer[] = [];

  /** A new command numbers its packets from 0. The last one's bytes, which may be many, are let go. */
  restart(): void {
    this.sequence = 0;
    this.show(NOTHING);
  }

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
  }

  /** The next whole payload, good until the next call. One longer than `limit` is refused from its header. */
  next(limit: number): Payload | undefined {
    const { payload } = this;
    for (;;) {
      if (this.expected < 0) {
        if (this.buffered < HEADER_LENGTH) return undefined;
        this.consume(HEADER_LENGTH);
        const { bytes, at } = payload;
        if (bytes[at + 3] !== this.sequence) throw packetsOutOfOrder();
        this.sequence = (this.sequence + 1) & 0xff;
        this.expected = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
        if (this.expected + this.earlier.length * FULL_PACKET > limit) throw packetTooLarge(limit);
      }
      const length = this.expected;
      if (this.buffered < length) return undefined;
      this.consume(length);
      this.expected = -1;
      if (length < FULL_PACKET && this.earlier.length === 0) return payload;
      this.earlier.push(payload.bytes.subarray(payload.at, payload.end));
      if (length < FULL_PACKET) return this.show(Buffer.concat(this.earlier.splice(0)));
    }
  }

  /** Points the payload at the next so many bytes. */
  private consume(length: number): void {
    const { chunks, payload } = this;
    this.buffered -= length;
    if (length === 0) {
      this.show(NOTHING);
    } else if (this.at + length <= chunks[0].length) {
      payload.bytes = chunks[0];
      payload.at = this.at;
      payload.end = this.at += length;
      if (this.at === chunks[0].length) this.dropChunks(1);
    } else {
      this.show(this.gather(length));
    }
  }

  private gather(length: number): Buffer {
    const joined = Buffer.allocUnsafe(length);
    let used = 0;
    let from = this.at;
    for (let filled = 0; filled < length;) {
      const copied = this.chunks[used].copy(joined, filled, from);
      filled += copied;
      from += copied;
      if (from === this.chunks[used].length) [used, from] = [used + 1, 0];
    }
    this.dropChunks(used);
    this.at = from;
    return joined;
  }

  private dropChunks(count: number): void {
    if (count === 1) this.chunks.shift();
    else this.chunks.splice(0, count);
    this.at = 0;
  }

  private show(bytes: Buffer): Payload {
    const { payload } = this;
    payload.bytes = bytes;
    payload.at = 0;
    payload.end = bytes.length;
    return payload;
  }
}
