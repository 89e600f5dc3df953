import { allocateValue } from '../common/long-buffers';
import { malformedPacket, packetsOutOfOrder, packetTooLarge } from './errors';
import { FULL_PACKET, HEADER_LENGTH, Marker } from './protocol';

const NOTHING = Buffer.alloc(0);
/** A longer payload gets a buffer of its own, which is never used again. */
const LARGEST_SPARE = 4 * 1024 * 1024;
/** The length of a payload of several packets is not told ahead. Memory costs nothing until it is written to. */
const ROOM_FACTOR = 4;

/** The last buffer that a reader was done with. A dump is one long packet after another, and fresh memory is slow. */
let spare: Buffer = NOTHING;

function takeBuffer(size: number): Buffer {
  if (size > spare.length) return Buffer.allocUnsafe(size > LARGEST_SPARE ? size : 2 ** Math.ceil(Math.log2(size)));
  const taken = spare;
  spare = NOTHING;
  return taken;
}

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
    const at = this.skip(2);
    return this.bytes[at] | (this.bytes[at + 1] << 8);
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  i32(): number {
    return this.u16() | (this.u16() << 16);
  }

  lengthEncoded(): number {
    const first = this.u8();
    if (first < Marker.Null) return first;
    if (first === Marker.Two) return this.u16();
    if (first === Marker.Three) return this.bytes.readUIntLE(this.skip(3), 3);
    if (first === Marker.Eight) return this.u32() + this.u32() * 2 ** 32;
    throw malformedPacket();
  }

  /** Bytes that outlast the payload. Few are copied, so that they keep no larger buffer alive. */
  take(length: number): Buffer {
    const field = this.bytes.subarray(this.skip(length), this.at);
    return length > LARGEST_SPARE ? field : Buffer.from(field);
  }

  /** Up to a zero byte, or to the end of the payload. */
  terminated(): Buffer {
    const zero = this.bytes.subarray(this.at, this.end).indexOf(0);
    const field = this.take(zero < 0 ? this.remaining : zero);
    if (zero >= 0) this.at++;
    return field;
  }
}

/** A payload that is put together piece by piece as it arrives, since copying it whole would keep others waiting. */
class LongPayload {
  bytes: Buffer = NOTHING;
  length = 0;
  /** No packet follows the current one. */
  ends = false;

  startPacket(size: number, limit: number): void {
    const needed = this.length + size;
    this.ends = size < FULL_PACKET;
    if (needed <= this.bytes.length) return;
    const larger = allocateValue(this.ends ? needed : Math.min(ROOM_FACTOR * needed, limit));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** Cuts a byte stream into payloads. One that arrives whole, as nearly all do, is read where it lies. */
export class PacketReader {
  /** The number that the next packet must carry. */
  sequence = 0;
  private readonly payload = new Payload();
  /** What has not been handed out lies between `at` and `end`. Bytes before `end` are never overwritten. */
  private bytes: Buffer = NOTHING;
  private at = 0;
  private end = 0;
  private borrowed = false;
  /** What is still wanted of the packet whose header has been read, or -1. */
  private expected = -1;
  private long: LongPayload | undefined;

  /** Bytes received and not yet handed out. */
  get buffered(): number {
    return this.end - this.at;
  }

  /** A new command numbers its packets from 0. The last one's bytes, which may be many, are let go. */
  restart(): void {
    this.sequence = 0;
    this.show(NOTHING, 0, 0);
    if (this.at < this.end || this.borrowed) return;
    if (this.bytes.length <= LARGEST_SPARE && this.bytes.length > spare.length) spare = this.bytes;
    this.readFrom(NOTHING, 0);
  }

  /** Takes in the first bytes of a buffer, which must stay as they are until `giveBack`. */
  borrow(chunk: Buffer, length: number): void {
    if (this.at === this.end) {
      this.readFrom(chunk, length);
      this.borrowed = true;
    } else {
      if (this.borrowed || this.end + length > this.bytes.length) this.moveToOwnBuffer(length);
      this.end += chunk.copy(this.bytes, this.end, 0, length);
    }
  }

  /** Copies whatever is still wanted of the borrowed buffer. Payloads that lay in it are no longer good. */
  giveBack(): void {
    if (this.borrowed && this.at < this.end) this.moveToOwnBuffer(0);
  }

  /** The next whole payload, good until the next call. One longer than `limit` is refused from its header. */
  next(limit: number): Payload | undefined {
    const { bytes } = this;
    for (;;) {
      if (this.expected < 0) {
        if (this.buffered < HEADER_LENGTH) return undefined;
        const header = this.at;
        this.at += HEADER_LENGTH;
        if (bytes[header + 3] !== this.sequence) throw packetsOutOfOrder();
        this.sequence = (this.sequence + 1) & 0xff;
        this.expected = bytes[header] | (bytes[header + 1] << 8) | (bytes[header + 2] << 16);
        if (this.expected + (this.long?.length ?? 0) > limit) throw packetTooLarge(limit);
        if (this.expected > LARGEST_SPARE) this.long ??= new LongPayload();
        this.long?.startPacket(this.expected, limit);
      }
      const { at: start, expected: length, long } = this;
      if (long) {
        this.at += Math.min(length, this.buffered);
        long.length += bytes.copy(long.bytes, long.length, start, this.at);
        if ((this.expected -= this.at - start) > 0) return undefined;
        this.expected = -1;
        if (!long.ends) continue;
        this.long = undefined;
        return this.show(long.bytes, 0, long.length);
      }
      if (this.buffered < length) return undefined;
      this.at += length;
      this.expected = -1;
      return this.show(bytes, start, this.at);
    }
  }

  private moveToOwnBuffer(arriving: number): void {
    const needed = this.buffered + arriving;
    // A packet whose length is known is moved once; other bytes get room to double.
    const own = takeBuffer(needed <= this.expected && !this.long ? this.expected + arriving : 2 * needed);
    this.readFrom(own, this.bytes.copy(own, 0, this.at, this.end));
    this.borrowed = false;
  }

  private readFrom(bytes: Buffer, end: number): void {
    this.bytes = bytes;
    this.at = 0;
    this.end = end;
  }

  private show(bytes: Buffer, start: number, end: number): Payload {
    const { payload } = this;
    payload.bytes = bytes;
    payload.at = start;
    payload.end = end;
    return payload;
  }
}
