import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { LONGEST_PIECE } from '../input-file';
import { ImportError } from '../options';

export interface CsvRecord {
  /** The line that it starts on, from 1. */
  line: number;
  cells: string[];
  /** For each cell, whether it was in quotes; undefined if none was. */
  quoted: boolean[] | undefined;
}

export interface Dialect {
  delimiter: string;
  verbatim: boolean;
}

const LINE_BREAK = /\r\n?|\n/g;
const INNER_BREAK = /[\r\n][^]/;
/** So high that the parser works through all that it is given at once. */
const UNLIMITED = 2 ** 30;

/** The parser's own way to tell costs more than parsing does. */
function quotedCells(raw: string, cells: string[], delimiter: string): boolean[] {
  let at = 0;
  return cells.map((cell) => {
    while (raw[at] === ' ' && delimiter !== ' ') at++;
    const quoted = raw[at] === '"';
    const length = quoted ? cell.length + cell.split('"').length + 1 : 0;
    at = raw.indexOf(delimiter, at + length) + delimiter.length;
    return quoted;
  });
}

/** A file whose line ends were converted had those within its cells converted too. */
function withPlainBreaks(cells: string[], raw: string, lineEnd: string): string[] {
  return lineEnd === '\r' && raw.includes('\r') ? cells.map((cell) => cell.replace(LINE_BREAK, '\n')) : cells;
}

function parseFailure(error: unknown, line: number, reached: number): unknown {
  if (!(error instanceof CsvError)) return error;
  if (error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE') {
    return new ImportError(`Line ${line}: a quote is opened and never closed, or the row is longer than 64 MiB`);
  }
  return new ImportError(`Line ${reached}: there is text after a closing quote`);
}

/** The records of a file that are not blank, a batch for each piece of its text. */
export async function* csvRecords(
  text: AsyncIterable<string> | string[],
  { delimiter, verbatim }: Dialect,
): AsyncGenerator<CsvRecord[]> {
  const options: Options = {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: !verbatim,
    raw: true,
    max_record_size: LONGEST_PIECE,
  };
  const parser = parse({ ...options, highWaterMark: UNLIMITED } as Options);
  const ended = finished(parser, { readable: false });
  ended.catch(() => {});
  let line = 1;
  let lineEnd: string | undefined;

  function drain(): CsvRecord[] {
    const records: CsvRecord[] = [];
    for (let parsed; (parsed = parser.read() as { record: string[]; raw: string } | null);) {
      const { record, raw } = parsed;
      lineEnd ??= raw.at(-1);
      const quoted = raw.includes('"') ? quotedCells(raw, record, delimiter) : undefined;
      const kept = quoted ? withPlainBreaks(record, raw, lineEnd!) : record;
      const cells = verbatim ? kept : kept.map((cell, at) => (quoted?.[at] ? cell : cell.trim()));
      if (cells.some((cell) => cell !== '' && cell !== '\x1a')) records.push({ line, cells, quoted });
      line += quoted && INNER_BREAK.test(raw) ? record.join().split(LINE_BREAK).length : 1;
    }
    return records;
  }

  try {
    for await (const piece of text) {
      await new Promise((resolve, reject) => parser.write(piece, (error) => (error ? reject(error) : resolve(null))));
      yield drain();
    }
    // The parser holds back the last few characters, and an error at the end would lose the records among them.
    parser.write('\n\n\n\n\n\n\n\n');
    yield drain();
    parser.end();
    await ended;
    yield drain();
  } catch (error) {
    throw parseFailure(error, line, parser.info.lines);
  } finally {
    parser.destroy();
  }
}
