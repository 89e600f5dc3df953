import { CorruptionError } from '../../common/errors';

const [HASH, PLACE, RANK, SLOT_SIZE] = [0, 1, 2, 3];
const STRUCK = -1;

/** For each key's hash, where its newest copy lies: a hash table in one array, a fraction of the size of a Map. */
export class NewestCopies {
  private readonly slots: Float64Array;

  constructor(expected: number) {
    this.slots = new Float64Array(SLOT_SIZE * (Math.ceil(1.5 * expected) + 1024));
  }

  /** A place is never 0. */
  offer(hash: number, place: number, rank: number): void {
    const { slots } = this;
    const at = this.find(hash);
    if (slots[at + PLACE] !== 0 && slots[at + RANK] >= rank) return;
    slots[at + HASH] = hash;
    slots[at + PLACE] = place;
    slots[at + RANK] = rank;
  }

  /** Rules out every copy of a key. */
  strike(hash: number): void {
    const at = this.find(hash);
    if (this.slots[at + PLACE] !== 0) this.slots[at + PLACE] = STRUCK;
  }

  placeOf(hash: number): number {
    return this.slots[this.find(hash) + PLACE];
  }

  clear(): void {
    this.slots.fill(0);
  }

  /** The key's slot, or the empty one that it would take. */
  private find(hash: number): number {
    const { slots } = this;
    let at = SLOT_SIZE * (hash % (slots.length / SLOT_SIZE));
    for (let tried = 0; slots[at + PLACE] !== 0 && slots[at + HASH] !== hash; at = (at + SLOT_SIZE) % slots.length) {
      if ((tried += SLOT_SIZE) > slots.length)
        throw new CorruptionError('too many deleted rows have keys that hash alike');
    }
    return at;
  }
}
