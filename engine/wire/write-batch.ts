// Writes to several sockets in one system call. Linux's io_submit is meant for files, but takes sockets too, and is done
// with one that does not block by the time it returns. Its structures, in little-endian words of 4 bytes:
//
//   request (16 words)   0 a number of the caller's   4 operation   5 descriptor   6-7 address   8 length
//   event (8 words)      0 that number                4 bytes written, or a negative error
import { copyByLoop, copyBytes, TWO_32 } from '../format/bytes';
import type { CLibrary } from './c-library';
import { COLD_BYTES } from './packet-writer';

const REQUEST = { words: 16, number: 0, operation: 4, descriptor: 5, address: 6, length: 8 };
const EVENT = { words: 8, number: 0, result: 4 };
const WRITE = 1;
/** On x86-64. Other processors number their calls differently. */
const Call = { Setup: 206, GetEvents: 208, Submit: 209 };

const MOST_WRITES = 64;
const CAPACITY = 256 * 1024;

/** Memory that the system is told the address of. */
class Shared {
  readonly bytes: Buffer;
  readonly words: Int32Array;
  readonly address: number;

  constructor(library: CLibrary, size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size).fill(0);
    this.words = new Int32Array(this.bytes.buffer);
    this.address = library.addressOf(this.bytes);
  }

  setAddress(word: number, address: number): void {
    this.words[word] = address % TWO_32;
    this.words[word + 1] = Math.floor(address / TWO_32);
  }
}

export class WriteBatch {
  private count = 0;
  /** Where each write's bytes start, and where the last one's end. */
  private readonly starts = new Int32Array(MOST_WRITES + 1);
  private readonly written = new Int32Array(MOST_WRITES);
  private readonly data: Shared;
  private readonly requests: Shared;
  private readonly pointers: Shared;
  private readonly events: Shared;

  private constructor(
    private readonly library: CLibrary,
    private readonly context: number,
  ) {
    this.data = new Shared(library, CAPACITY);
    this.requests = new Shared(library, 4 * REQUEST.words * MOST_WRITES);
    this.pointers = new Shared(library, 8 * MOST_WRITES);
    this.events = new Shared(library, 4 * EVENT.words * MOST_WRITES);
    for (let at = 0; at < MOST_WRITES; at++) {
      this.pointers.setAddress(2 * at, this.requests.address + 4 * REQUEST.words * at);
      this.requests.words[REQUEST.words * at + REQUEST.number] = at;
      this.requests.words[REQUEST.words * at + REQUEST.operation] = WRITE;
    }
  }

  /** Undefined where the system lacks or refuses the calls. What it sets up lasts as long as the process. */
  static create(library: CLibrary): WriteBatch | undefined {
    if (process.arch !== 'x64') return undefined;
    const context = new Shared(library, 8);
    if (library.syscall(Call.Setup, MOST_WRITES, context.address, 0, 0, 0) !== 0) return undefined;
    const batch = new WriteBatch(library, Number(context.bytes.readBigUInt64LE()));
    return batch.collect(0) === 0 ? batch : undefined;
  }

  hasRoomFor(length: number): boolean {
    return this.count < MOST_WRITES && this.starts[this.count] + length <= CAPACITY;
  }

  /** Copies the bytes, for which there must be room. No descriptor may come twice. */
  add(descriptor: number, bytes: Buffer, length: number): void {
    const { data, requests, starts } = this;
    const start = starts[this.count];
    const request = REQUEST.words * this.count;
    starts[++this.count] = start + length;
    (length <= COLD_BYTES ? copyByLoop : copyBytes)(bytes, 0, length, data.bytes, start);
    requests.words[request + REQUEST.descriptor] = descriptor;
    requests.setAddress(request + REQUEST.address, data.address + start);
    requests.words[request + REQUEST.length] = length;
  }

  /** Makes the writes, and starts afresh. */
  submit(): void {
    const { library, context, count, written } = this;
    const { words } = this.events;
    this.count = 0;
    for (let at = 0; at < count; at++) written[at] = 0;
    // The system may take only the first few.
    for (let left = library.syscall(Call.Submit, context, count, this.pointers.address, 0, 0); left > 0;) {
      const ended = this.collect(left);
      for (let event = 0; event < ended * EVENT.words; event += EVENT.words, left--)
        written[words[event + EVENT.number]] = Math.max(0, words[event + EVENT.result]);
    }
  }

  /** What the system did not take of a write of the last `submit`, if anything. Good until the next `add`. */
  restOf(write: number): Buffer | undefined {
    const start = this.starts[write] + this.written[write];
    const end = this.starts[write + 1];
    return start < end ? this.data.bytes.subarray(start, end) : undefined;
  }

  /** Waits for so many events, and returns how many came; -1 if a signal came first. */
  private collect(count: number): number {
    return this.library.syscall(Call.GetEvents, this.context, count, MOST_WRITES, this.events.address, 0);
  }
}
