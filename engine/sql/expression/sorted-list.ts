import type { Comparator } from '../../values/compare';

const LONGEST_CHUNK = 512;

/** The first item that passes a test which all later ones pass too; the length if none does. */
function firstPassing<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Is sorted as it grows, so that no sort need run without a pause. An item goes before those that equal it. */
export class SortedList<T> {
  /** None is empty. */
  readonly chunks: T[][] = [];
  length = 0;

  /** Without an order, items stay as they came. */
  constructor(private readonly order: Comparator<T> | undefined) {}

  get last(): T | undefined {
    return this.chunks.at(-1)?.at(-1);
  }

  add(item: T): void {
    const { chunks, order } = this;
    if (this.length++ === 0) return void chunks.push([item]);
    let at = chunks.length - 1;
    if (order) {
      const follows = (other: T): boolean => order(item, other) <= 0;
      at = Math.min(
        at,
        firstPassing(chunks, (chunk) => follows(chunk[chunk.length - 1])),
      );
      chunks[at].splice(firstPassing(chunks[at], follows), 0, item);
    } else chunks[at].push(item);
    if (chunks[at].length > LONGEST_CHUNK) chunks.splice(at + 1, 0, chunks[at].splice(LONGEST_CHUNK / 2));
  }

  shiftChunk(): T[] {
    const chunk = this.chunks.shift()!;
    this.length -= chunk.length;
    return chunk;
  }

  pop(): T {
    const chunk = this.chunks[this.chunks.length - 1];
    if (chunk.length === 1) this.chunks.pop();
    this.length--;
    return chunk.pop()!;
  }
}
