// Big-endian integers, as everything in InnoDB's files. These skip Buffer's argument checks, being on every hot path.

export const TWO_32 = 0x1_0000_0000;

export function read16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function read32(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** Multiplying would make a float of even a small id, and V8 would then reshape every object that comes to hold it. */
export const joinWords = (high: number, low: number): number => (high === 0 ? low : high * TWO_32 + low);

export function read48(bytes: Uint8Array, at: number): number {
  return joinWords(read16(bytes, at), read32(bytes, at + 2));
}

/** Exact up to 2^53, which LSNs and ids stay below. */
export function read64(bytes: Uint8Array, at: number): number {
  return joinWords(read32(bytes, at), read32(bytes, at + 4));
}

export function write16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 8;
  bytes[at + 1] = value;
}

export function write32(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 24;
  bytes[at + 1] = value >>> 16;
  bytes[at + 2] = value >>> 8;
  bytes[at + 3] = value;
}

export function write48(bytes: Uint8Array, at: number, value: number): void {
  write16(bytes, at, Math.floor(value / TWO_32));
  write32(bytes, at + 2, value >>> 0);
}

export function write64(bytes: Uint8Array, at: number, value: number): void {
  write32(bytes, at, Math.floor(value / TWO_32));
  write32(bytes, at + 4, value >>> 0);
}

/** Below this many bytes a loop beats the view that a native copy needs. */
const SHORT_COPY = 48;
/** From this many bytes on, a native copy wins where it needs no view. */
const SHORT_WHOLE_COPY = 24;

/** Copies between ranges that do not overlap. */
export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  if (end - start === from.length && end > SHORT_WHOLE_COPY) to.set(from, at);
  else if (end - start > SHORT_COPY) to.set(new Uint8Array(from.buffer, from.byteOffset + start, end - start), at);
  else copyByLoop(from, start, end, to, at);
}

export function copyByLoop(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  for (; start + 4 <= end; start += 4, at += 4) {
    to[at] = from[start];
    to[at + 1] = from[start + 1];
    to[at + 2] = from[start + 2];
    to[at + 3] = from[start + 3];
  }
  while (start < end) to[at++] = from[start++];
}

/** A copy that stays valid when the page it came from changes. */
export function copyOf(from: Uint8Array, start: number, end: number): Buffer {
  const copy = Buffer.allocUnsafe(end - start);
  copyBytes(from, start, end, copy, 0);
  return copy;
}

export function sameBytes(from: Uint8Array, start: number, end: number, other: Uint8Array): boolean {
  if (end - start !== other.length) return false;
  for (let i = 0; i < other.length; i++) if (from[start + i] !== other[i]) return false;
  return true;
}
