const FIRST_SLOT_BITS = 3;
const MOST_LOAD = 0.75;
/** Two words, in a table that is on average half full. */
const GROUP_BYTES = 16;

export const isInt32 = (key: unknown): key is number => typeof key === 'number' && (key | 0) === key;

/**
 * A set of 32-bit integers, as an open hash table of groups of 32 neighbours. A slot holds a group's number, then a
 * bit for each member; with no bit it is free. So ids, which lie close together, take about four bits each.
 */
export class IntegerSet {
  private slotBits = FIRST_SLOT_BITS;
  private words = new Int32Array(2 << FIRST_SLOT_BITS);
  private groups = 0;

  get bytes(): number {
    return this.groups * GROUP_BYTES;
  }

  has(value: number): boolean {
    return (this.words[this.find(value >> 5) + 1] & (1 << value)) !== 0;
  }

  /** False if it was there already. */
  add(value: number): boolean {
    const { words } = this;
    const at = this.find(value >> 5);
    const members = words[at + 1];
    if (members & (1 << value)) return false;
    words[at] = value >> 5;
    words[at + 1] = members | (1 << value);
    if (members === 0 && ++this.groups > (MOST_LOAD * words.length) / 2) this.grow();
    return true;
  }

  /** Where the group is, or would go. The hash's high bits choose, so that growing writes the new table in order. */
  private find(group: number): number {
    const { words } = this;
    let at = (Math.imul(group, 0x9e37_79b1) >>> (32 - this.slotBits)) << 1;
    while (words[at + 1] !== 0 && words[at] !== group) at = (at + 2) & (words.length - 1);
    return at;
  }

  private grow(): void {
    const old = this.words;
    const words = (this.words = new Int32Array(2 << ++this.slotBits));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const to = this.find(old[from]);
      words[to] = old[from];
      words[to + 1] = old[from + 1];
    }
  }
}
