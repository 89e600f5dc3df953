import { Signal, type Steps } from '../common/steps';
import type { ServerCounters } from '../sql/server';
import { clientGone } from './errors';
import { PacketReader, type Payload } from './packet-reader';
import { PacketWriter } from './packet-writer';
import type { Transport } from './transport';

/** While a command runs, a client may send this much ahead before it has to wait. */
const READ_AHEAD = 1024 * 1024;
/** A longer reply leaves in pieces of about this size. */
const FLUSH_SIZE = 64 * 1024;
/** How long a closing socket may take to accept its last bytes. */
const LINGER_MS = 2000;

/** A socket as an exchange of packets, in which neither side can run far ahead of the other. */
export class Channel {
  readonly writer = new PacketWriter();
  closed = false;
  private readonly reader = new PacketReader();
  /** Somebody needs more bytes than have arrived. */
  private hungry = true;
  private paused = false;
  private arrival: Signal | undefined;
  private drainage: Signal | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly traffic: Pick<ServerCounters, 'bytesSent' | 'bytesReceived'>,
    private readonly owner: { received(): void; closed(): void },
  ) {
    const { socket } = transport;
    transport.listen((chunk, length) => this.accept(chunk, length));
    socket.on('drain', () => this.drainage?.fire());
    // Every error is followed by 'close'.
    socket.on('error', () => {});
    socket.on('close', () => this.finish());
  }

  /** Bytes have arrived that no command has taken yet. */
  get hasMore(): boolean {
    return this.reader.buffered > 0;
  }

  startCommand(): void {
    this.reader.restart();
  }

  /** The next payload if all of it is here, good until the caller suspends. The reply goes on from its sequence number. */
  poll(limit: number): Payload | undefined {
    let payload: Payload | undefined;
    try {
      payload = this.reader.next(limit);
    } finally {
      this.writer.sequence = this.reader.sequence;
    }
    this.hungry = payload === undefined;
    if (this.hungry && this.paused) this.setPaused(false);
    return payload;
  }

  /** Sends what has been written, and waits for the client's answer within the same command. */
  *receive(limit: number): Steps<Payload> {
    this.flush();
    this.reader.sequence = this.writer.sequence;
    for (;;) {
      if (this.closed) throw clientGone();
      const payload = this.poll(limit);
      if (payload) return payload;
      yield (this.arrival = new Signal());
      this.arrival = undefined;
    }
  }

  /** Sends the finished packets. If the client is behind, gives the signal that it has caught up or gone. */
  flush(): Signal | undefined {
    const { writer } = this;
    const { pieces } = writer;
    let hasRoom = true;
    for (let at = 0; at < pieces.length; at++) hasRoom = this.send(pieces[at], pieces[at].length, true) && hasRoom;
    hasRoom = this.send(writer.bytes, writer.finished, writer.outgrown) && hasRoom;
    writer.clear();
    if (hasRoom) return undefined;
    if (!this.drainage || this.drainage.fired) this.drainage = new Signal();
    return this.drainage;
  }

  flushIfFull(): Signal | undefined {
    const { length, pieces } = this.writer;
    return length < FLUSH_SIZE && pieces.length === 0 ? undefined : this.flush();
  }

  /** Sends what has been written, and hangs up. */
  close(): void {
    if (this.closed) return;
    this.flush();
    const { socket } = this.transport;
    // Reading on lets a client that is still sending get to our last words, rather than to a reset.
    socket.resume().end();
    const linger = setTimeout(() => socket.destroy(), LINGER_MS).unref();
    socket.once('close', () => clearTimeout(linger));
    this.finish();
  }

  private send(bytes: Buffer, length: number, givenUp: boolean): boolean {
    if (length === 0 || this.closed) return true;
    this.traffic.bytesSent += length;
    return this.transport.send(bytes, length, givenUp);
  }

  private accept(chunk: Buffer, length: number): void {
    if (this.closed) return;
    this.traffic.bytesReceived += length;
    this.reader.borrow(chunk, length);
    if (this.arrival) this.arrival.fire();
    else this.owner.received();
    this.reader.giveBack();
    if (!this.hungry && !this.closed && this.reader.buffered > READ_AHEAD) this.setPaused(true);
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    if (paused) this.transport.socket.pause();
    else this.transport.socket.resume();
  }

  private finish(): void {
    if (this.closed) return;
    this.closed = true;
    this.arrival?.fire();
    this.drainage?.fire();
    this.owner.closed();
  }
}
