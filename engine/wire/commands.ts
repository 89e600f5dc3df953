import { PAUSE, type Steps } from '../common/steps';
import { statisticsLine } from '../sql/monitor/status-variables';
import { stringParameterType } from '../sql/parameters';
import { NO_CHANGE, CollectingSink } from '../sql/result';
import type { Session } from '../sql/session/session';
import { quoteName } from '../schema/quote-name';
import { liftLongLiterals } from '../sql/syntax/long-literals';
import { ScriptSplitter } from '../sql/syntax/session-script';
import { decodeAll } from '../values/charset';
import { charsetOf, collationById } from '../values/collation';
import { stringOf } from './binary-parameters';
import type { Channel } from './channel';
import { unknownCommand } from './errors';
import type { Handshake, Login } from './handshake';
import type { Payload } from './packet-reader';
import { PreparedCommands } from './prepared-commands';
import { Capability, Command, Marker } from './protocol';
import { writeColumn, writeEof } from './replies';
import { ResultSender, statusOf } from './result-sender';
import { StateTracker } from './state-tracker';

const MORE_TEXT = /[^\s;]/g;
/** A dump's statements are no longer, unless one row is. */
const LONGEST_USUAL_QUERY = 1024 * 1024;

/** What a client that has logged in may ask for. Each command writes its reply, or throws. */
export class Commands {
  private readonly prepared: PreparedCommands;
  private readonly sender: ResultSender;
  private multiStatements: boolean;
  /** The client has been asked for a file, and has not yet sent its end. */
  private readingFile = false;

  constructor(
    private readonly channel: Channel,
    private readonly session: Session,
    private readonly handshake: Handshake,
    private login: Login,
  ) {
    this.applyLogin();
    const tracker = login.capabilities & Capability.SessionTrack ? new StateTracker(session.context) : undefined;
    this.prepared = new PreparedCommands(channel, session, tracker);
    this.sender = new ResultSender(channel, session, tracker, false);
    this.multiStatements = (login.capabilities & Capability.MultiStatements) !== 0;
  }

  /** Undefined if the reply is written already. */
  run(payload: Payload): Steps | undefined {
    const command = payload.u8();
    if (command === Command.Execute) return this.prepared.execute(payload);
    if (command !== Command.Query) return this.runRare(command, payload);
    if (payload.remaining > LONGEST_USUAL_QUERY) return this.longQuery(payload.take(payload.remaining));
    return this.query(this.restAsText(payload));
  }

  /** Takes on the character set and database that the client logged in with. */
  private applyLogin(): void {
    const { capabilities, collation, database } = this.login;
    const { context } = this.session;
    const asked = collationById(collation);
    if (asked?.supported && asked.charset.minBytes === 1) context.useCollation(collation);
    if (capabilities & Capability.IgnoreSpace)
      context.variables.sqlMode = new Set([...context.sqlMode, 'IGNORE_SPACE']);
    if (database.length > 0) context.useDatabase(this.decode(database));
  }

  *readLocalFile(name: string): Steps<Buffer | null> {
    const { channel } = this;
    const { variables } = this.session.context;
    if (!this.readingFile) {
      channel.writer.begin();
      channel.writer.u8(Marker.LocalFile);
      channel.writer.raw(charsetOf({ collation: variables.clientCollation }).encode(name));
      channel.writer.end();
    }
    const payload = yield* channel.receive(variables.maxAllowedPacket);
    this.readingFile = payload.remaining > 0;
    return this.readingFile ? payload.take(payload.remaining) : null;
  }

  private decode(bytes: Buffer): string {
    return decodeAll(charsetOf({ collation: this.session.context.variables.clientCollation }), bytes);
  }

  private restAsText({ bytes, at, end }: Payload): string {
    return charsetOf({ collation: this.session.context.variables.clientCollation }).decodeExact(bytes, at, end);
  }

  acknowledge(): void {
    this.sender.start(false).finish(NO_CHANGE);
  }

  private query(text: string): Steps {
    return this.multiStatements && text.includes(';') ? this.runScript(text) : this.runStatement(text, false);
  }

  private *longQuery(bytes: Buffer): Steps {
    const { session, sender } = this;
    const { variables } = session.context;
    const charset = charsetOf({ collation: variables.clientCollation });
    // An interceptor must be shown the statement as it was sent.
    const lifted = session.server.interceptor ? undefined : yield* liftLongLiterals(bytes, charset, variables.sqlMode);
    if (!lifted) return yield* this.query(decodeAll(charset, bytes));
    const values = lifted.values.map((value) => (value.isBinary ? value.bytes : stringOf(value.bytes, variables)));
    const types = values.map((value) => stringParameterType(value, variables.connectionCollation));
    sender.finish(yield* session.executeLifted(lifted.shape, { values, types }, sender.start(false)));
  }

  private *runStatement(sql: string, moreResults: boolean): Steps {
    let result;
    try {
      result = yield* this.session.execute(sql, this.sender.start(moreResults));
    } finally {
      // The client sends its whole file before it reads any answer.
      while (this.readingFile && !this.channel.closed) yield* this.readLocalFile('');
    }
    this.sender.finish(result);
  }

  private *runScript(text: string): Steps {
    const splitter = new ScriptSplitter({ clientCommands: false });
    const statements = splitter.end(text);
    for (let at = 0; !this.channel.closed;) {
      splitter.backslashEscapes = !this.session.context.variables.sqlMode.has('NO_BACKSLASH_ESCAPES');
      const { sql, end } = statements.next().value ?? { sql: text.slice(at), end: text.length };
      MORE_TEXT.lastIndex = at = end;
      const more = MORE_TEXT.test(text);
      yield* this.runStatement(sql, more);
      if (!more) return;
      yield this.channel.flushIfFull() ?? PAUSE;
    }
  }

  private *runRare(command: number, payload: Payload): Steps {
    const { channel, session, prepared } = this;
    switch (command) {
      case Command.Quit:
        return channel.close();
      case Command.Ping:
        return this.acknowledge();
      case Command.UseDatabase:
        session.context.useDatabase(this.restAsText(payload));
        return this.acknowledge();
      case Command.Prepare:
        return yield* prepared.prepare(this.restAsText(payload));
      case Command.SendLongData:
        return yield* prepared.addLongData(payload);
      case Command.CloseStatement:
        return prepared.close(payload);
      case Command.ResetStatement:
        prepared.reset(payload);
        return this.acknowledge();
      case Command.FieldList:
        return yield* this.listFields(this.decode(payload.terminated()));
      case Command.Refresh:
        return yield* this.runStatement('FLUSH LOGS', false);
      case Command.Shutdown:
        return yield* this.runStatement('SHUTDOWN', false);
      case Command.ProcessKill:
        return yield* this.runStatement(`KILL ${payload.u32()}`, false);
      case Command.Statistics:
        channel.writer.begin();
        channel.writer.raw(Buffer.from(statisticsLine(session.server)));
        return channel.writer.end();
      case Command.SetOption:
        this.multiStatements = payload.u16() === 0;
        return writeEof(channel.writer, statusOf(session), 0);
      case Command.ChangeUser:
        this.login = yield* this.handshake.changeUser(payload, this.login.capabilities);
        yield* this.reset();
        session.context.useDatabase(null);
        this.applyLogin();
        return this.acknowledge();
      case Command.ResetConnection:
        yield* this.reset();
        return this.acknowledge();
      default:
        throw unknownCommand();
    }
  }

  private *reset(): Steps {
    yield* this.session.reset();
    this.prepared.forgetAll();
  }

  /** The mysql client completes column names with this. */
  private *listFields(table: string): Steps {
    const { channel, session } = this;
    const sink = new CollectingSink();
    yield* session.execute(`SELECT * FROM ${quoteName(table)} LIMIT 0`, sink);
    for (const column of sink.header!)
      writeColumn(channel.writer, column, session.context.variables.resultsCollation, true);
    writeEof(channel.writer, statusOf(session), 0);
  }
}
