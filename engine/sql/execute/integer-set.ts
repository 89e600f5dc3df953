const FIRST_SLOTS = 8;
const MOST_LOAD = 0.75;
/** Two words, in a table that is on average half full. */
const GROUP_BYTES = 16;
/** A large table takes too long to move at once. So many of its words move with each new member. */
const WORDS_MOVED = 256;

export const isInt32 = (key: unknown): key is number => typeof key === 'number' && (key | 0) === key;

/** Where the group is, or would go. The hash's high bits choose, so that growing writes the new table in order. */
function find(words: Int32Array, group: number): number {
  let at = (Math.imul(group, 0x9e37_79b1) >>> (Math.clz32(words.length) + 2)) << 1;
  while (words[at + 1] !== 0 && words[at] !== group) at = (at + 2) & (words.length - 1);
  return at;
}

const membersOf = (words: Int32Array, group: number): number => words[find(words, group) + 1];

/**
 * A set of 32-bit integers, as an open hash table of groups of 32 neighbours. A slot holds a group's number, then a
 * bit for each member; with no bit it is free. So ids, which lie close together, take about four bits each.
 */
export class IntegerSet {
  private words = new Int32Array(2 * FIRST_SLOTS);
  /** The table that it has outgrown, until all its words have moved. */
  private old: Int32Array | undefined;
  private moved = 0;
  private groups = 0;

  get bytes(): number {
    return this.groups * GROUP_BYTES;
  }

  has(value: number): boolean {
    return ((membersOf(this.words, value >> 5) | this.oldMembers(value >> 5)) & (1 << value)) !== 0;
  }

  /** False if it was there already. */
  add(value: number): boolean {
    const { words } = this;
    const at = find(words, value >> 5);
    const members = words[at + 1] | this.oldMembers(value >> 5);
    if (members & (1 << value)) return false;
    words[at] = value >> 5;
    words[at + 1] = members | (1 << value);
    if (members === 0 && ++this.groups > (MOST_LOAD * words.length) / 2) {
      this.old = words;
      this.moved = 0;
      this.words = new Int32Array(2 * words.length);
    }
    if (this.old) this.moveSome(this.old);
    return true;
  }

  private oldMembers(group: number): number {
    return this.old ? membersOf(this.old, group) : 0;
  }

  private moveSome(old: Int32Array): void {
    const { words } = this;
    const end = Math.min(this.moved + WORDS_MOVED, old.length);
    for (let from = this.moved; from < end; from += 2) {
      if (old[from + 1] === 0) continue;
      const to = find(words, old[from]);
      words[to] = old[from];
      words[to + 1] |= old[from + 1];
    }
    this.moved = end;
    if (end === old.length) this.old = undefined;
  }
}
