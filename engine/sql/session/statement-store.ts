import { SqlError } from '../../common/errors';
import { PAUSE, type Steps } from '../../common/steps';
import { BIGINT, BINARY_COLLATION, type ColumnType, NULL_TYPE } from '../../values/column-type';
import { type Parameters, stringParameterType } from '../parameters';
import type { DataStatement } from '../syntax/ast';
import { liftLiterals } from '../syntax/lift-literals';
import { parseLongStatement, type Statement } from '../syntax/parser';
import { notPreparable, tooManyPreparedStatements, unknownPreparedStatement } from './errors';
import { LONG_TEXT, PreparedStatement } from './prepared-statement';
import type { SessionContext } from './session-context';

const LONGEST_REMEMBERED_TEXT = 1024;
/** Receiving and decoding a longer text uses up a turn. */
const HUGE_TEXT = 1024 * 1024;
const MOST_REMEMBERED_TEXTS = 64;
const UNPREPARABLE = ['prepare', 'execute', 'deallocate', 'use', 'lock-tables', 'unlock-tables'];

export function isDataStatement(statement: Statement): statement is DataStatement {
  const { kind } = statement;
  return kind !== 'session' && kind !== 'ddl' && kind !== 'show-schema' && kind !== 'empty';
}

/** A connection's prepared statements, and the short texts that it has sent lately. */
export class StatementStore {
  private readonly live = new Set<PreparedStatement>();
  /** Those of the PREPARE statement, by lower-case name. */
  private readonly named = new Map<string, PreparedStatement>();
  private readonly texts = new Map<string, PreparedStatement>();
  private textsEpoch = 0;

  constructor(private readonly context: SessionContext) {}

  forText(sql: string): PreparedStatement {
    return sql.length > LONGEST_REMEMBERED_TEXT
      ? new PreparedStatement(sql, this.context, false)
      : this.remembered(sql, false);
  }

  *forLongText(sql: string, allowParameters = false): Steps<PreparedStatement> {
    const { context } = this;
    if (sql.length > HUGE_TEXT) yield PAUSE;
    const parsed = yield* parseLongStatement(sql, { sqlMode: context.sqlMode, allowParameters });
    return new PreparedStatement(sql, context, allowParameters, parsed);
  }

  /** The text as a statement that texts with other values share, and its own values; undefined if it cannot be. */
  forShape(sql: string): { statement: PreparedStatement; parameters: Parameters } | undefined {
    const { sqlMode, connectionCollation } = this.context;
    if (sql.length > LONGEST_REMEMBERED_TEXT || connectionCollation === BINARY_COLLATION) return undefined;
    try {
      const lifted = liftLiterals(sql, sqlMode);
      const statement = lifted && this.remembered(lifted.shape, true);
      if (!statement || statement.needsLiterals) return undefined;
      const { values } = lifted;
      const types = values.map((value) =>
        typeof value === 'string' ? stringParameterType(value, connectionCollation) : BIGINT,
      );
      return { statement, parameters: { values, types } };
    } catch (error) {
      // Parsing the text itself will report this at its true position.
      if (error instanceof SqlError) return undefined;
      throw error;
    }
  }

  private remembered(sql: string, isShape: boolean): PreparedStatement {
    const { context, texts } = this;
    if (this.textsEpoch !== context.planEpoch || texts.size > MOST_REMEMBERED_TEXTS) texts.clear();
    this.textsEpoch = context.planEpoch;
    let statement = texts.get(sql);
    // A client's text that spells a shape is still a syntax error.
    if (!statement || (statement.parameterCount > 0 && !isShape))
      texts.set(sql, (statement = new PreparedStatement(sql, context, isShape)));
    return statement;
  }

  /** Plans it once, to find its mistakes and its columns, and keeps no lock from that. */
  *prepare(sql: string): Steps<PreparedStatement> {
    const { context } = this;
    const { counters, globals } = context.server;
    if (counters.preparedStatements >= globals.maxPreparedStatements)
      throw tooManyPreparedStatements(globals.maxPreparedStatements);
    const prepared =
      sql.length > LONG_TEXT ? yield* this.forLongText(sql, true) : new PreparedStatement(sql, context, true);
    const { statement, parameterCount } = prepared;
    if (
      statement.kind === 'load-data' ||
      (statement.kind === 'session' && UNPREPARABLE.includes(statement.command.kind))
    ) {
      throw notPreparable();
    }
    if (isDataStatement(statement)) {
      const mark = context.tables.mark();
      yield* prepared.plan(context, new Array<ColumnType>(parameterCount).fill(NULL_TYPE));
      context.tables.releaseSince(mark);
    }
    this.live.add(prepared);
    counters.preparedStatements++;
    return prepared;
  }

  release(statement: PreparedStatement): void {
    if (this.live.delete(statement)) this.context.server.counters.preparedStatements--;
  }

  releaseAll(): void {
    for (const statement of this.live) this.release(statement);
    this.named.clear();
    this.texts.clear();
  }

  /** An older statement of that name is gone even if the new one fails. */
  *prepareNamed(name: string, sql: string): Steps {
    if (this.named.has(name.toLowerCase())) this.releaseNamed(name);
    this.named.set(name.toLowerCase(), yield* this.prepare(sql));
  }

  byName(name: string, command: string): PreparedStatement {
    const statement = this.named.get(name.toLowerCase());
    if (!statement) throw unknownPreparedStatement(name, command);
    return statement;
  }

  releaseNamed(name: string): void {
    this.release(this.byName(name, 'DEALLOCATE PREPARE'));
    this.named.delete(name.toLowerCase());
  }
}
