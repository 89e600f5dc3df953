import { createRequire } from 'node:module';
import type koffi from 'koffi';

/** Each call gives -1 on failure. Nothing checks the lengths and addresses that they are given. */
export interface CLibrary {
  send(descriptor: number, bytes: Buffer, length: number, flags: number): number;
  syscall(number: number, a: number, b: number, c: number, d: number, e: number): number;
  /** Of a buffer that does not lie in the garbage collector's heap. */
  addressOf(bytes: Buffer): number;
}

/** Undefined outside Linux with glibc, or if the optional package is not installed. */
export function loadCLibrary(): CLibrary | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const { load, address } = createRequire(import.meta.url)('koffi') as typeof koffi;
    const library = load('libc.so.6');
    return {
      send: library.func('intptr_t send(int, void *, size_t, int)'),
      syscall: library.func('long syscall(long, long, long, long, long, long)'),
      addressOf: (bytes) => Number(address(bytes)),
    };
  } catch {
    return undefined;
  }
}
