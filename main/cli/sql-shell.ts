import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { messageOf, SqlError } from '../../engine/common/errors';
import { type Steps, toPromise } from '../../engine/common/steps';
import type { StatementResult } from '../../engine/sql/result';
import type { Session } from '../../engine/sql/session/session';
import { ScriptSplitter, type ScriptStatement } from '../../engine/sql/syntax/session-script';
import { locateFailure } from '../../engine/transfer/script/failure';
import { scriptText } from '../../engine/transfer/script/script-text';
import { type EngineOptions, ExitCode } from './options';
import { type OutputFormat, ResultPrinter } from './result-printer';
import { counted, printable } from './terminal';
import { withEngine } from './with-engine';

export interface SqlOptions {
  execute?: string;
  database?: string;
  format?: OutputFormat;
  force?: boolean;
  localInfile?: boolean;
}

const FILE_PIECE = 64 * 1024;

/** The file that the running LOAD DATA LOCAL reads. */
class LocalFile {
  private descriptor: number | undefined;

  // eslint-disable-next-line require-yield -- a local read never waits
  *read(name: string): Steps<Buffer | null> {
    try {
      this.descriptor ??= fs.openSync(name, 'r');
      const piece = Buffer.allocUnsafe(FILE_PIECE);
      const length = fs.readSync(this.descriptor, piece);
      return length > 0 ? piece.subarray(0, length) : null;
    } catch (error) {
      throw new SqlError(29, 'HY000', `File '${name}' cannot be read: ${messageOf(error)}`);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

class Shell {
  private readonly splitter = new ScriptSplitter();
  /** No further statement is to run. */
  private stopped = false;

  constructor(
    private readonly session: Session,
    private readonly localFile: LocalFile,
    private readonly options: SqlOptions,
    private readonly interactive: boolean,
  ) {}

  async runScript(chunks: AsyncIterable<string> | string[]): Promise<void> {
    process.once('SIGINT', () => {
      this.stopped = true;
      process.exitCode = ExitCode.Cancelled;
      this.session.cancel();
      process.stdin.destroy();
    });
    for await (const chunk of chunks) {
      await this.runAll(this.splitter.push(chunk));
      if (this.stopped) return;
    }
    await this.runAll(this.splitter.end());
  }

  async prompt(): Promise<void> {
    const lines = createInterface({ input: process.stdin, output: process.stdout, historySize: 1000 });
    const ask = (): void => {
      const label = `innoscope [${this.session.context.database ?? '(none)'}]> `;
      lines.setPrompt(this.splitter.unfinished ? '-> '.padStart(label.length) : label);
      lines.prompt();
    };
    lines.on('SIGINT', () => {
      if (this.session.context.statementText !== null) return this.session.cancel();
      this.splitter.discard();
      lines.write(null, { ctrl: true, name: 'e' });
      lines.write(null, { ctrl: true, name: 'u' });
      console.log();
      ask();
    });
    let closed = false;
    lines.on('close', () => (closed = true));
    console.log('End each statement with ; or \\G. Ctrl+C cancels; Ctrl+D or "exit" leaves.');
    ask();
    for await (const line of lines) {
      if (!this.splitter.unfinished && /^\s*(exit|quit|\\q)\s*;?\s*$/i.test(line)) break;
      await this.runAll(this.splitter.push(`${line}\n`));
      if (this.stopped) break;
      if (!closed) ask();
    }
    lines.close();
  }

  private async runAll(statements: Iterable<ScriptStatement>): Promise<void> {
    for (const statement of statements) {
      if (this.stopped) return;
      await this.run(statement);
      this.splitter.backslashEscapes = !this.session.context.sqlMode.has('NO_BACKSLASH_ESCAPES');
      this.stopped ||= this.session.closing;
    }
  }

  private async run({ sql, line, terminator }: ScriptStatement): Promise<void> {
    const format = this.options.format ?? (process.stdout.isTTY ? 'table' : 'tsv');
    const printer = new ResultPrinter(terminator === '\\G' ? 'vertical' : format);
    const started = performance.now();
    try {
      const result = await toPromise(this.session.execute(sql, printer));
      printer.finish(false);
      if (this.interactive) this.summarize(result, printer.rowCount, performance.now() - started);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      printer.finish(true);
      const failure = locateFailure({ sql, line }, error);
      const where = this.interactive ? '' : ` at line ${failure.line}`;
      console.error(printable(`ERROR ${error.errno} (${error.sqlState})${where}: ${failure.message}`));
      if (this.interactive) return;
      process.exitCode ??= ExitCode.Failed;
      this.stopped ||= !this.options.force;
    } finally {
      this.localFile.close();
    }
  }

  private summarize({ affectedRows, info }: StatementResult, rowCount: number | undefined, milliseconds: number): void {
    const what =
      rowCount === undefined ? `Query OK, ${counted(affectedRows, 'row')} affected` : counted(rowCount, 'row');
    const conditions = this.session.conditions.map(
      ({ level, errno, message }) => `${level} ${errno}: ${printable(message)}`,
    );
    console.log(
      [`${what} (${(milliseconds / 1000).toFixed(3)} s)`, ...(info ? [info] : []), ...conditions, ''].join('\n'),
    );
  }
}

export async function runSql(
  directory: string,
  engine: EngineOptions,
  file: string | undefined,
  options: SqlOptions,
): Promise<void> {
  // A mistyped script name should not leave a new data directory behind.
  if (file !== undefined && !fs.existsSync(file))
    throw new Error(`There is no file ${file}${/\s/.test(file) ? '. To run a statement, put -e before it.' : ''}`);
  if (file !== undefined && fs.statSync(file).isDirectory()) throw new Error(`${file} is a directory, not a script`);
  await withEngine(directory, engine, async (server) => {
    const localFile = new LocalFile();
    const session = server.connect({ readLocalFile: options.localInfile ? (name) => localFile.read(name) : undefined });
    if (options.database !== undefined) session.context.useDatabase(options.database);
    const interactive = file === undefined && options.execute === undefined && process.stdin.isTTY;
    const shell = new Shell(session, localFile, options, interactive);
    if (interactive) await shell.prompt();
    else if (options.execute !== undefined) await shell.runScript([options.execute]);
    else await shell.runScript(scriptText(file === undefined ? process.stdin : fs.createReadStream(file)));
  });
}
