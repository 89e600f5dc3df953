import { copyByLoop, copyBytes } from '../format/bytes';
import type { Charset } from '../values/charset';
import { FULL_PACKET, HEADER_LENGTH, Marker } from './protocol';

const USUAL_CAPACITY = 32 * 1024;
/** A buffer that grew past this for one large row is not kept. */
const LARGEST_KEPT = 256 * 1024;
/** Up to here a loop beats the call into Node's encoder. */
const SHORT_TEXT = 24;
/** A reply's first bytes follow a system call, after which the runtime's code for a native copy is out of the cache. */
export const COLD_BYTES = 320;
const LONGEST_PREFIX = 9;
/** A longer value is sent from where it lies. */
const LONGEST_COPIED = 1024 * 1024;

const prefixLength = (count: number): number =>
  count < Marker.Null ? 1 : count <= 0xffff ? 3 : count <= 0xffffff ? 4 : 9;

/** Builds packets one after another in one reused buffer, so that a whole reply leaves in one write. */
export class PacketWriter {
  bytes = Buffer.allocUnsafeSlow(USUAL_CAPACITY);
  length = 0;
  sequence = 0;
  /** Where the last finished packet ends. */
  finished = 0;
  /** Finished bytes that go out before `bytes`: packets with long values, and what came before them. */
  readonly pieces: Buffer[] = [];
  /** The long values of the current packet, and where in `bytes` each belongs. */
  private readonly attached: { at: number; value: Buffer }[] = [];

  /** `clear` will give the buffer up. */
  get outgrown(): boolean {
    return this.bytes.length > LARGEST_KEPT;
  }

  /** Starts a packet, in place of any that was left unfinished. */
  begin(): void {
    this.dropUnfinished();
    this.claim(HEADER_LENGTH);
  }

  end(): void {
    const size = this.length - this.finished - HEADER_LENGTH;
    if (size >= FULL_PACKET || this.attached.length > 0) return this.endInPieces();
    this.writeHeader(this.bytes, this.finished, size);
    this.finished = this.length;
  }

  /** Adds packets that were made earlier, with their sequence numbers. */
  addPackets(packets: Buffer, count: number): void {
    this.dropUnfinished();
    this.raw(packets);
    this.finished = this.length;
    this.sequence = (this.sequence + count) & 0xff;
  }

  /** Starts afresh, once the finished packets have been sent or copied. */
  clear(): void {
    this.length = this.finished = 0;
    if (this.pieces.length > 0) this.pieces.length = 0;
    if (this.outgrown) this.bytes = Buffer.allocUnsafeSlow(USUAL_CAPACITY);
  }

  /** Adds so many bytes for the caller to fill, and returns where they start. `bytes` may be a new buffer then. */
  claim(count: number): number {
    const at = this.length;
    this.reserve(count);
    this.length = at + count;
    return at;
  }

  u8(value: number): void {
    const at = this.claim(1);
    this.bytes[at] = value;
  }

  u16(value: number): void {
    const at = this.claim(2);
    this.bytes[at] = value;
    this.bytes[at + 1] = value >> 8;
  }

  /** Takes signed values too. */
  u32(value: number): void {
    const at = this.claim(4);
    const { bytes } = this;
    bytes[at] = value;
    bytes[at + 1] = value >> 8;
    bytes[at + 2] = value >> 16;
    bytes[at + 3] = value >> 24;
  }

  /** Takes signed values too. */
  u64(value: number | bigint): void {
    this.u32(typeof value === 'number' ? value >>> 0 : Number(value & 0xffffffffn));
    this.u32(typeof value === 'number' ? Math.floor(value / 2 ** 32) : Number(value >> 32n));
  }

  zeros(count: number): void {
    for (let at = this.claim(count); at < this.length; at++) this.bytes[at] = 0;
  }

  raw(source: Uint8Array): void {
    const at = this.claim(source.length);
    this.bytes.set(source, at);
  }

  lengthEncoded(value: number | bigint): void {
    if (value >= 0 && value < Marker.Null) {
      this.u8(Number(value));
    } else if (value >= 0 && value <= 0xffffff) {
      this.u8(value <= 0xffff ? Marker.Two : Marker.Three);
      this.u16(Number(value));
      if (value > 0xffff) this.u8(Number(value) >> 16);
    } else {
      this.u8(Marker.Eight);
      this.u64(value);
    }
  }

  /** Bytes after their length. If they are many, they must never change. */
  countedBytes(source: Buffer, start = 0, end = source.length): void {
    this.lengthEncoded(end - start);
    if (end - start > LONGEST_COPIED)
      return void this.attached.push({ at: this.length, value: source.subarray(start, end) });
    const at = this.claim(end - start);
    if (this.length <= COLD_BYTES) copyByLoop(source, start, end, this.bytes, at);
    else copyBytes(source, start, end, this.bytes, at);
  }

  /** Text after its length in bytes. ASCII is the same in every character set that a client may use. */
  countedText(text: string, charset: Charset): void {
    const count = text.length;
    this.reserve(LONGEST_PREFIX + count);
    const { bytes, length } = this;
    if (count <= SHORT_TEXT) {
      let seen = 0;
      for (let at = 0; at < count; at++) {
        const code = text.charCodeAt(at);
        seen |= code;
        bytes[length + 1 + at] = code;
      }
      if (seen >= 0x80) return this.countedBytes(charset.encode(text));
    } else if (Buffer.byteLength(text) === count) bytes.write(text, length + prefixLength(count), count, 'latin1');
    else return this.countedBytes(charset.encode(text));
    this.lengthEncoded(count);
    this.length += count;
  }

  private dropUnfinished(): void {
    this.length = this.finished;
    if (this.attached.length > 0) this.attached.length = 0;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(this.bytes.length * 2 + count);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  private writeHeader(bytes: Buffer, at: number, size: number): void {
    bytes[at] = size;
    bytes[at + 1] = size >> 8;
    bytes[at + 2] = size >> 16;
    bytes[at + 3] = this.sequence;
    this.sequence = (this.sequence + 1) & 0xff;
  }

  /** Cuts the payload into full packets and a last shorter one, which may be empty. Nothing is copied. */
  private endInPieces(): void {
    const parts = this.payloadParts();
    this.pieces.push(this.bytes.subarray(0, this.finished));
    let left = parts.reduce((sum, part) => sum + part.length, 0);
    for (let size = FULL_PACKET; size === FULL_PACKET; left -= size) {
      size = Math.min(left, FULL_PACKET);
      const header = Buffer.allocUnsafe(HEADER_LENGTH);
      this.writeHeader(header, 0, size);
      this.pieces.push(header);
      for (let wanted = size; wanted > 0;) {
        const part = parts.shift()!;
        if (part.length > wanted) parts.unshift(part.subarray(wanted));
        this.pieces.push(part.subarray(0, wanted));
        wanted -= part.length;
      }
    }
    this.bytes = Buffer.allocUnsafeSlow(USUAL_CAPACITY);
    this.length = this.finished = 0;
  }

  private payloadParts(): Buffer[] {
    const parts: Buffer[] = [];
    let start = this.finished + HEADER_LENGTH;
    for (const { at, value } of this.attached.splice(0)) {
      parts.push(this.bytes.subarray(start, at), value);
      start = at;
    }
    return [...parts, this.bytes.subarray(start, this.length)];
  }
}
