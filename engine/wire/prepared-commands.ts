import { PAUSE, type Steps } from '../common/steps';
import { NO_CHANGE, type ResultColumn, type StatementResult } from '../sql/result';
import { unknownPreparedStatement } from '../sql/session/errors';
import type { PreparedStatement } from '../sql/session/prepared-statement';
import type { Session } from '../sql/session/session';
import { BINARY_COLLATION, varchar } from '../values/column-type';
import { BinaryParameters } from './binary-parameters';
import type { Channel } from './channel';
import type { Payload } from './packet-reader';
import { Marker } from './protocol';
import { writeColumn, writeEof } from './replies';
import { ResultSender, statusOf } from './result-sender';
import type { StateTracker } from './state-tracker';

const PLACEHOLDER: ResultColumn = { name: '?', type: varchar(0, BINARY_COLLATION), nullable: true };
/** The cursor flags and the iteration count. Without a cursor, clients read the rows that follow at once. */
const EXECUTE_OPTIONS_LENGTH = 5;
/** Larger parameters are not left in memory until the next execution. */
const LARGEST_KEPT = 4096;
const COLUMNS_BETWEEN_PAUSES = 1024;

interface Entry {
  statement: PreparedStatement;
  parameters: BinaryParameters;
  sender: ResultSender;
}

function conclude({ sender, parameters }: Entry, result: StatementResult, large: boolean): void {
  sender.finish(result);
  if (large) parameters.values.fill(null);
}

function* completion(entry: Entry, steps: Steps<StatementResult>, large: boolean): Steps {
  conclude(entry, yield* steps, large);
}

/** The COM_STMT_… commands of one session. */
export class PreparedCommands {
  private readonly entries = new Map<number, Entry>();
  private lastId = 0;

  constructor(
    private readonly channel: Channel,
    private readonly session: Session,
    private readonly tracker: StateTracker | undefined,
  ) {}

  *prepare(sql: string): Steps {
    const { channel, session } = this;
    const statement = yield* session.prepare(sql);
    const { parameterCount, columns = [] } = statement;
    const parameters = new BinaryParameters(parameterCount);
    this.entries.set(++this.lastId, {
      statement,
      parameters,
      sender: new ResultSender(channel, session, this.tracker, true),
    });

    const { writer } = channel;
    writer.begin();
    writer.u8(Marker.Ok);
    writer.u32(this.lastId);
    writer.u16(columns.length);
    writer.u16(parameterCount);
    writer.zeros(3);
    writer.end();
    for (const group of [new Array<ResultColumn>(parameterCount).fill(PLACEHOLDER), columns]) {
      for (const [at, column] of group.entries()) {
        writeColumn(writer, column, session.context.variables.resultsCollation);
        if ((at + 1) % COLUMNS_BETWEEN_PAUSES === 0) yield channel.flushIfFull() ?? PAUSE;
      }
      if (group.length > 0) writeEof(writer, statusOf(session), 0);
    }
  }

  /** Undefined if the reply is written already. */
  execute(payload: Payload): Steps | undefined {
    const entry = this.entry(payload, 'mysqld_stmt_execute');
    const { statement, parameters, sender } = entry;
    payload.skip(EXECUTE_OPTIONS_LENGTH);
    const large = payload.remaining > LARGEST_KEPT || parameters.hasLongData;
    const { session } = this;
    parameters.read(payload, session.context.variables);
    if (session.readAtOnce(statement, parameters, sender.start(false))) return void conclude(entry, NO_CHANGE, large);
    return completion(entry, session.executePrepared(statement, parameters, sender), large);
  }

  reset(payload: Payload): void {
    this.entry(payload, 'mysqld_stmt_reset').parameters.dropLongData();
  }

  /** Has no reply, not even an error. */
  *addLongData(payload: Payload): Steps {
    if (payload.remaining < 4) return;
    const entry = this.entries.get(payload.u32());
    if (entry) yield* entry.parameters.addLongData(payload, this.session.context.variables.maxAllowedPacket);
  }

  /** Has no reply, not even an error. */
  close(payload: Payload): void {
    if (payload.remaining < 4) return;
    const id = payload.u32();
    const entry = this.entries.get(id);
    if (entry) this.session.prepared.release(entry.statement);
    this.entries.delete(id);
  }

  /** After the session was reset, which has released them. */
  forgetAll(): void {
    this.entries.clear();
  }

  private entry(payload: Payload, command: string): Entry {
    const id = payload.u32();
    const entry = this.entries.get(id);
    if (!entry) throw unknownPreparedStatement(String(id), command);
    return entry;
  }
}
