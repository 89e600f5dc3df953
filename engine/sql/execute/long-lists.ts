import { PAUSE } from '../../common/steps';
import type { ListMapper } from '../expression/compiled';
import { Pace } from '../pace';
import type { Retrace } from './retrace';
import { Suspension, waitFor } from './suspension';

/** A shorter list, such as the two sides of a sum, is not remembered, and so may be a new array each time. */
const FEWEST_ITEMS = 16;
/** The work on an item beyond compiling its terms. */
const ITEM_TERMS = 4;

/** Lets compiling and planning suspend inside a long list. They then start again, and find here what they had made. */
export class LongLists implements ListMapper {
  readonly pace = new Pace();
  private made: Map<readonly unknown[], Map<string, unknown[]>> | undefined;
  private maySuspend = false;

  constructor(private readonly retrace: Retrace) {}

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

  /** The list must be the same array each time. `purpose` tells apart different things that are made from it. */
  map<T, R>(list: readonly T[], make: (item: T) => R, purpose = ''): R[] {
    if (list.length < FEWEST_ITEMS || !this.maySuspend) return list.map(make);
    this.made ??= new Map();
    const byPurpose = this.made.get(list) ?? new Map<string, unknown[]>();
    const results = (byPurpose.get(purpose) ?? []) as R[];
    this.made.set(list, byPurpose.set(purpose, results));
    this.retrace.reach(results);
    while (results.length < list.length) {
      results.push(make(list[results.length]));
      if (!this.pace.isDue(ITEM_TERMS)) continue;
      this.retrace.leave(results);
      throw new Suspension(waitFor(PAUSE));
    }
    return results;
  }
}
