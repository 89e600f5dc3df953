const DIGIT_BITS = 8;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** Orders the records of one run, which it knows by their numbers: by a radix sort of their prefixes, then the ties. */
export class RunOrder {
  /** The two halves of each record's `KeyPrefix`. */
  readonly prefixes: Uint32Array;
  private order: Int32Array;
  private spare: Int32Array;
  private readonly buckets = new Int32Array(DIGIT_MASK + 1);

  constructor(capacity: number) {
    this.prefixes = new Uint32Array(2 * capacity);
    this.order = new Int32Array(capacity);
    this.spare = new Int32Array(capacity);
  }

  /** The numbers of the first `count` records, in order. Valid until the next call. */
  sort(count: number, compare: (a: number, b: number) => number): Int32Array {
    for (let at = 0; at < count; at++) this.order[at] = at;
    // The low half is often the primary key, in whose order the records came.
    for (const half of this.lowHalvesAscend(count) ? [0] : [1, 0]) {
      const varying = this.varyingBits(count, half);
      for (let shift = 0; shift < 32; shift += DIGIT_BITS)
        if ((varying >>> shift) & DIGIT_MASK) this.sortByDigit(count, half, shift);
    }
    this.sortTies(count, compare);
    return this.order.subarray(0, count);
  }

  private lowHalvesAscend(count: number): boolean {
    const { prefixes } = this;
    for (let at = 1; at < count; at++) if (prefixes[2 * at + 1] < prefixes[2 * at - 1]) return false;
    return true;
  }

  private varyingBits(count: number, half: number): number {
    const { prefixes } = this;
    let bits = 0;
    for (let at = 1; at < count; at++) bits |= prefixes[2 * at + half] ^ prefixes[half];
    return bits;
  }

  private sortByDigit(count: number, half: number, shift: number): void {
    const { prefixes, order, spare, buckets } = this;
    buckets.fill(0);
    for (let at = 0; at < count; at++) buckets[(prefixes[2 * at + half] >>> shift) & DIGIT_MASK]++;
    for (let digit = 1; digit <= DIGIT_MASK; digit++) buckets[digit] += buckets[digit - 1];
    for (let at = count - 1; at >= 0; at--)
      spare[--buckets[(prefixes[2 * order[at] + half] >>> shift) & DIGIT_MASK]] = order[at];
    this.order = spare;
    this.spare = order;
  }

  private sortTies(count: number, compare: (a: number, b: number) => number): void {
    const { prefixes, order } = this;
    for (let first = 0, end = 1; first < count; first = end++) {
      const high = prefixes[2 * order[first]];
      const low = prefixes[2 * order[first] + 1];
      while (end < count && prefixes[2 * order[end] + 1] === low && prefixes[2 * order[end]] === high) end++;
      if (end - first === 1) continue;
      // Equal keys arrive in the order of their rows, which an array's sort sees in one pass.
      const tied: number[] = [];
      for (let at = first; at < end; at++) tied.push(order[at]);
      order.set(tied.sort(compare), first);
    }
  }
}
