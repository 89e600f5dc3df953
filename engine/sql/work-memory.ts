/** All stores together take about so many times `tmp_table_size`. */
const FULL_STORES = 2;
/** A store may always take this much, so that its runs on the disk are not tiny. */
const LEAST_SHARE = 1024 * 1024;

/** The memory that the sorts, hash tables and lists of all running statements share. */
export class WorkMemory {
  used = 0;

  /** Whether a store that holds so many bytes must put further rows on the disk. */
  isSpent(own: number, tmpTableSize: number): boolean {
    return own >= tmpTableSize || (own >= LEAST_SHARE && this.used >= FULL_STORES * tmpTableSize);
  }
}
