import { SqlError } from '../../common/errors';
import { ScriptSplitter, type ScriptStatement } from '../../sql/syntax/session-script';
import { type Charset, decodeAll } from '../../values/charset';
import { charsetOf } from '../../values/collation';
import type { TransferConnection } from '../connection';
import { decoded, type InputFile } from '../input-file';
import type { ImportOptions } from '../options';
import { type Control, Findings, type ImportReport } from '../report';
import { adaptDefinition, createdTable } from './adapt';
import { locateFailure } from './failure';
import { declaredCharset, decodedExactly, withPlainLineEnds } from './script-text';

const NO_SUCH_TABLE = 1146;
const UNKNOWN_VARIABLE = 1193;
const NOT_SUPPORTED = 1235;
const READ_ONLY_VARIABLE = 1238;
const UNKNOWN_COLLATION = 1273;
const UNKNOWN_FUNCTION = 1305;
const QUOTED_LENGTH = 70;

export interface ScriptSource {
  encoding: string;
  /** Set where the file names its character set, which it may then change from statement to statement. */
  declared: Charset | undefined;
  text(): AsyncIterable<string>;
}

export async function openScript(file: InputFile, given: string | undefined): Promise<ScriptSource> {
  const declared = given === undefined ? declaredCharset(await file.head()) : undefined;
  const encoding = declared?.name ?? (await file.encoding(given));
  const text = (): AsyncIterable<string> =>
    withPlainLineEnds(declared ? decodedExactly(file.chunks(), declared) : decoded(file.chunks(), encoding));
  return { encoding, declared, text };
}

/** The start of a statement, without the marks and the definer that a dump puts before its name. */
function summaryOf(sql: string): string {
  const words = sql
    .slice(0, 400)
    .replace(/\/\*!\d*|\*\/|DEFINER\s*=\s*\S+?(?=\*\/|\s)/gi, '')
    .replace(/\s+/g, ' ')
    .trim();
  return words.length > QUOTED_LENGTH ? `${words.slice(0, QUOTED_LENGTH)}…` : words;
}

class ScriptRun {
  readonly problems = new Findings();
  readonly skipped = new Findings();
  statements = 0;
  rows = 0;
  private readonly missingTables = new Set<string>();

  constructor(
    private readonly connection: TransferConnection,
    private readonly declared: Charset | undefined,
  ) {}

  /** False if it failed for any reason but a feature that we lack. */
  async run({ sql: written, line }: ScriptStatement): Promise<boolean> {
    const sql = this.asClientSendsIt(written);
    let error = await this.attempt(sql);
    if (error?.errno === NOT_SUPPORTED || error?.errno === UNKNOWN_COLLATION) {
      const adapted = adaptDefinition(sql, this.connection.session.context.sqlMode);
      if (adapted && !(error = await this.attempt(adapted.sql))) {
        this.skipped.add(line, `${createdTable(sql) ?? summaryOf(sql)}: ${adapted.changes.join('; ')}`);
      }
    }
    if (!error || this.skips(sql, line, error)) return true;
    const failure = locateFailure({ sql, line }, error);
    this.problems.add(failure.line, `Error ${error.errno}: ${failure.message}`);
    return false;
  }

  private asClientSendsIt(sql: string): string {
    const client = charsetOf({ collation: this.connection.session.context.variables.clientCollation });
    return this.declared && this.declared.decodeExact !== client.decodeExact
      ? decodeAll(client, this.declared.encode(sql))
      : sql;
  }

  private async attempt(sql: string): Promise<SqlError | undefined> {
    try {
      const { affectedRows } = await this.connection.run(sql);
      if (/^(INSERT|REPLACE)\b/i.test(sql)) this.rows += affectedRows;
      this.statements++;
      return undefined;
    } catch (error) {
      if (!(error instanceof SqlError) || this.connection.session.closing) throw error;
      return error;
    }
  }

  private skips(sql: string, line: number, { errno, message }: SqlError): boolean {
    const summary = summaryOf(sql);
    // What concerns a table that was left out goes with it, and is not listed again.
    if (errno === NO_SUCH_TABLE) return [...this.missingTables].some((table) => message.includes(`.${table}'`));
    const lacksRoutine = errno === UNKNOWN_FUNCTION && /^CREATE\b.*\bVIEW\b/i.test(summary);
    const lacksVariable = (errno === UNKNOWN_VARIABLE || errno === READ_ONLY_VARIABLE) && /^SET\b/i.test(summary);
    if (errno !== NOT_SUPPORTED && !lacksRoutine && !lacksVariable) return false;
    const table = createdTable(sql);
    if (table !== undefined) this.missingTables.add(table);
    const feature = /support '(.*)'$/.exec(message)?.[1];
    const reason = feature ? `not supported: ${feature}` : message;
    this.skipped.add(line, `${table === undefined ? summary : `Table ${table} and its rows`} (${reason})`);
    return true;
  }
}

export async function importScript(
  connection: TransferConnection,
  file: InputFile,
  options: ImportOptions,
  control: Control,
): Promise<ImportReport> {
  const source = await openScript(file, options.encoding);
  const { context } = connection.session;
  const splitter = new ScriptSplitter();
  const script = new ScriptRun(connection, source.declared);
  let lastLine = 0;

  async function runAll(statements: Iterable<ScriptStatement>): Promise<boolean> {
    for (const statement of statements) {
      control.signal?.throwIfAborted();
      lastLine = statement.line;
      if (!(await script.run(statement)) && !options.keepGoing) return false;
      splitter.backslashEscapes = !context.sqlMode.has('NO_BACKSLASH_ESCAPES');
    }
    control.onProgress?.({ phase: 'importing', share: file.share, rows: script.rows });
    return true;
  }

  async function runFile(): Promise<boolean> {
    if (options.database !== undefined) await connection.enterDatabase(options.database);
    if (source.declared) await connection.run(`SET NAMES ${source.declared.name}`);
    for await (const text of source.text()) if (!(await runAll(splitter.push(text)))) return false;
    if (!(await runAll(splitter.end()))) return false;
    if (!context.transactions.current?.undoNo) return true;
    script.problems.add(lastLine, 'The script ends without COMMIT, so its last transaction was rolled back');
    return false;
  }

  const finished = await runFile().catch((error: unknown) => {
    if (control.signal?.aborted) return false;
    throw error;
  });
  const cancelled = !finished && control.signal?.aborted === true;
  return {
    format: 'sql',
    encoding: source.encoding,
    outcome: finished ? 'done' : cancelled ? 'cancelled' : 'stopped',
    rows: script.rows,
    statements: script.statements,
    problems: (cancelled ? new Findings() : script.problems).toPlain(),
    notes: script.skipped.toPlain(),
  };
}
