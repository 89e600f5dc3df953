import { decoded, type InputFile } from '../input-file';
import type { ReadingOptions } from '../options';
import { detectLayout, type Layout } from './layout';
import { type CsvRecord, csvRecords } from './records';

const SAMPLE_LENGTH = 256 * 1024;
const FORMULA_GUARD = /^'[=+\-@\t\r]/;

/** The rows of a CSV file, once its encoding and layout are known. */
export class CsvTable {
  /** The lines of rows that have been found to hold no data. */
  readonly leftOut = new Set<number>();
  /** In a file that quotes everything, quotes cannot tell an empty text from NULL. */
  private readonly quotesAll: boolean;

  private constructor(
    readonly file: InputFile,
    readonly encoding: string,
    readonly layout: Layout,
    readonly verbatim: boolean,
  ) {
    const { header } = layout;
    this.quotesAll = header?.quoted?.every(Boolean) ?? false;
  }

  static async open(file: InputFile, options: ReadingOptions, knownColumns: string[]): Promise<CsvTable> {
    const encoding = await file.encoding(options.encoding);
    let sample = '';
    for await (const text of decoded(file.chunks(), encoding)) if ((sample += text).length >= SAMPLE_LENGTH) break;
    return new CsvTable(file, encoding, await detectLayout(sample, options, knownColumns), options.verbatim === true);
  }

  /** Without the title, the header, any repetition of the header, and the rows left out. */
  async *batches(): AsyncGenerator<CsvRecord[]> {
    const { delimiter, skipLines, header } = this.layout;
    const repeatsHeader = ({ cells, line }: CsvRecord): boolean =>
      header !== undefined &&
      (line === header.line || (cells.length > 1 && cells.every((cell, at) => cell === header.cells[at])));
    for await (const batch of csvRecords(decoded(this.file.chunks(), this.encoding), {
      delimiter,
      verbatim: this.verbatim,
    })) {
      yield batch.filter(
        (record) => record.line > skipLines && !repeatsHeader(record) && !this.leftOut.has(record.line),
      );
    }
  }

  /** Null for a cell that holds no value. */
  textOf({ cells, quoted }: CsvRecord, at: number): string | null {
    const cell = cells[at] ?? '';
    const explicit = quoted?.[at] === true && !this.quotesAll;
    if (!explicit && (cell === '' || (!this.verbatim && (cell === 'NULL' || cell === '\\N')))) return null;
    return cell[0] === "'" && !this.verbatim && FORMULA_GUARD.test(cell) ? cell.slice(1) : cell;
  }
}
