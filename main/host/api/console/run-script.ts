import { setImmediate } from 'node:timers/promises';
import { toPromise } from '../../../../engine/common/steps';
import { NO_CHANGE } from '../../../../engine/sql/result';
import type { ScriptStatement } from '../../../../engine/sql/syntax/session-script';
import type { Call } from '../../area';
import { attempt } from '../../outcome';
import type { ConsoleConnection } from './connections';
import type { RunReport, StatementPlace, StatementReport } from './reports';
import { StoredResult } from './stored-result';

const STATEMENTS_LISTED = 100;
const RESULTS_KEPT = 8;
const WARNINGS_LISTED = 5;
const LONGEST_EXCERPT = 300;

/** The statement that a cursor is in. Between two, it is the one that ends on the cursor's line, or else the next. */
export function statementAt(
  script: string,
  statements: ScriptStatement[],
  cursor: number,
): ScriptStatement | undefined {
  const at = statements.findLastIndex(({ offset }) => offset <= cursor);
  if (at < 0) return statements[0];
  const { offset, sql } = statements[at];
  const leftBehind = /[\r\n]/.test(script.slice(offset + sql.length, Math.max(cursor, offset + sql.length)));
  return (leftBehind && statements[at + 1]) || statements[at];
}

function placeOf({ sql, offset }: ScriptStatement): StatementPlace {
  return { offset, length: sql.length, excerpt: sql.slice(0, LONGEST_EXCERPT).replace(/\s+/g, ' ') };
}

async function runStatement(connection: ConsoleConnection, statement: ScriptStatement): Promise<StatementReport> {
  const { session, results } = connection;
  const result = new StoredResult(session);
  const started = performance.now();
  const steps = session.execute(statement.sql, result);
  const outcome = await attempt(() => toPromise(connection.watch?.(statement.sql, steps) ?? steps));
  const milliseconds = performance.now() - started;
  const hasRows = outcome.ok && result.header.length > 0;
  if (!hasRows || session.closing) result.rows.close();
  else if (results.push(result) > RESULTS_KEPT) results.shift()!.rows.close();
  const { affectedRows, info } = outcome.ok ? outcome.value : NO_CHANGE;
  return {
    ...placeOf(statement),
    milliseconds,
    failure: outcome.ok ? null : outcome.failure,
    rows: hasRows ? result.rowCount : null,
    affectedRows,
    info,
    warnings: session.conditions.filter(({ level }) => level !== 'Error').slice(0, WARNINGS_LISTED),
  };
}

/** Runs statements until one fails or the call is cancelled. The connection's earlier results are dropped. */
export async function runScript(
  connection: ConsoleConnection,
  statements: ScriptStatement[],
  call: Call<RunReport>,
): Promise<RunReport> {
  const { session } = connection;
  if (connection.busy) throw new Error('This connection is still running a statement');
  connection.busy = true;
  connection.report = null;
  for (const result of connection.results.splice(0)) result.rows.close();
  const listed: StatementReport[] = [];
  const reportAt = (done: number, current: StatementPlace | null): RunReport => ({
    done,
    total: statements.length,
    current,
    statements: [...listed],
    results: connection.results.map((result) => result.summary()),
    database: session.context.database,
  });
  const cancel = (): void => session.cancel();
  call.signal.addEventListener('abort', cancel);
  let done = 0;
  try {
    for (const statement of statements) {
      call.signal.throwIfAborted();
      call.progress(reportAt(done++, placeOf(statement)));
      if (listed.push(await runStatement(connection, statement)) > STATEMENTS_LISTED) listed.shift();
      if (listed.at(-1)!.failure) break;
      // Statements that never suspend would otherwise keep a cancellation from arriving.
      if (done < statements.length) await setImmediate();
    }
    return reportAt(done, null);
  } finally {
    call.signal.removeEventListener('abort', cancel);
    connection.busy = false;
    connection.report = reportAt(done, null);
  }
}
