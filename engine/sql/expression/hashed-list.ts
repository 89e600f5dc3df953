import type { Key } from '../../values/compare';
import type { ExpressionContext } from './compiled';

/** A larger set takes too long to grow. */
const LARGEST_SET = 2 ** 17;
export const HASHED_AT_ONCE = 1024;

/** The keys of an IN list's constants. They are made when the first is looked for, or ahead of that in pieces. */
export class HashedList<T> {
  private sets: Set<Key | null>[] = [];
  private hashed = 0;
  private hashedAt: number | undefined;

  constructor(
    readonly items: readonly T[],
    private readonly keyOf: (item: T) => Key | null,
    /** Set if there are parameters among the items, so that the keys hold for one statement. */
    private readonly session?: ExpressionContext,
  ) {}

  has(key: Key | null): boolean {
    if (this.session || this.hashed < this.items.length) this.hash(Infinity);
    const { sets } = this;
    for (let at = 0; at < sets.length; at++) if (sets[at].has(key)) return true;
    return false;
  }

  /** Makes up to so many more keys. True if none is left to make. */
  hash(count: number): boolean {
    const { items, session } = this;
    if (session && session.statementTime !== this.hashedAt) {
      this.sets = [];
      this.hashed = 0;
      this.hashedAt = session.statementTime;
    }
    for (const end = Math.min(items.length, this.hashed + count); this.hashed < end; this.hashed++)
      (this.sets[Math.floor(this.hashed / LARGEST_SET)] ??= new Set()).add(this.keyOf(items[this.hashed]));
    return this.hashed === items.length;
  }
}
