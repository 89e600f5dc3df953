import { SqlError } from '../common/errors';
import type { Steps } from '../common/steps';
import { cellFormatter } from '../reader/row-writers';
import type { ResultColumn, ResultSink, StatementResult } from '../sql/result';
import type { Session } from '../sql/session/session';
import type { Value } from '../values/value';
import type { Outcome } from './results';

const MOST_ROWS = 10_000;

/** Keeps a result set as the text that a client would get. */
export class TextSink implements ResultSink {
  /** Undefined if the statement had no result set. */
  names: string[] | undefined;
  readonly rows: (string | null)[][] = [];
  private formatters: ((value: Value) => string | null)[] = [];

  constructor(private readonly mostRows = Infinity) {}

  columns(columns: readonly ResultColumn[]): void {
    this.names = columns.map(({ name }) => name);
    this.formatters = columns.map(({ type }) => cellFormatter(type));
  }

  row(values: readonly Value[]): undefined {
    if (this.rows.length === this.mostRows)
      throw new SqlError(1104, '42000', `A scenario keeps at most ${this.mostRows} rows of a result`);
    this.rows.push(this.formatters.map((format, at) => format(values[at])));
  }
}

export function successOf({ names, rows }: TextSink, { affectedRows }: StatementResult): Outcome {
  return names ? { kind: 'rows', columns: names, rows } : { kind: 'ok', affectedRows };
}

export function failureOf(error: unknown): Outcome {
  if (!(error instanceof SqlError)) throw error;
  return { kind: 'error', errno: error.errno, message: error.message };
}

export function* runForOutcome(session: Session, sql: string): Steps<Outcome> {
  const sink = new TextSink(MOST_ROWS);
  try {
    return successOf(sink, yield* session.execute(sql, sink));
  } catch (error) {
    return failureOf(error);
  }
}
