// The parser is not a generator, yet it can pause inside any list: it is thrown out, starts again from the top, and
// passes over the items that it has already read. So the parser of an item must change nothing but the cursor.
import { PAUSE, type Steps } from '../../common/steps';
import { Pace } from '../pace';
import type { Token } from './lexer';
import type { TokenCursor } from './token-cursor';

const CHARACTERS_PER_TERM = 4;
const SHORT_LIST = 16;
const INTERRUPTION = new Error('The parser pauses');

/** The items read so far, and the state of the cursor after the last. */
interface ReadList {
  items: unknown[];
  end: number;
  next: Token;
  parameterCount: number;
  peak: number;
}

interface Work {
  steps: Steps<unknown>;
  last?: IteratorResult<unknown, unknown>;
}

export class ParseProgress {
  /** In the order in which the parser meets them, without those inside a finished item. */
  private readonly places: (ReadList | Work)[] = [];
  private met = 0;
  private countedTo = 0;
  private readonly pace = new Pace();

  /** Calls `parse` again after each pause. Each time it must use a new cursor that has this progress. */
  *complete<T>(parse: (progress: ParseProgress) => T): Steps<T> {
    for (; ; this.met = 0) {
      try {
        return parse(this);
      } catch (thrown) {
        if (thrown !== INTERRUPTION) throw thrown;
      }
      yield PAUSE;
    }
  }

  inSteps<T>(start: () => Steps<T>): T {
    const work = (this.places[this.met++] ??= { steps: start() }) as Work;
    if (!work.last?.done) work.last = work.steps.next();
    if (!work.last.done) throw INTERRUPTION;
    return work.last.value as T;
  }

  repeat<T>(
    cursor: TokenCursor,
    item: (cursor: TokenCursor) => T,
    more: (cursor: TokenCursor, items: T[]) => boolean,
  ): T[] {
    const at = this.met++;
    const list = (this.places[at] ??= {
      items: [],
      end: 0,
      next: cursor.token,
      parameterCount: 0,
      peak: 0,
    }) as ReadList;
    const items = list.items as T[];
    if (items.length > 0) {
      cursor.jumpTo(list.next.start, list.next.inVersionComment);
      cursor.previousEnd = list.end;
      cursor.parameterCount = list.parameterCount;
      cursor.peak = list.peak;
    }
    while (items.length === 0 || more(cursor, items)) {
      const start = cursor.previousEnd;
      items.push(item(cursor));
      list.end = cursor.previousEnd;
      list.next = cursor.token;
      list.parameterCount = cursor.parameterCount;
      list.peak = cursor.peak;
      this.places.length = this.met = at + 1;
      const characters = list.end - Math.max(start, this.countedTo);
      this.countedTo = list.end;
      if (this.pace.isDue(characters / CHARACTERS_PER_TERM)) throw INTERRUPTION;
    }
    // A short array has grown to many times the room that it needs.
    return items.length < SHORT_LIST ? items.slice() : items;
  }
}
