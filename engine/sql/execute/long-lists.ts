import { PAUSE } from '../../common/steps';
import { AT_ONCE } from '../expression/compile';
import type { Lists } from '../expression/compiled';
import { HASHED_AT_ONCE, type HashedList } from '../expression/hashed-list';
import { Pace } from '../pace';
import type { Execution } from './execution';
import { Suspension, waitFor } from './suspension';

/** A shorter list, such as the two sides of a sum, is not remembered, and so may be a new array each time. */
const FEWEST_ITEMS = 16;
/** The work on an item beyond compiling its terms. */
const ITEM_TERMS = 4;

interface Progress<R> {
  result: R;
  done: number;
}

/** Lets compiling and planning suspend inside a long list. They then start again, and find here what they had made. */
export class LongLists implements Lists {
  readonly pace = new Pace();
  private made: Map<readonly unknown[], Map<string, Progress<unknown>>> | undefined;
  private hashed: Map<readonly unknown[], HashedList<unknown>> | undefined;
  private maySuspend = false;

  constructor(private readonly execution: Execution) {}

  /** For a task that changes nothing, and that is called again if it throws a `Suspension`. */
  suspendable<T>(task: () => T): T {
    const { maySuspend } = this;
    this.maySuspend = true;
    try {
      return task();
    } finally {
      this.maySuspend = maySuspend;
    }
  }

  forget(): void {
    this.made = undefined;
  }

  map<T, R>(list: readonly T[], make: (item: T) => R, purpose?: string): R[] {
    if (!this.suspendsIn(list)) return list.map(make);
    return this.gather(
      list,
      (): R[] => [],
      (results, item) => results.push(make(item)),
      purpose,
    );
  }

  /** The list must be the same array each time. `purpose` tells apart different things that are made from it. */
  gather<T, R>(list: readonly T[], start: () => R, add: (result: R, item: T) => void, purpose = ''): R {
    if (!this.suspendsIn(list)) return AT_ONCE.gather(list, start, add);
    const { retrace } = this.execution;
    this.made ??= new Map();
    const byPurpose = this.made.get(list) ?? new Map<string, Progress<unknown>>();
    const progress = (byPurpose.get(purpose) ?? { result: start(), done: 0 }) as Progress<R>;
    this.made.set(list, byPurpose.set(purpose, progress));
    retrace.reach(progress);
    while (progress.done < list.length) {
      add(progress.result, list[progress.done]);
      // What is made of a whole long list is worth a pause before it.
      const isLast = ++progress.done === list.length;
      if (!this.pace.isDue(isLast ? list.length : ITEM_TERMS)) continue;
      retrace.leave(progress);
      throw new Suspension(waitFor(PAUSE));
    }
    return progress.result;
  }

  hashAhead<T>(list: HashedList<T>): HashedList<T> {
    if (list.items.length <= HASHED_AT_ONCE) return list;
    this.hashed ??= new Map();
    if (!this.hashed.has(list.items)) this.hashed.set(list.items, list as HashedList<unknown>);
    return this.hashed.get(list.items) as HashedList<T>;
  }

  /** May suspend. */
  hashAll(): void {
    if (this.hashed)
      for (const list of this.hashed.values()) while (!list.hash(HASHED_AT_ONCE)) this.execution.tick(HASHED_AT_ONCE);
  }

  private suspendsIn(list: readonly unknown[]): boolean {
    return list.length >= FEWEST_ITEMS && this.maySuspend;
  }
}
