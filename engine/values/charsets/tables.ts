import { brotliDecompressSync } from 'node:zlib';
import packed from './tables.json';

const PACKED: Record<string, string> = packed;
const unpacked = new Map<string, Int32Array>();

export const hasTable = (name: string): boolean => Object.hasOwn(PACKED, name);

/**
 * A table that `scripts/derive-charset-tables.ts` measured on MySQL 5.7, unpacked on first use. Each is stored as
 * the differences between neighbours: 32-bit, little-endian, under Brotli and base64.
 */
export function table(name: string): Int32Array {
  let numbers = unpacked.get(name);
  if (!numbers) {
    numbers = new Int32Array(new Uint8Array(brotliDecompressSync(Buffer.from(PACKED[name], 'base64'))).buffer);
    for (let at = 1; at < numbers.length; at++) numbers[at] += numbers[at - 1];
    unpacked.set(name, numbers);
  }
  return numbers;
}

/** A map of the 65,536 basic code points that leaves all but those in `NAME.from` as they are. */
export function sparseMap(name: string): Uint16Array {
  const map = new Uint16Array(0x10000);
  for (let at = 0; at < map.length; at++) map[at] = at;
  const targets = table(`${name}.to`);
  table(`${name}.from`).forEach((codePoint, at) => (map[codePoint] = targets[at]));
  return map;
}

/** Builds a value when it is first asked for. */
export function lazy<T>(build: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= build());
}
