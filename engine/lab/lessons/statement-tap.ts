import type { Steps } from '../../common/steps';
import type { RecordedEvent } from '../../scenario/recorder';
import { failureOf, successOf, TextSink } from '../../scenario/run-statement';
import type { ResultSink, StatementResult } from '../../sql/result';
import type { Interceptor, Session } from '../../sql/session/session';
import { isAtRest } from '../../sql/session/session-info';

const MOST_ROWS = 100;

/** Reports the statements of the sessions that have a name, and the ends of those sessions. */
export function statementTap(
  nameOf: (session: Session) => string | undefined,
  report: (event: RecordedEvent) => void,
): Interceptor {
  const followed = new WeakSet<Session>();

  function* watch(
    session: Session,
    connection: string,
    sql: string,
    sink: ResultSink,
    run: (sink: ResultSink) => Steps<StatementResult>,
  ): Steps<StatementResult> {
    const text = new TextSink();
    let cut = false;
    const others = [...session.server.sessions.values()].filter((other) => followed.has(other) && !isAtRest(other));
    report({ kind: 'started', connection, sql, busy: others.map((other) => nameOf(other)!) });
    try {
      const result = yield* run({
        columns(columns) {
          text.columns(columns);
          sink.columns(columns);
        },
        row(values) {
          if (text.rows.length < MOST_ROWS) text.row(values);
          else cut = true;
          return sink.row(values);
        },
      });
      report({ kind: 'ended', connection, outcome: successOf(text, result), cut });
      return result;
    } catch (error) {
      report({ kind: 'ended', connection, outcome: failureOf(error) });
      throw error;
    }
  }

  return (session, sql, sink, run) => {
    const connection = nameOf(session);
    if (connection === undefined) return run(sink);
    if (!followed.has(session)) {
      followed.add(session);
      session.closed.listen(() => report({ kind: 'performed', directive: { kind: 'disconnect', connection } }));
    }
    return watch(session, connection, sql, sink, run);
  };
}
