/** Integers are big-endian, with the sign bit inverted so that their bytes sort as they do. */
import { type Integer, toInteger } from '../value';
import type { Codec } from './codec';

const WORD = 2 ** 32;
const SAFE_HIGH_WORD = 2 ** 21 - 1;

export function readUnsigned(bytes: Buffer, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) number = number * 256 + bytes[at];
  return number;
}

export interface IntegerCodec extends Codec<Integer> {
  /** As `encode`, into a buffer of the right size. */
  write(value: Integer, bytes: Buffer): Buffer;
}

function writeUnsigned(bytes: Buffer, start: number, end: number, number: number): void {
  for (let at = end - 1; at >= start; at--, number = Math.floor(number / 256)) bytes[at] = number;
}

function narrowCodec(size: number, unsigned: boolean): IntegerCodec {
  const bias = unsigned ? 0 : 256 ** size / 2;
  const write = (value: Integer, bytes: Buffer): Buffer => {
    writeUnsigned(bytes, 0, size, (value as number) + bias);
    return bytes;
  };
  return {
    write,
    encode: (value) => write(value, Buffer.allocUnsafe(size)),
    decode: (bytes, start) => readUnsigned(bytes, start, start + size) - bias,
  };
}

const readInt32 = (bytes: Buffer, at: number): number =>
  (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];

function writeSignedInt(value: Integer, bytes: Buffer): Buffer {
  const number = value as number;
  bytes[0] = (number >> 24) ^ 0x80;
  bytes[1] = number >> 16;
  bytes[2] = number >> 8;
  bytes[3] = number;
  return bytes;
}

const SIGNED_INT: IntegerCodec = {
  write: writeSignedInt,
  encode: (value) => writeSignedInt(value, Buffer.allocUnsafe(4)),
  decode: (bytes, start) => readInt32(bytes, start) ^ 0x80000000,
};

function wideCodec(size: number, unsigned: boolean): IntegerCodec {
  const highSize = size - 4;
  const highBias = unsigned ? 0 : WORD / 2;
  const write = (value: Integer, bytes: Buffer): Buffer => {
    const high = typeof value === 'number' ? Math.floor(value / WORD) : Number(value >> 32n);
    const low = typeof value === 'number' ? value - high * WORD : Number(value & 0xffffffffn);
    writeUnsigned(bytes, 0, highSize, high + highBias);
    writeUnsigned(bytes, highSize, size, low);
    return bytes;
  };
  return {
    write,
    encode: (value) => write(value, Buffer.allocUnsafe(size)),
    decode(bytes, start) {
      const high = readUnsigned(bytes, start, start + highSize) - highBias;
      const low = readInt32(bytes, start + highSize) >>> 0;
      if (high <= SAFE_HIGH_WORD && high >= -SAFE_HIGH_WORD) return high * WORD + low;
      return toInteger((BigInt(high) << 32n) + BigInt(low));
    },
  };
}

export function integerCodec(size: number, unsigned: boolean): IntegerCodec {
  if (size === 4 && !unsigned) return SIGNED_INT;
  return size <= 6 ? narrowCodec(size, unsigned) : wideCodec(size, unsigned);
}
