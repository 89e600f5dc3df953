import { once } from 'node:events';
import net from 'node:net';
import type { SqlServer } from '../sql/server';
import { Connection } from './connection';
import { DirectSocket } from './direct-socket';
import { tooManyConnections } from './errors';
import { Rounds } from './rounds';
import { SocketWriter } from './socket-writer';
import { streamTransport } from './transport';

const LOOPBACK = '127.0.0.1';
const ROUGH_TIME_STEP = 100;

/** All listeners share it, since what it sets up with the system is never given back. */
const writer = new SocketWriter();

export interface ListenOptions {
  /** 0 picks a free one. */
  port: number;
  /** Of `root`, the only account. */
  password: string;
}

export interface Listener {
  port: number;
  /** Stops listening and hangs up on every client. Their transactions roll back. */
  close(): void;
}

/** Serves the MySQL protocol to this machine alone. */
export async function listen(server: SqlServer, { port, password }: ListenOptions): Promise<Listener> {
  const connections = new Set<Connection>();
  const rounds = new Rounds(server.clock, writer);
  const listener = net.createServer({ noDelay: true, pauseOnConnect: true }, (socket) => {
    const address = `localhost:${socket.remotePort}`;
    const transport = DirectSocket.takeOver(socket, writer) ?? streamTransport(socket);
    const connection = new Connection(server, transport, address, rounds, () => connections.delete(connection));
    if (connections.size >= server.globals.maxConnections) return connection.refuse(tooManyConnections());
    connections.add(connection);
    connection.open(password);
  });
  await once(listener.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE'
      ? new Error(`Port ${port} is in use: choose another, or 0 for a free one`)
      : error;
  });
  // Running out of file descriptors fails one accept; those already connected go on.
  listener.on('error', () => server.counters.abortedConnects++);
  server.port = (listener.address() as net.AddressInfo).port;

  const stopTiming = server.clock.every(ROUGH_TIME_STEP, () => (server.roughTime = server.clock.wallTime()));

  const close = (): void => {
    stopTiming();
    listener.close();
    for (const connection of connections) connection.close();
  };
  server.onFatal(() => server.clock.soon(close));
  return { port: server.port, close };
}
