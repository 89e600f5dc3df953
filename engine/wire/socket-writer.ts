import { writeSync } from 'node:fs';
import { type CLibrary, loadCLibrary } from './c-library';
import { WriteBatch } from './write-batch';

/** Linux's MSG_DONTWAIT and MSG_NOSIGNAL. */
const SEND_FLAGS = 0x40 | 0x4000;

/** Loading the way to the C library takes 15 ms, which a first query should not wait for. */
const WRITES_BEFORE_LOADING = 1000;

/** A socket whose write has been put off. */
export interface Deferrer {
  /** The write has been made. `rest` is what the system did not take, and is good only during the call. */
  written(rest: Buffer | undefined): void;
}

/**
 * Writes to sockets' descriptors without waiting. The C library's `send` serves busy clients about 4% faster than
 * Node's call. One call for several gains up to 13% more: no woken client takes the core before the last is answered.
 */
export class SocketWriter {
  private library: CLibrary | undefined;
  private batch: WriteBatch | undefined;
  private gathering = false;
  private readonly deferrers: Deferrer[] = [];

  constructor(private writesBeforeLoading = WRITES_BEFORE_LOADING) {}

  get isNative(): boolean {
    return this.library !== undefined;
  }

  /** How many bytes the system took: none if its buffer is full, or the client is gone. */
  write(descriptor: number, bytes: Buffer, length: number): number {
    if (this.writesBeforeLoading >= 0 && this.writesBeforeLoading-- === 0) this.load();
    const { library } = this;
    // Nothing else keeps the C call within the buffer.
    if (library) return Math.max(0, library.send(descriptor, bytes, Math.min(length, bytes.length), SEND_FLAGS));
    try {
      return writeSync(descriptor, bytes, 0, length);
    } catch {
      return 0;
    }
  }

  /** Until the next `flush`, writes may be put off. */
  gather(): void {
    this.gathering = true;
  }

  /** False if the bytes are for `write` after all. If true, `flush` must come before the descriptor is used again. */
  defer(deferrer: Deferrer, descriptor: number, bytes: Buffer, length: number): boolean {
    const { batch } = this;
    if (!this.gathering || !batch) return false;
    if (!batch.hasRoomFor(length)) this.submit(batch);
    if (!batch.hasRoomFor(length)) return false;
    batch.add(descriptor, bytes, length);
    this.deferrers.push(deferrer);
    return true;
  }

  flush(): void {
    this.gathering = false;
    if (this.batch) this.submit(this.batch);
  }

  private submit(batch: WriteBatch): void {
    const { deferrers } = this;
    if (deferrers.length === 0) return;
    batch.submit();
    for (let deferrer; (deferrer = deferrers.pop());) deferrer.written(batch.restOf(deferrers.length));
  }

  private load(): void {
    this.library = loadCLibrary();
    this.batch = this.library && WriteBatch.create(this.library);
  }
}
