import { SqlError } from '../common/errors';
import { Signal } from '../common/steps';
import { type RowFormatName, type RowWriter, rowWriter, SQL_PREAMBLE } from '../reader/row-writers';
import { quoteName } from '../schema/quote-name';
import { CollectingSink, type ResultColumn, type ResultSink } from '../sql/result';
import type { SqlServer } from '../sql/server';
import { parseQueryText } from '../sql/syntax/parser';
import type { Value } from '../values/value';
import { TransferConnection } from './connection';
import type { Control } from './report';

export interface ExportOptions {
  database: string;
  /** Tables and views; by default all of the database's, which only SQL can hold. */
  tables?: string[];
  /** A SELECT, in place of tables. */
  query?: string;
  format: RowFormatName;
  /** In SQL, whether to write CREATE statements, and rows. Both by default. */
  definitions?: boolean;
  rows?: boolean;
  /** Start with a byte-order mark, by which Excel knows UTF-8. */
  byteOrderMark?: boolean;
}

/** Takes the output piece by piece. The export waits for it, so that a slow disk or pipe holds back the rows. */
export type Output = (text: string) => Promise<unknown>;

const PIECE_LENGTH = 128 * 1024;

class Exporter implements ResultSink {
  rows = 0;
  private text = '';
  private writer: RowWriter | undefined;
  private table = '';
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: TransferConnection,
    private readonly format: RowFormatName,
    private readonly output: Output,
    private readonly control: Control,
  ) {}

  add(text: string): void {
    this.text += text;
  }

  async addRows(table: string, query: string): Promise<void> {
    this.control.signal?.throwIfAborted();
    this.table = table;
    // If writing failed, that is why the query was interrupted.
    await this.connection.run(query, this).finally(() => this.writing);
    this.add(this.writer?.end() ?? '');
  }

  async addDefinition(kind: string, name: string): Promise<void> {
    const shown = new CollectingSink();
    await this.connection.run(`SHOW CREATE ${kind} ${quoteName(name)}`, shown);
    this.add(`\n${shown.rows[0][1] as string};\n`);
  }

  columns(columns: readonly ResultColumn[]): void {
    this.writer = rowWriter(this.format, { table: this.table, columns });
    this.add(this.writer.start());
  }

  row(values: readonly Value[]): Signal | undefined {
    this.rows++;
    this.text += this.writer!.row(values);
    if (this.text.length < PIECE_LENGTH) return undefined;
    const written = new Signal();
    void this.flush()
      .catch(() => this.connection.session.cancel())
      .then(() => written.fire());
    return written;
  }

  flush(): Promise<unknown> {
    const { text } = this;
    this.text = '';
    this.control.onProgress?.({ phase: 'exporting', share: null, rows: this.rows });
    return (this.writing = this.writing.then(() => this.output(text)));
  }
}

/** Each view after those that its query mentions. */
function inOrderOfUse(views: { name: string; query: string }[]): string[] {
  const ordered = new Set<string>();
  const visited = new Set<string>();
  const visit = ({ name, query }: (typeof views)[number]): void => {
    if (visited.size === visited.add(name).size) return;
    const words = new Set(query.match(/`(?:[^`]|``)+`|[\p{L}\p{N}_$]+/gu));
    views.filter((other) => words.has(other.name) || words.has(quoteName(other.name))).forEach(visit);
    ordered.add(name);
  };
  views.forEach(visit);
  return [...ordered];
}

async function exportTables(server: SqlServer, exporter: Exporter, options: ExportOptions): Promise<void> {
  const { catalog } = server.storage;
  const { database, format, definitions = true, rows = true } = options;
  const names = options.tables?.length ? options.tables : catalog.entries(database).map(({ name }) => name);
  const addRows = (name: string): Promise<void> => exporter.addRows(name, `SELECT * FROM ${quoteName(name)}`);
  if (format !== 'sql') {
    if (names.length === 1) return addRows(names[0]);
    throw new SqlError(1210, 'HY000', `A ${format} file holds one table. Name one of: ${names.join(', ')}`);
  }
  const views = names.flatMap((name) => {
    const view = catalog.view(database, name);
    return view ? [{ name, query: view.query }] : [];
  });
  for (const name of names.filter((one) => !views.some((view) => view.name === one))) {
    if (definitions) await exporter.addDefinition('TABLE', name);
    if (rows) await addRows(name);
  }
  if (definitions) for (const name of inOrderOfUse(views)) await exporter.addDefinition('VIEW', name);
}

/** Writes tables or a query's result from one snapshot, with times in UTC, and returns the number of rows. */
export async function exportRows(
  server: SqlServer,
  options: ExportOptions,
  output: Output,
  control: Control = {},
): Promise<number> {
  const { format, query } = options;
  // Only a query parses as one, so an export can change nothing.
  if (query !== undefined) parseQueryText(query.replace(/;\s*$/, ''));
  const connection = new TransferConnection(server, control);
  const exporter = new Exporter(connection, format, output, control);
  try {
    await connection.run(`USE ${quoteName(options.database)}`);
    await connection.run("SET time_zone = '+00:00', tx_isolation = 'REPEATABLE-READ', sql_select_limit = DEFAULT");
    await connection.run('START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY');
    exporter.add((options.byteOrderMark ? '\ufeff' : '') + (format === 'sql' ? SQL_PREAMBLE : ''));
    await (query === undefined ? exportTables(server, exporter, options) : exporter.addRows('result', query));
    await exporter.flush();
    return exporter.rows;
  } finally {
    await connection.close();
  }
}
