import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { decodeFileName } from '../schema/file-names';
import type { ColumnSchema } from '../schema/table-schema';
import { createTableText } from '../sql/metadata/create-table-text';
import type { Value } from '../values/value';
import { UnreadableFileError } from './errors';
import { openTable, type ReadableTable, type TableChoice } from './readable-table';
import { dialectOf, type RowFormatName, SQL_PREAMBLE } from './row-writers';
import { deletedRows } from './rows/deleted-rows';
import type { Problem, Report } from './rows/leaves';
import { liveRows, type RowBatch } from './rows/live-rows';
import { Output } from './rows/output';
import { RowDecoder } from './rows/row-decoder';
import { type PrintedRow, RowPrinter } from './rows/row-printer';
import { VirtualColumns } from './rows/virtual-columns';
import { TablespaceFile } from './tablespace-file';

export interface DumpOptions extends TableChoice {
  /** Give the deleted rows that can still be found, in place of the live ones. */
  deleted?: boolean;
  onProblem?: Report;
}

export interface TextOptions {
  format: RowFormatName;
  /** For SQL: whether to write CREATE TABLE, and whether the rows. */
  definition?: boolean;
  rows?: boolean;
}

const CHUNK_LENGTH = 256 * 1024;
const NOTHING = Buffer.alloc(0);

/** A .frm file stands for its table: in the .ibd file beside it or, with none there, in the system tablespace. */
function tablespaceFor(path: string, choice: TableChoice): [string, TableChoice] {
  if (!path.endsWith('.frm') || !fs.existsSync(path)) return [path, choice];
  const [own, system] = [path.replace(/frm$/, 'ibd'), join(dirname(path), '..', 'ibdata1')];
  if (fs.existsSync(own) || !fs.existsSync(system)) return [own, choice];
  const names = [basename(resolve(dirname(path))), basename(path, '.frm')].map(decodeFileName);
  return [system, { ...choice, table: names.join('.') }];
}

function truncation(file: TablespaceFile): string {
  return `${file.name} is truncated: it has ${file.pageCount} of its ${file.traits.declaredPageCount} pages`;
}

/** The rows of one table in a dead file, streamed. What cannot be read is reported, and the rest still comes. */
export class Dump {
  /** As rows are written: without the virtual columns that cannot be computed. */
  readonly columns: readonly ColumnSchema[];
  readonly notes: string[];
  problemCount = 0;
  rowCount = 0;
  /** From 0 to 1. */
  progress = 0;
  private readonly decoder: RowDecoder;
  private readonly virtual: VirtualColumns;

  /** Throws `UnreadableFileError`. */
  static open(given: string, options: DumpOptions = {}): Dump {
    const [path, choice] = tablespaceFor(given, options);
    const file = TablespaceFile.open(path);
    try {
      return new Dump(file, openTable(file, path, choice), options);
    } catch (error) {
      const lostToTruncation = error instanceof UnreadableFileError && file.truncated;
      const explained = lostToTruncation
        ? new UnreadableFileError('truncated', `${truncation(file)}. ${error.message}`)
        : error;
      file.close();
      throw explained;
    }
  }

  constructor(
    readonly file: TablespaceFile,
    readonly table: ReadableTable,
    private readonly options: DumpOptions = {},
  ) {
    this.decoder = new RowDecoder(file, table, this.report);
    this.virtual = new VirtualColumns(this.decoder.columns);
    this.columns = this.virtual.columns;
    this.notes = [...table.notes, ...this.virtual.notes];
  }

  /** The column that says how each row was found, if rows may need one. */
  get markColumn(): string | undefined {
    return this.options.deleted ? '_deleted' : this.options.force ? '_damaged' : undefined;
  }

  get createTable(): string {
    const { name, schema, database } = this.table.description;
    return createTableText(name, schema, { database });
  }

  /** Read each batch's rows with `valuesAt` before taking the next. A batch may be empty. */
  *batches(): Generator<RowBatch> {
    const { file, report } = this;
    if (file.truncated) report({ pageNo: null, message: truncation(file) });
    if (file.traits.headerDamaged)
      report({ pageNo: 0, message: 'the header is lost, so old copies of rows may pass for live' });
    const search = { file, decoder: this.table.clustered, report, force: this.options.force ?? false };
    for (const batch of this.options.deleted ? deletedRows(search) : liveRows(search)) {
      this.progress = batch.progress;
      this.rowCount += batch.origins.length;
      yield batch;
    }
    this.progress = 1;
  }

  /** One for each of `columns`. */
  valuesAt(batch: RowBatch, origin: number): Value[] {
    const { decoder } = this;
    decoder.moveTo(batch, origin);
    return this.virtual.complete(decoder.columns.map((_, column) => decoder.value(column)));
  }

  /**
   * The output as UTF-8, in pieces of whole rows, each valid until the next is taken. A piece may be empty, so that a
   * long search still gives its caller turns.
   */
  *text({ format, definition = true, rows = true }: TextOptions): Generator<Buffer> {
    const { name } = this.table.description;
    const dialect = dialectOf(format, { table: name, columns: this.columns, markColumn: this.markColumn });
    const output = new Output();
    const printer = new RowPrinter(dialect, output);
    output.text(
      format === 'sql' ? `${SQL_PREAMBLE}\n${definition ? `${this.createTable};\n\n` : ''}` : dialect.start(),
    );
    for (const batch of rows ? this.batches() : []) {
      for (const origin of batch.origins) {
        printer.print(this.rowAt(batch, origin), batch.mark);
        if (output.length >= CHUNK_LENGTH) yield output.take();
      }
      if (batch.origins.length === 0) yield NOTHING;
    }
    output.text(dialect.end());
    yield output.take();
  }

  close(): void {
    this.file.close();
  }

  /** Stored text is copied as it lies, unless the row is in doubt or a virtual column needs its values. */
  private rowAt(batch: RowBatch, origin: number): PrintedRow {
    if (this.virtual.none && batch.mark !== 'damaged') {
      this.decoder.moveTo(batch, origin);
      return this.decoder;
    }
    const values = this.valuesAt(batch, origin);
    return { value: (column) => values[column], findText: () => false, page: batch.leaf, start: 0, end: 0 };
  }

  private readonly report = (problem: Problem): void => {
    this.problemCount++;
    this.options.onProblem?.(problem);
  };
}
