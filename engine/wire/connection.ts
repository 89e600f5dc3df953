import { messageOf, SqlError } from '../common/errors';
import { drive, type Signal, type Steps } from '../common/steps';
import type { SqlServer } from '../sql/server';
import { internalError } from '../sql/session/errors';
import type { Session } from '../sql/session/session';
import { Channel } from './channel';
import { Commands } from './commands';
import { ProtocolError } from './errors';
import { Handshake } from './handshake';
import { Capability } from './protocol';
import { resultsCharset, writeError } from './replies';
import type { Replier, Rounds } from './rounds';
import type { Transport } from './transport';

/** So many commands that a client sent ahead run in a row before other connections get their turn. */
const COMMANDS_IN_A_ROW = 32;

/** One client: it logs in, then its commands run one at a time. */
export class Connection implements Replier {
  private readonly channel: Channel;
  private session: Session | undefined;
  private commands: Commands | undefined;
  private busy = true;
  private pumping = false;
  /** Fires when the client, which is behind with its last reply, has caught up. */
  private drained: Signal | undefined;

  constructor(
    private readonly server: SqlServer,
    transport: Transport,
    private readonly address: string,
    private readonly rounds: Rounds,
    private readonly onClosed: () => void,
  ) {
    this.channel = new Channel(transport, server.counters, { received: this.pump, closed: () => this.closed() });
  }

  /** Greets the client, which has `connect_timeout` to log in. */
  open(password: string): void {
    const { clock, globals } = this.server;
    const cancelTimeout = clock.after(globals.connectTimeout * 1000, () => this.close());
    const refuse = (error: unknown): void => {
      cancelTimeout();
      this.refuse(error);
    };
    drive(this.logIn(password, cancelTimeout), clock.soon, this.finish, refuse);
  }

  refuse(error: unknown): void {
    this.server.counters.abortedConnects++;
    this.report(error);
    this.close();
  }

  close(): void {
    this.channel.close();
  }

  sendReply(): void {
    this.drained = this.channel.flush();
  }

  goOn(): void {
    if (this.drained) this.drained.listen(this.resume);
    else this.resume();
  }

  private *logIn(password: string, loggedIn: () => void): Steps {
    const { server, channel } = this;
    const id = server.newConnectionId();
    const handshake = new Handshake(channel, password);
    const login = yield* handshake.logIn(id);
    const offersFiles = (login.capabilities & Capability.LocalFiles) !== 0;
    this.session = server.connect({
      id,
      host: this.address,
      countsMatchedRows: (login.capabilities & Capability.FoundRows) !== 0,
      readLocalFile: offersFiles ? (name) => this.commands!.readLocalFile(name) : undefined,
      disconnect: () => this.close(),
    });
    this.commands = new Commands(channel, this.session, handshake, login);
    this.commands.acknowledge();
    loggedIn();
  }

  /** Runs the commands that have arrived, for as long as each ends without a wait. */
  private readonly pump = (): void => {
    if (this.pumping) return;
    this.pumping = true;
    const { channel, server } = this;
    for (let count = 0; !this.busy && !channel.closed; count++) {
      if (count === COMMANDS_IN_A_ROW) {
        server.clock.soon(this.pump);
        break;
      }
      try {
        const payload = channel.poll(this.session!.context.variables.maxAllowedPacket);
        if (!payload) break;
        this.busy = true;
        const steps = this.commands!.run(payload);
        if (steps) drive(steps, server.clock.soon, this.finish, this.fail);
        else this.finish();
      } catch (error) {
        this.fail(error);
      }
    }
    this.pumping = false;
  };

  private readonly finish = (): void => {
    this.channel.startCommand();
    // A client that sends ahead is not asleep, and its next command need not wait for the next round.
    if (!this.channel.hasMore) return this.rounds.replyAtEnd(this);
    this.sendReply();
    this.goOn();
  };

  private readonly resume = (): void => {
    this.busy = false;
    this.pump();
  };

  private readonly fail = (error: unknown): void => {
    this.report(error);
    if (error instanceof ProtocolError || !(error instanceof SqlError)) this.close();
    else this.finish();
  };

  private report(error: unknown): void {
    const charset = resultsCharset(this.session?.context.variables.resultsCollation ?? null);
    writeError(this.channel.writer, error instanceof SqlError ? error : internalError(messageOf(error)), charset);
  }

  private closed(): void {
    this.session?.close();
    this.onClosed();
  }
}
