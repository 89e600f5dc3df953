import { read32 } from '../format/bytes';
import { type Field, RecordFields, type RecordShape } from '../format/record';
import { storedComparator } from '../values/stored-order';
import { MType } from '../values/stored-type';
import type { IndexLayout } from './index-layout';

type Comparator = ReturnType<typeof storedComparator>;

const located = new RecordFields();
const otherLocated = new RecordFields();

/** The order of an index's records. Keys are compared with records in place; a short key equals all that it starts. */
export class KeyOrder {
  private readonly shape: RecordShape;
  private readonly comparators: Comparator[];
  /** So many leading fields lie at fixed offsets and sort as their bytes do. */
  private readonly plainFieldCount: number;
  /** The length of the first 0, 1, 2… of them. */
  private readonly plainEnds = [0];

  constructor(layout: IndexLayout) {
    const key = layout.fields.slice(0, layout.keyFieldCount);
    const bytewise: number[] = [MType.Int, MType.Sys, MType.FixedBinary];
    const firstOther = key.findIndex(
      (field) => field.nullable || field.fixedLength === 0 || !bytewise.includes(field.definition.mtype),
    );
    this.shape = layout;
    this.comparators = key.map(({ definition }) => storedComparator(definition.mtype, definition.prtype));
    this.plainFieldCount = firstOther < 0 ? key.length : firstOther;
    for (let field = 0; field < this.plainFieldCount; field++)
      this.plainEnds.push(this.plainEnds[field] + key[field].fixedLength);
  }

  /** The key's first four bytes, where they order it against the first four of any record; otherwise -1. */
  leadingWord(key: readonly Field[]): number {
    const first = key[0];
    return this.plainFieldCount > 0 && first && first.length >= 4 ? read32(first, 0) : -1;
  }

  /** Negative if the first `count` fields of the key sort before the record. */
  compare(key: readonly Field[], count: number, page: Buffer, record: number): number {
    if (count > this.plainFieldCount)
      return this.compareLocated(key, count, located.parse(page, record, this.shape, count));
    let at = record;
    for (let field = 0; field < count; field++) {
      const value = key[field];
      if (value === null) return -1;
      for (let i = 0; i < value.length; i++) {
        const difference = value[i] - page[at++];
        if (difference !== 0) return difference;
      }
    }
    return 0;
  }

  compareKeys(a: readonly Field[], b: readonly Field[], count: number): number {
    for (let field = 0; field < count; field++) {
      const left = a[field];
      const right = b[field];
      const order =
        left === null || right === null
          ? Number(right === null) - Number(left === null)
          : this.comparators[field](left, 0, left.length, right, 0, right.length);
      if (order !== 0) return order;
    }
    return 0;
  }

  /** Compares two records of one level by their first `count` fields. */
  compareRecords(aPage: Buffer, aRecord: number, bPage: Buffer, bRecord: number, count: number): number {
    if (count <= this.plainFieldCount) {
      const length = this.plainEnds[count];
      let at = 0;
      while (at < length && aPage[aRecord + at] === bPage[bRecord + at]) at++;
      return at === length ? 0 : aPage[aRecord + at] - bPage[bRecord + at];
    }
    const a = located.parse(aPage, aRecord, this.shape, count);
    const b = otherLocated.parse(bPage, bRecord, this.shape, count);
    for (let field = 0; field < count; field++) {
      const order =
        a.isNull(field) || b.isNull(field)
          ? Number(b.isNull(field)) - Number(a.isNull(field))
          : this.comparators[field](aPage, a.start(field), a.end(field), bPage, b.start(field), b.end(field));
      if (order !== 0) return order;
    }
    return 0;
  }

  private compareLocated(key: readonly Field[], count: number, record: RecordFields): number {
    for (let field = 0; field < count; field++) {
      const value = key[field];
      const isNull = record.isNull(field);
      const order =
        value === null || isNull
          ? Number(isNull) - Number(value === null)
          : this.comparators[field](value, 0, value.length, record.page, record.start(field), record.end(field));
      if (order !== 0) return order;
    }
    return 0;
  }
}
