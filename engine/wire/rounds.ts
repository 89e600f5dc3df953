import type { Clock } from '../io/clock';
import type { SocketWriter } from './socket-writer';

/** In milliseconds. A client that answers a reply at once does so within this. */
const WATCH_TIME = 0.1;

/** A connection whose reply is ready. */
export interface Replier {
  /** Does nothing else, since the bytes may leave only with those of others. */
  sendReply(): void;
  goOn(): void;
}

/**
 * Paces all connections together. The commands that arrive in one turn of the event loop run first, and then their
 * replies leave: a reply wakes a client, which may take over the core and empty its caches. After that the loop polls
 * on for a moment, because going to sleep and being woken costs more than a small query does.
 */
export class Rounds {
  private ready: Replier[] = [];
  private watching = false;
  private watchEnd = 0;

  constructor(
    private readonly clock: Clock,
    private readonly writer: SocketWriter,
  ) {}

  replyAtEnd(replier: Replier): void {
    this.ready.push(replier);
    if (this.watching) return;
    this.watching = true;
    this.clock.soon(this.endRound);
  }

  private readonly endRound = (): void => {
    const { clock } = this;
    if (this.ready.length > 0) {
      this.reply();
      this.watchEnd = clock.now() + WATCH_TIME;
    } else this.watching = clock.now() < this.watchEnd;
    if (this.watching) clock.soon(this.endRound);
  };

  private reply(): void {
    const { ready, writer } = this;
    this.ready = [];
    if (ready.length > 1) writer.gather();
    // The last to ask is answered first. With several busy clients, that order measures faster on Linux.
    for (let at = ready.length - 1; at >= 0; at--) ready[at].sendReply();
    writer.flush();
    for (const replier of ready) replier.goOn();
  }
}
