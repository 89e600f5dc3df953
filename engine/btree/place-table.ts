const INITIAL_SLOTS = 1024;
/** Hashes that differ only in these last bits get slots side by side, so that hot neighbours share cache lines. */
const NEIGHBOUR_BITS = 3;
/** A probe steps past a whole run of neighbours. Being odd, the step reaches every slot. */
const STEP = 2 ** NEIGHBOUR_BITS + 1;

/** The words of a slot. No record lies at offset 0, which therefore marks an empty one. */
const HASH = 0;
const PAGE_NO = 1;
const RECORD = 2;
const SLOT_WORDS = 3;

/** From the hash of a key to the page and offset of its record. A lookup misses the cache once; a Map's, three times. */
export class PlaceTable {
  size = 0;
  private words = new Int32Array(INITIAL_SLOTS * SLOT_WORDS);
  private mask = INITIAL_SLOTS - 1;

  /** The entry of a hash, good until the next change; -1 if there is none. */
  find(hash: number): number {
    const entry = this.slotFor(hash) * SLOT_WORDS;
    return this.words[entry + RECORD] === 0 ? -1 : entry;
  }

  pageNoOf(entry: number): number {
    return this.words[entry + PAGE_NO] >>> 0;
  }

  recordOf(entry: number): number {
    return this.words[entry + RECORD];
  }

  set(hash: number, pageNo: number, record: number): void {
    if (2 * this.size > this.mask) this.grow();
    const { words } = this;
    const entry = this.slotFor(hash) * SLOT_WORDS;
    if (words[entry + RECORD] === 0) this.size++;
    words[entry + HASH] = hash;
    words[entry + PAGE_NO] = pageNo;
    words[entry + RECORD] = record;
  }

  delete(entry: number): void {
    const { words, mask } = this;
    this.take(entry);
    // Whatever was probed past this slot is placed anew.
    for (let slot = (entry / SLOT_WORDS + STEP) & mask; words[slot * SLOT_WORDS + RECORD] !== 0;) {
      const moved = slot * SLOT_WORDS;
      this.set(words[moved + HASH], words[moved + PAGE_NO], this.take(moved));
      slot = (slot + STEP) & mask;
    }
  }

  /** Empties an entry, and returns its record. */
  private take(entry: number): number {
    const record = this.recordOf(entry);
    this.words[entry + RECORD] = 0;
    this.size--;
    return record;
  }

  /** The slot that has the hash, or else the empty one where it belongs. */
  private slotFor(hash: number): number {
    const { words, mask } = this;
    const run = Math.imul(hash >>> NEIGHBOUR_BITS, 0x9e37_79b1) >>> Math.clz32(mask);
    let slot = (run + (hash & (2 ** NEIGHBOUR_BITS - 1))) & mask;
    while (words[slot * SLOT_WORDS + RECORD] !== 0 && words[slot * SLOT_WORDS + HASH] !== hash)
      slot = (slot + STEP) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.words;
    this.words = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let entry = 0; entry < old.length; entry += SLOT_WORDS)
      if (old[entry + RECORD] !== 0) this.set(old[entry + HASH], old[entry + PAGE_NO], old[entry + RECORD]);
  }
}
