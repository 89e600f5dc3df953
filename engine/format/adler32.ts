const MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes. */
const RUN = 3800;

/** Continues a checksum. zlib starts from 1, and InnoDB's old checksum of compressed pages from 0. */
export function adler32(bytes: Uint8Array, before: number): number {
  let low = before & 0xffff;
  let high = before >>> 16;
  for (let at = 0; at < bytes.length; low %= MODULUS, high %= MODULUS) {
    for (const end = Math.min(bytes.length, at + RUN); at < end; at++) high += low += bytes[at];
  }
  return high * 0x10000 + low;
}
