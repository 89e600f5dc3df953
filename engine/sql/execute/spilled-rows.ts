import { copyBytes } from '../../format/bytes';
import type { SpillFile } from '../../space/spill-file';
import { isOpaque, JsonDocument, type JsonNode } from '../../values/json/document';
import { deserializeValues, serializeBriefly } from '../../values/serialize';
import type { Value } from '../../values/value';

const BLOCK_BYTES = 32 * 1024;
const LENGTH_BYTES = 4;
const NO_BYTES = Buffer.alloc(0);

function nodeBytes(node: JsonNode): number {
  if (typeof node === 'string') return 32 + 2 * node.length;
  if (node === null || typeof node !== 'object') return 32;
  if (isOpaque(node)) return 192 + (node.opaque === 'bytes' ? node.value.length : 0);
  if (Array.isArray(node)) return node.reduce<number>((bytes, element) => bytes + nodeBytes(element), 64);
  let bytes = 192;
  for (const [name, member] of node) bytes += 32 + nodeBytes(name) + nodeBytes(member);
  return bytes;
}

/** Roughly what a row costs on the heap. */
export function heapBytes(values: readonly Value[]): number {
  let bytes = 48 + 8 * values.length;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value === null) continue;
    if (typeof value === 'string') bytes += 24 + 2 * value.length;
    else if (typeof value === 'number') bytes += 8;
    else if (value instanceof JsonDocument) bytes += 32 + nodeBytes(value.root);
    else bytes += Buffer.isBuffer(value) ? 112 + value.length : 80;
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

type BlockStore = Pick<SpillFile, 'append' | 'read'>;

/** Stands in for a spill file, outside the garbage collector's heap. A block's number serves as its position. */
export class MemoryBlocks implements BlockStore {
  size = 0;
  private readonly blocks: Buffer[] = [];
  private count = 0;

  append(bytes: Uint8Array, start: number, end: number): number {
    const { blocks, count } = this;
    if (count === blocks.length || blocks[count].length < end - start)
      blocks[count] = Buffer.allocUnsafe(Math.max(end - start, BLOCK_BYTES));
    copyBytes(bytes, start, end, blocks[count], 0);
    this.size += blocks[count].length;
    return this.count++;
  }

  read(number: number, length: number): Buffer {
    return this.blocks[number].subarray(0, length);
  }

  /** Its memory is used again, so nothing that was read from it may still be wanted. */
  clear(): void {
    this.size = this.count = 0;
  }
}

/** Rows appended to a spill file and read back in the same order. Each is its length, then its values. */
export class SpilledRun {
  private readonly blocks: { offset: number; length: number }[] = [];
  private pending = NO_BYTES;
  private pendingBytes = 0;

  constructor(private readonly file: BlockStore) {}

  add(values: readonly Value[]): void {
    const { bytes, length } = serializeBriefly(values);
    const size = LENGTH_BYTES + length;
    if (this.pendingBytes + size > this.pending.length) {
      this.writeBlock();
      if (size > this.pending.length) this.pending = Buffer.allocUnsafe(Math.max(size, BLOCK_BYTES));
    }
    copyBytes(bytes, 0, length, this.pending, this.pending.writeUInt32LE(length, this.pendingBytes));
    this.pendingBytes += size;
  }

  reader(): RowReader {
    this.flush();
    let block: Buffer = NO_BYTES;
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
    this.writeBlock();
    this.pending = NO_BYTES;
  }

  private writeBlock(): void {
    const length = this.pendingBytes;
    if (length > 0) this.blocks.push({ offset: this.file.append(this.pending, 0, length), length });
    this.pendingBytes = 0;
  }
}
