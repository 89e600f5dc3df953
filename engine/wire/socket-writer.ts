import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type koffi from 'koffi';

/** Linux's MSG_DONTWAIT and MSG_NOSIGNAL. */
const SEND_FLAGS = 0x40 | 0x4000;

/** Loading the way to the C library takes 15 ms, which a first query should not wait for. */
const WRITES_BEFORE_LOADING = 1000;

/** Gives -1 on failure. */
type Send = (descriptor: number, bytes: Buffer, length: number, flags: number) => number;

/** Undefined outside Linux with glibc, or if the optional package is not installed. */
function loadSend(): Send | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const library = (createRequire(import.meta.url)('koffi') as typeof koffi).load('libc.so.6');
    return library.func('intptr_t send(int, void *, size_t, int)');
  } catch {
    return undefined;
  }
}

/** Writes to sockets' descriptors without waiting. The C library's `send` serves busy clients about 4% faster. */
export class SocketWriter {
  private send: Send | undefined;

  constructor(private writesBeforeLoading = WRITES_BEFORE_LOADING) {}

  get isNative(): boolean {
    return this.send !== undefined;
  }

  /** How many bytes the system took: none if its buffer is full, or the client is gone. */
  write(descriptor: number, bytes: Buffer, length: number): number {
    if (this.writesBeforeLoading >= 0 && this.writesBeforeLoading-- === 0) this.send = loadSend();
    // Nothing else keeps the C call within the buffer.
    if (this.send) return Math.max(0, this.send(descriptor, bytes, Math.min(length, bytes.length), SEND_FLAGS));
    try {
      return writeSync(descriptor, bytes, 0, length);
    } catch {
      return 0;
    }
  }
}
