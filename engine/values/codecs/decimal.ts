/**
 * A DECIMAL is stored as big-endian groups of nine digits in four bytes, counted from the point outwards; the
 * shorter group at either end takes as few bytes as hold it. A negative number has all bits inverted, and then the
 * first bit is inverted, so that the bytes sort as the numbers do.
 */
import { Decimal } from '../decimal';
import type { Codec } from './codec';

const GROUP_DIGITS = 9;
const GROUP_BYTES = [0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
const GROUP_SIZES = GROUP_BYTES.map((_, digits) => 10 ** digits);
const EXACT_DOUBLE_DIGITS = 15;

/** The digits in each group, from the left. */
function groupsOf(precision: number, scale: number): number[] {
  const whole = precision - scale;
  const full = Math.floor(whole / GROUP_DIGITS) + Math.floor(scale / GROUP_DIGITS);
  const groups = [whole % GROUP_DIGITS, ...Array<number>(full).fill(GROUP_DIGITS), scale % GROUP_DIGITS];
  return groups.filter((digits) => digits > 0);
}

export function decimalByteLength(precision: number, scale: number): number {
  return groupsOf(precision, scale).reduce((sum, digits) => sum + GROUP_BYTES[digits], 0);
}

export function decimalCodec(precision: number, scale: number): Codec<Decimal> {
  const groups = groupsOf(precision, scale);
  const size = decimalByteLength(precision, scale);
  return {
    encode(value) {
      const { units } = value.round(scale);
      const text = (units < 0n ? -units : units).toString().padStart(precision, '0');
      const bytes = Buffer.allocUnsafe(size);
      let at = 0;
      let read = 0;
      for (const digits of groups) {
        at = bytes.writeUIntBE(Number(text.slice(read, (read += digits))), at, GROUP_BYTES[digits]);
      }
      if (units < 0n) for (at = 0; at < size; at++) bytes[at] ^= 0xff;
      bytes[0] ^= 0x80;
      return bytes;
    },
    decode(bytes, start) {
      const inversion = bytes[start] & 0x80 ? 0 : 0xff;
      let small = 0;
      let large = 0n;
      let at = start;
      for (const digits of groups) {
        let group = 0;
        for (const end = at + GROUP_BYTES[digits]; at < end; at++) {
          group = group * 256 + (bytes[at] ^ inversion ^ (at === start ? 0x80 : 0));
        }
        if (precision <= EXACT_DOUBLE_DIGITS) small = small * GROUP_SIZES[digits] + group;
        else large = large * BigInt(GROUP_SIZES[digits]) + BigInt(group);
      }
      const units = precision <= EXACT_DOUBLE_DIGITS ? BigInt(small) : large;
      return new Decimal(inversion ? -units : units, scale);
    },
  };
}
