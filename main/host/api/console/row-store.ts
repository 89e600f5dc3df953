import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserializeValues, serializeValues } from '../../../../engine/values/serialize';
import type { Value } from '../../../../engine/values/value';

const BLOCK_BYTES = 256 * 1024;
const LARGEST_FILE = 2 * 1024 ** 3;
const LENGTH_BYTES = 4;

interface Block {
  firstRow: number;
  position: number;
  length: number;
}

/** The rows of one result: the last block in memory, the others in a scratch file. Each row follows its length. */
export class RowStore {
  /** Stops growing when the file is at its limit, or the disk is full. */
  count = 0;
  private readonly blocks: Block[] = [];
  private tail: Buffer = Buffer.allocUnsafe(1024);
  private tailLength = 0;
  private tailFirstRow = 0;
  private file: number | undefined;
  private fileLength = 0;
  private full = false;
  private closed = false;

  add(values: readonly Value[]): void {
    if (this.tailLength >= BLOCK_BYTES && !this.full) this.spill();
    if (this.full) return;
    const row = serializeValues(values);
    const end = this.tailLength + LENGTH_BYTES + row.length;
    if (end > this.tail.length) this.tail = Buffer.concat([this.tail], Math.max(end, 2 * this.tail.length));
    row.copy(this.tail, this.tail.writeUInt32LE(row.length, this.tailLength));
    this.tailLength = end;
    this.count++;
  }

  *read(first: number, count: number): Generator<Value[]> {
    const end = Math.min(first + count, this.count);
    for (let row = first; row < end;) {
      const { firstRow, bytes } = this.blockWith(row);
      for (let at = 0, passed = firstRow; at < bytes.length && row < end; passed++) {
        const start = at + LENGTH_BYTES;
        at = start + bytes.readUInt32LE(at);
        if (passed < row) continue;
        yield deserializeValues(bytes, start, at);
        row++;
      }
    }
  }

  close(): void {
    if (this.file !== undefined && !this.closed) closeSync(this.file);
    this.closed = this.full = true;
  }

  private blockWith(row: number): { firstRow: number; bytes: Buffer } {
    if (this.closed) throw new Error('The result was replaced while it was being read');
    if (row >= this.tailFirstRow) return { firstRow: this.tailFirstRow, bytes: this.tail.subarray(0, this.tailLength) };
    const { firstRow, position, length } = this.blocks.findLast((block) => block.firstRow <= row)!;
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file!, bytes, 0, length, position);
    return { firstRow, bytes };
  }

  private spill(): void {
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, this.tail.subarray(0, this.tailLength));
    } catch {
      this.full = true;
      return;
    }
    this.blocks.push({ firstRow: this.tailFirstRow, position: this.fileLength, length: this.tailLength });
    this.fileLength += this.tailLength;
    this.full = this.fileLength >= LARGEST_FILE;
    this.tailFirstRow = this.count;
    this.tailLength = 0;
  }
}

/** Its name is removed at once, so that not even a kill leaves it behind. */
function openNameless(): number {
  const path = join(tmpdir(), `innoscope-result-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
