import type { Duplex } from 'node:stream';

/** The buffer is good only during the call. */
export type Receiver = (chunk: Buffer, length: number) => void;

/** Moves a connection's bytes. Pausing, draining and closing go through the socket. */
export interface Transport {
  readonly socket: Duplex;
  listen(receiver: Receiver): void;
  /**
   * Sends the first bytes of a buffer, which may be reused at once unless it is `givenUp`. False if the socket should
   * drain before more.
   */
  send(bytes: Buffer, length: number, givenUp?: boolean): boolean;
}

export function streamTransport(socket: Duplex): Transport {
  return {
    socket,
    listen: (receiver) => void socket.on('data', (chunk: Buffer) => receiver(chunk, chunk.length)).resume(),
    send: (bytes, length, givenUp) =>
      socket.write(givenUp ? bytes.subarray(0, length) : Buffer.copyBytesFrom(bytes, 0, length)),
  };
}
