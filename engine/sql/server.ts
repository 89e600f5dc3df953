import type { FatalError } from '../common/errors';
import type { Settings } from '../common/settings';
import { Signal, type Steps } from '../common/steps';
import type { Clock } from '../io/clock';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import type { OpenOptions } from '../recovery/data-directory';
import { Storage } from '../storage/storage';
import { engineStopped, shuttingDown } from './session/errors';
import { MetadataLocks } from './session/metadata-locks';
import { type Client, type Interceptor, Session } from './session/session';
import { initialVariables, type SessionVariables } from './session/session-variables';
import { WorkMemory } from './work-memory';

export class ServerCounters {
  statements = 0;
  connections = 0;
  mostConnections = 0;
  abortedConnects = 0;
  preparedStatements = 0;
  bytesReceived = 0;
  bytesSent = 0;
  /** Statements by kind, as in `Com_select`. */
  readonly commands = { select: 0, insert: 0, replace: 0, update: 0, delete: 0, begin: 0, commit: 0, rollback: 0 };
}

/** The SQL layer over one open data directory: its connections, and what they share. */
export class SqlServer {
  readonly sessions = new Map<number, Session>();
  readonly counters = new ServerCounters();
  readonly workMemory = new WorkMemory();
  readonly globals: SessionVariables;
  readonly metadataLocks: MetadataLocks;
  readonly env: Environment;
  readonly settings: Settings;
  readonly clock: Clock;
  readonly fuse: Fuse;
  /** Wall-clock milliseconds. */
  readonly startedAt: number;
  /** Fired by the SHUTDOWN statement. Whoever runs the server decides what follows. */
  readonly shutdownRequest = new Signal();
  /** Stands around every statement that comes as text, to watch it. It must call `run`, once. */
  interceptor: Interceptor | undefined;
  /** Of the MySQL listener; 0 while there is none. */
  port = 0;
  /** The wall time to a tenth of a second, kept by the listener for reads too quick to ask the clock. */
  roughTime: number | undefined;
  private lastConnectionId = 0;
  private closing = false;

  constructor(readonly storage: Storage) {
    const { env, settings } = storage.pages;
    this.env = env;
    this.settings = settings;
    this.clock = env.clock;
    this.fuse = storage.pages.fuse;
    this.globals = initialVariables(settings);
    this.metadataLocks = new MetadataLocks(env.clock);
    this.startedAt = env.clock.wallTime();
    this.onFatal((error) => {
      for (const session of [...this.sessions.values()]) session.abandon(engineStopped(error.message));
    });
  }

  /** Creates the directory's files if it has none, and recovers them if the last engine died. */
  static open(env: Environment, settings: Settings, options?: OpenOptions): SqlServer {
    return new SqlServer(Storage.open(env, settings, options));
  }

  /** For a client that must know its id before it has logged in. */
  newConnectionId(): number {
    return ++this.lastConnectionId;
  }

  connect(client: Client = {}): Session {
    if (this.fuse.error) throw engineStopped(this.fuse.error.message);
    if (this.closing) throw shuttingDown();
    const { counters, sessions } = this;
    const session = new Session(this, client.id ?? this.newConnectionId(), client);
    sessions.set(session.id, session);
    session.closed.listen(() => sessions.delete(session.id));
    counters.connections++;
    counters.mostConnections = Math.max(counters.mostConnections, sessions.size);
    return session;
  }

  /** Told once, if the engine stops because memory or the disk can no longer be trusted. */
  onFatal(listener: (error: FatalError) => void): void {
    this.fuse.blown.listen(() => listener(this.fuse.error!));
  }

  /** Rolls back what is open and shuts down cleanly. After a fatal error it only lets go of the files. */
  *close(): Steps {
    this.closing = true;
    const sessions = [...this.sessions.values()];
    for (const session of sessions) session.close(shuttingDown());
    for (const session of sessions) yield session.closed;
    if (this.fuse.error) this.storage.abandon();
    else yield* this.storage.close();
  }
}
