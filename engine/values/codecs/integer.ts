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

function narrowCodec(size: number, unsigned: boolean): Codec<Integer> {
  const bias = unsigned ? 0 : 256 ** size / 2;
  return {
    encode(value) {
      const bytes = Buffer.allocUnsafe(size);
      bytes.writeUIntBE((value as number) + bias, 0, size);
      return bytes;
    },
    decode: (bytes, start) => readUnsigned(bytes, start, start + size) - bias,
  };
}

const readInt32 = (bytes: Buffer, at: number): number =>
  (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];

const SIGNED_INT: Codec<Integer> = {
  encode(value) {
    const bytes = Buffer.allocUnsafe(4);
    bytes.writeInt32BE((value as number) ^ 0x80000000);
    return bytes;
  },
  decode: (bytes, start) => readInt32(bytes, start) ^ 0x80000000,
};

function wideCodec(size: number, unsigned: boolean): Codec<Integer> {
  const highSize = size - 4;
  const highBias = unsigned ? 0 : WORD / 2;
  return {
    encode(value) {
      const bytes = Buffer.allocUnsafe(size);
      const high = typeof value === 'number' ? Math.floor(value / WORD) : Number(value >> 32n);
      const low = typeof value === 'number' ? value - high * WORD : Number(value & 0xffffffffn);
      bytes.writeUIntBE(high + highBias, 0, highSize);
      bytes.writeUInt32BE(low, highSize);
      return bytes;
    },
    decode(bytes, start) {
      const high = readUnsigned(bytes, start, start + highSize) - highBias;
      const low = readInt32(bytes, start + highSize) >>> 0;
      if (high <= SAFE_HIGH_WORD && high >= -SAFE_HIGH_WORD) return high * WORD + low;
      return toInteger((BigInt(high) << 32n) + BigInt(low));
    },
  };
}

export function integerCodec(size: number, unsigned: boolean): Codec<Integer> {
  if (size === 4 && !unsigned) return SIGNED_INT;
  return size <= 6 ? narrowCodec(size, unsigned) : wideCodec(size, unsigned);
}
