import type { Clock } from '../io/clock';

/** In milliseconds. A client that answers a reply at once does so within this. */
const WATCH_TIME = 0.1;

/**
 * Paces all connections together. The commands that arrive in one turn of the event loop run first, and then their
 * replies leave: a reply wakes a client, which may take over the core and empty its caches. After that the loop polls
 * on for a moment, because going to sleep and being woken costs more than a small query does.
 */
export class Rounds {
  private readonly replies: (() => void)[] = [];
  private watching = false;
  private watchEnd = 0;

  constructor(private readonly clock: Clock) {}

  readonly atEnd = (reply: () => void): void => {
    this.replies.push(reply);
    if (this.watching) return;
    this.watching = true;
    this.clock.soon(this.endRound);
  };

  private readonly endRound = (): void => {
    const { clock, replies } = this;
    if (replies.length > 0) {
      // The last to ask is answered first. With several busy clients, that order measures faster on Linux.
      for (let reply; (reply = replies.pop());) reply();
      this.watchEnd = clock.now() + WATCH_TIME;
    } else this.watching = clock.now() < this.watchEnd;
    if (this.watching) clock.soon(this.endRound);
  };
}
