import type { SpillFile } from '../../space/spill-file';
import { deserializeValues, serializeValues } from '../../values/serialize';
import type { Value } from '../../values/value';

const BLOCK_BYTES = 32 * 1024;
const LENGTH_BYTES = 4;

/** Roughly what a row costs on the heap. */
export function heapBytes(values: readonly Value[]): number {
  let bytes = 48 + 8 * values.length;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value === null) continue;
    if (typeof value === 'string') bytes += 24 + 2 * value.length;
    else if (typeof value === 'number') bytes += 8;
    else bytes += Buffer.isBuffer(value) ? 112 + value.length : 'root' in Object(value) ? 1024 : 80;
  }
  return bytes;
}

/** Hands out rows one at a time; undefined at the end. */
export interface RowReader {
  read(): Value[] | undefined;
}

export class ArrayReader implements RowReader {
  private at = 0;

  constructor(
    private readonly rows: readonly Value[][],
    /** Read once the array is exhausted. */
    private readonly rest?: RowReader,
  ) {}

  read(): Value[] | undefined {
    return this.at < this.rows.length ? this.rows[this.at++] : this.rest?.read();
  }
}

/** Rows appended to a spill file and read back in the same order. Each is its length, then its values. */
export class SpilledRun {
  private readonly blocks: { offset: number; length: number }[] = [];
  private pending: Buffer[] = [];
  private pendingBytes = 0;

  constructor(private readonly file: SpillFile) {}

  add(values: readonly Value[]): void {
    const bytes = serializeValues(values);
    this.pending.push(bytes);
    this.pendingBytes += LENGTH_BYTES + bytes.length;
    if (this.pendingBytes >= BLOCK_BYTES) this.flush();
  }

  reader(): RowReader {
    this.flush();
    let block: Buffer = Buffer.alloc(0);
    let nextBlock = 0;
    let at = 0;
    const read = (): Value[] | undefined => {
      if (at === block.length) {
        if (nextBlock === this.blocks.length) return undefined;
        const { offset, length } = this.blocks[nextBlock++];
        block = this.file.read(offset, length);
        at = 0;
      }
      const start = at + LENGTH_BYTES;
      at = start + block.readUInt32LE(at);
      return deserializeValues(block, start, at);
    };
    return { read };
  }

  flush(): void {
    if (this.pendingBytes === 0) return;
    const block = Buffer.allocUnsafe(this.pendingBytes);
    let at = 0;
    for (const bytes of this.pending) {
      at = block.writeUInt32LE(bytes.length, at);
      block.set(bytes, at);
      at += bytes.length;
    }
    this.blocks.push({ offset: this.file.size, length: block.length });
    this.file.append(block);
    this.pending = [];
    this.pendingBytes = 0;
  }
}
