// An LZ4 block is a run of sequences: a token (literal count << 4 | match length − 4), the literals, and the
// match's distance back (2 bytes, little-endian). A count of 15 goes on in further bytes while they are 255.
import { CorruptionError } from '../../common/errors';

const MIN_MATCH = 4;

/** Stops at `size` bytes, so the block's own length need not be known: MariaDB does not always record it. */
export function unpackLz4(block: Buffer, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let [from, to] = [0, 0];
  const lengthFrom = (count: number): number => {
    for (let more = count === 15; more; more = block[from++] === 255) count += block[from];
    return count;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = lengthFrom(token >> 4);
    if (!(from + literals <= block.length && to + literals <= size)) break;
    to += block.copy(bytes, to, from, (from += literals));
    if (to === size) return bytes;
    const distance = block[from++] | (block[from++] << 8);
    const end = to + MIN_MATCH + lengthFrom(token & 15);
    if (!(distance > 0 && distance <= to && end <= size)) break;
    for (; to < end; to++) bytes[to] = bytes[to - distance];
  }
  throw new CorruptionError('the compressed data is damaged');
}
