import { copyBytes, read16, write16 } from '../format/bytes';
import { BLOCK_BODY_END, BLOCK_HEADER_SIZE, BLOCK_SIZE, blockStartOf, LOG_BLOCK } from '../format/redo-blocks';

/** The blocks that are not written yet, laid out as in the files. The first may already be written in part. */
export class LogBuffer {
  bytes: Buffer;
  /** Of the first block. */
  startLsn: number;
  private end: number;

  /** `lastBlock` is the block in which the log ends, at `lsn`. */
  constructor(lsn: number, lastBlock: Buffer) {
    this.bytes = Buffer.allocUnsafeSlow(BLOCK_SIZE);
    this.startLsn = blockStartOf(lsn);
    this.end = lsn - this.startLsn;
    lastBlock.copy(this.bytes);
    const firstGroup = read16(lastBlock, LOG_BLOCK.firstGroup);
    if (firstGroup === 0 || firstGroup > this.end) write16(this.bytes, LOG_BLOCK.firstGroup, this.end);
  }

  get lsn(): number {
    return this.startLsn + this.end;
  }

  get used(): number {
    return this.end;
  }

  /** Adds one mini-transaction's records. */
  append(records: Buffer): void {
    const { length } = records;
    if (this.end + 2 * (length + BLOCK_SIZE) > this.bytes.length) this.grow(length);
    const { bytes } = this;
    let at = this.end;
    let block = at & -BLOCK_SIZE;
    const firstBlock = block;
    for (let done = 0; done < length;) {
      const part = Math.min(length - done, block + BLOCK_BODY_END - at);
      copyBytes(records, done, done + part, bytes, at);
      done += part;
      at += part;
      if (at === block + BLOCK_BODY_END) {
        block += BLOCK_SIZE;
        at = block + BLOCK_HEADER_SIZE;
        write16(bytes, block + LOG_BLOCK.firstGroup, 0);
      }
    }
    if (block !== firstBlock) write16(bytes, block + LOG_BLOCK.firstGroup, at - block);
    this.end = at;
  }

  /** Keeps only the last block, which is never full. */
  dropFullBlocks(): void {
    const last = this.end & -BLOCK_SIZE;
    if (last === 0) return;
    this.bytes.copyWithin(0, last, this.end);
    this.startLsn += last;
    this.end -= last;
  }

  /** It takes memory only as it needs it, and a group goes in whole, however large. */
  private grow(length: number): void {
    const grown = Buffer.allocUnsafeSlow(2 * (this.end + length + BLOCK_SIZE));
    this.bytes.copy(grown, 0, 0, this.end);
    this.bytes = grown;
  }
}
