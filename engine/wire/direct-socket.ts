import { writeSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Receiver, Transport } from './transport';

/** What Node keeps behind a socket. It is not documented, so each part is checked before it is used. */
interface Handle {
  /** -1 on Windows. */
  fd?: number;
  useUserBuffer?: unknown;
}

/** Reads happen one at a time and are dealt with at once, so all sockets share this. */
const incoming = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * A TCP socket without Node's streams, which cost more than a point select does: they allocate a buffer for each read,
 * and a request and a callback for each write. Only what the system cannot take at once goes through the stream.
 */
export class DirectSocket implements Transport {
  readonly socket: Socket;
  private receiver: Receiver | undefined;

  private constructor(
    handle: Handle,
    private readonly descriptor: number,
  ) {
    const callback = (length: number): boolean => {
      this.receiver?.(incoming, length);
      return true;
    };
    this.socket = new Socket({ handle, onread: { buffer: incoming, callback } } as SocketConstructorOpts);
  }

  /** A server's sockets cannot be given `onread`, so a new one takes the connection over from the paused one. */
  static takeOver(accepted: Socket): DirectSocket | undefined {
    const owner = accepted as Socket & { _handle?: Handle | null };
    const handle = owner._handle;
    if (typeof handle?.useUserBuffer !== 'function' || handle.fd === undefined || handle.fd < 0) return undefined;
    owner._handle = null;
    accepted.destroy();
    return new DirectSocket(handle, handle.fd);
  }

  listen(receiver: Receiver): void {
    this.receiver = receiver;
  }

  send(bytes: Buffer, length: number): boolean {
    const { socket } = this;
    let sent = 0;
    // Once the socket is destroyed, its descriptor may stand for a data file.
    if (socket.writable && socket.writableLength === 0) {
      try {
        sent = writeSync(this.descriptor, bytes, 0, length);
      } catch {
        // The system's buffer is full, or the client is gone. The stream finds out which.
      }
    }
    return sent === length || socket.write(Buffer.copyBytesFrom(bytes, sent, length - sent));
  }
}
