import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Deferrer, SocketWriter } from './socket-writer';
import type { Receiver, Transport } from './transport';

/** What Node keeps behind a socket. It is not documented, so each part is checked before it is used. */
interface Handle {
  /** -1 on Windows. */
  fd?: number;
  useUserBuffer?: unknown;
}

/** Reads happen one at a time and are dealt with at once, so all sockets share this. */
const incoming = Buffer.allocUnsafeSlow(64 * 1024);

/** Tells at once when it gives its descriptor up. The 'close' event comes later, and the getters are slow. */
class WatchedSocket extends Socket {
  onDestroy: (() => void) | undefined;

  override _destroy(error: Error | null, callback: (error?: Error | null) => void): void {
    this.onDestroy?.();
    super._destroy(error, callback);
  }
}

/**
 * A TCP socket without Node's streams, which cost more than a point select does: they allocate a buffer for each read,
 * and a request and a callback for each write. Only what the system cannot take at once goes through the stream.
 */
export class DirectSocket implements Transport, Deferrer {
  readonly socket: WatchedSocket;
  private receiver: Receiver | undefined;
  /** The stream may hold bytes, which go first; or the socket is destroyed, and its descriptor may stand for a data file. */
  private viaStream = false;
  /** The writer holds bytes, which go before any others. */
  private deferred = false;

  private constructor(
    handle: Handle,
    private readonly descriptor: number,
    private readonly writer: SocketWriter,
  ) {
    const callback = (length: number): boolean => {
      this.receiver?.(incoming, length);
      return true;
    };
    this.socket = new WatchedSocket({ handle, onread: { buffer: incoming, callback } } as SocketConstructorOpts);
    this.socket.onDestroy = () => {
      if (this.deferred) writer.flush();
      this.viaStream = true;
    };
  }

  /** A server's sockets cannot be given `onread`, so a new one takes the connection over from the paused one. */
  static takeOver(accepted: Socket, writer: SocketWriter): DirectSocket | undefined {
    const owner = accepted as Socket & { _handle?: Handle | null };
    const handle = owner._handle;
    if (typeof handle?.useUserBuffer !== 'function' || handle.fd === undefined || handle.fd < 0) return undefined;
    owner._handle = null;
    accepted.destroy();
    return new DirectSocket(handle, handle.fd, writer);
  }

  listen(receiver: Receiver): void {
    this.receiver = receiver;
  }

  send(bytes: Buffer, length: number, givenUp = false): boolean {
    const { socket, writer, descriptor } = this;
    if (this.deferred) writer.flush();
    this.viaStream &&= !socket.writable || socket.writableLength > 0;
    if (!this.viaStream && writer.defer(this, descriptor, bytes, length)) return (this.deferred = true);
    const sent = this.viaStream ? 0 : writer.write(descriptor, bytes, length);
    if (sent === length) return true;
    // The system's buffer is full, or the client is gone. The stream finds out which.
    this.viaStream = true;
    return socket.write(givenUp ? bytes.subarray(sent, length) : Buffer.copyBytesFrom(bytes, sent, length - sent));
  }

  written(rest: Buffer | undefined): void {
    this.deferred = false;
    if (!rest) return;
    this.viaStream = true;
    this.socket.write(Buffer.from(rest));
  }
}
