import type { DateTime } from '../../values/datetime';

const [MINUS, POINT, ZERO, COLON, SPACE] = Buffer.from('-.0: ');
/** Below this many characters a loop beats the call that encodes a string. */
const SHORT_TEXT = 24;
const USUAL_SIZE = 512 * 1024;
/** More than any number or date takes. */
const SMALL_ROOM = 64;

const POWERS = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A set of bytes, as a 1 for each pair of them, so that text can be tested two bytes at a time. */
export function pairTable(has: (byte: number) => boolean): Uint8Array {
  const row = new Uint8Array(256).map((_, byte) => Number(has(byte)));
  const table = new Uint8Array(256 * 256);
  row.forEach((member, byte) => member && table.set(row, 256 * byte));
  return table;
}

/** UTF-8 text, written straight into bytes: most of a dump's time would otherwise go into making and joining strings. */
export class Output {
  length = 0;
  private bytes: Buffer = Buffer.allocUnsafe(USUAL_SIZE);
  private view = viewOf(this.bytes);
  private source = this.bytes;
  private sourceView = this.view;

  /** What has been written, valid until the next write. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    if (this.bytes.length > USUAL_SIZE) this.view = viewOf((this.bytes = Buffer.allocUnsafe(USUAL_SIZE)));
    return taken;
  }

  text(text: string): void {
    if (text === '') return;
    const bytes = this.roomFor(text.length < USUAL_SIZE ? 3 * text.length : Buffer.byteLength(text));
    let done = 0;
    if (text.length < SHORT_TEXT) {
      for (let code; done < text.length && (code = text.charCodeAt(done)) < 0x80;) bytes[this.length + done++] = code;
    }
    this.length += done === text.length ? done : bytes.write(text, this.length);
  }

  /** Copies bytes if all are among those of `allowed`, which `pairTable` made; otherwise nothing is written. */
  copy(from: Buffer, start: number, end: number, allowed: Uint8Array): boolean {
    const bytes = this.roomFor(end - start);
    if (from !== this.source) this.sourceView = viewOf((this.source = from));
    const { view, sourceView } = this;
    let to = this.length;
    let all = 1;
    let at = start;
    for (; at + 4 <= end; at += 4, to += 4) {
      const word = sourceView.getInt32(at, true);
      all &= allowed[word & 0xffff] & allowed[word >>> 16];
      view.setInt32(to, word, true);
    }
    for (; at < end; at++) all &= allowed[0x101 * (bytes[to++] = from[at])];
    if (all) this.length = to;
    return all === 1;
  }

  /** A safe integer, with a point before its last `scale` digits. */
  number(units: number, scale: number): void {
    const bytes = this.roomFor(SMALL_ROOM);
    if (units < 0) bytes[this.length++] = MINUS;
    const size = Math.abs(units);
    const whole = Math.floor(size / POWERS[scale]);
    let width = 1;
    for (let limit = 10; whole >= limit; limit *= 10) width++;
    this.digits(whole, width);
    if (scale > 0) this.digitsAfter(POINT, size - whole * POWERS[scale], scale);
  }

  date({ year, month, day }: DateTime): void {
    this.roomFor(SMALL_ROOM);
    this.digits(year, 4);
    this.digitsAfter(MINUS, month, 2);
    this.digitsAfter(MINUS, day, 2);
  }

  dateTime(value: DateTime, scale: number): void {
    this.date(value);
    this.digitsAfter(SPACE, value.hour, 2);
    this.digitsAfter(COLON, value.minute, 2);
    this.digitsAfter(COLON, value.second, 2);
    if (scale > 0) this.digitsAfter(POINT, Math.floor(value.microsecond / POWERS[6 - scale]), scale);
  }

  private digitsAfter(separator: number, value: number, width: number): void {
    this.bytes[this.length++] = separator;
    this.digits(value, width);
  }

  private digits(value: number, width: number): void {
    const { bytes, length } = this;
    let at = length + width - 1;
    for (; value > 0x7fff_ffff && at >= length; value = (value - (value % 10)) / 10) bytes[at--] = ZERO + (value % 10);
    // The same in 32 bits, where dividing is several times as fast.
    for (let rest = value | 0; at >= length; rest = (rest / 10) | 0) bytes[at--] = ZERO + (rest % 10);
    this.length += width;
  }

  private roomFor(more: number): Buffer {
    if (this.length + more > this.bytes.length) {
      this.view = viewOf((this.bytes = Buffer.concat([this.bytes], 2 * this.length + more)));
    }
    return this.bytes;
  }
}
