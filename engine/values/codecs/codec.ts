import type { Present } from '../value';

/** Between a column's values and InnoDB's stored form of them. NULL has no stored form. */
export interface Codec<T extends Present = Present> {
  /** The value must already fit the column, as `assigner` leaves it. */
  encode(value: T): Buffer;
  /** The result shares no memory with `bytes`, unless they are `given`: then they hold just this value, for good. */
  decode(bytes: Buffer, start: number, end: number, given?: boolean): T;
}
