import { AmbiguousFileError, ImportError, type ReadingOptions } from '../options';
import { readDate } from './dates';
import { readNumber } from './numbers';
import { type CsvRecord, csvRecords } from './records';

/** Where in a file its table lies. */
export interface Layout {
  delimiter: string;
  /** Lines above the header, or above the first row if there is none. */
  skipLines: number;
  header: CsvRecord | undefined;
  /** Cells in a row. */
  width: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_RECORDS = 200;
/** A title, or notes, take no more records than this. */
const MOST_TITLE_RECORDS = 20;

/** Names match whatever their letter case, spaces and punctuation. */
export const nameKey = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const filledCells = ({ cells }: CsvRecord): number => cells.filter((cell) => cell !== '').length;
export const isData = (cell: string): boolean =>
  Boolean(readNumber(cell, '.') ?? readNumber(cell, ',') ?? readDate(cell, 'dmy') ?? readDate(cell, 'mdy'));

/** The sample may end anywhere, even within quotes, and with a wrong delimiter anything may happen. */
async function sampleRecords(sample: string, delimiter: string): Promise<CsvRecord[]> {
  const records: CsvRecord[] = [];
  try {
    for await (const batch of csvRecords([sample], { delimiter, verbatim: false })) records.push(...batch);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
  }
  return records.slice(0, SAMPLE_RECORDS);
}

interface Candidate {
  delimiter: string;
  records: CsvRecord[];
  width: number;
  /** Records of that width, less those that keep stray quotes in a cell. */
  score: number;
}

async function tryDelimiter(sample: string, delimiter: string, skipLines: number): Promise<Candidate> {
  const records = (await sampleRecords(sample, delimiter)).filter(({ line }) => line > skipLines);
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  const stray = records.filter(({ cells, quoted }) =>
    cells.some((cell, at) => !quoted?.[at] && /[,;\t|]"|"$/.test(cell)),
  ).length;
  return { delimiter, records, width, score: width > 1 ? count - stray / 2 : 0 };
}

async function chooseDelimiter(sample: string, { delimiter, skipLines }: ReadingOptions): Promise<Candidate> {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(sample)?.[1];
  const skipped = skipLines ?? (declared ? 1 : 0);
  const given = delimiter ?? declared;
  if (given !== undefined) return tryDelimiter(sample, given, skipped);
  const candidates = await Promise.all(DELIMITERS.map((one) => tryDelimiter(sample, one, skipped)));
  const [best, second] = candidates.toSorted(
    (a, b) => b.score - a.score || Number(b.delimiter === '\t') - Number(a.delimiter === '\t'),
  );
  if (best.score === 0) return candidates[0];
  if (second.score < best.score || best.delimiter === '\t') return best;
  const choices = [best, second].map((one) => ({ answer: one.delimiter, reading: one.records[0].cells.join(' │ ') }));
  const { line, cells } = best.records[0];
  throw new AmbiguousFileError([
    { option: 'delimiter', line, column: null, text: cells.join(best.delimiter), choices },
  ]);
}

/** A title is narrower than the table, or stands apart from a header that follows it. */
function firstTableRecord(records: CsvRecord[], width: number): number {
  const widest = Math.max(...records.map(filledCells));
  const isTitle = (record: CsvRecord, next: CsvRecord | undefined): boolean => {
    if (!next) return false;
    const filled = filledCells(record);
    if (widest > 1 && (filled === 1 || (filled <= widest / 2 && record.cells.length !== width))) return true;
    const groupsColumns = filled <= widest / 2 && filledCells(next) === widest && !next.cells.some(isData);
    if (groupsColumns && records.at(-1)!.cells.some(isData)) return true;
    const standsApart =
      next.line > record.line + 1 &&
      !next.cells.some(isData) &&
      records.at(-1)!.line - next.line < 2 * (records.length - 2);
    return standsApart && (filled < widest || (widest === 1 && /\s/.test(record.cells[0])));
  };
  const first = records.findIndex((record, at) => !isTitle(record, records[at + 1]));
  return first > MOST_TITLE_RECORDS ? 0 : first;
}

/** A header is words. A first row with numbers or dates in it may be either, so we ask. */
function startsWithHeader({ line, cells }: CsvRecord, delimiter: string): boolean {
  if (!cells.some(isData)) return true;
  const choices = [
    { answer: false, reading: 'the first row of data' },
    { answer: true, reading: 'the names of the columns' },
  ];
  throw new AmbiguousFileError([{ option: 'header', line, column: null, text: cells.join(delimiter), choices }]);
}

/** `known` has the names of the columns, if the rows are for a table that exists. */
export async function detectLayout(sample: string, options: ReadingOptions, known: string[]): Promise<Layout> {
  const { delimiter, records, width } = await chooseDelimiter(sample, options);
  if (records.length === 0) throw new ImportError('The file has no rows, or its first quote is never closed');
  const keys = new Set(known.map(nameKey));
  const namesColumns = (record: CsvRecord): boolean =>
    2 * record.cells.filter((cell) => keys.has(nameKey(cell))).length > filledCells(record);
  const named = records.slice(0, MOST_TITLE_RECORDS).findIndex(namesColumns);
  const start = options.skipLines !== undefined ? 0 : named >= 0 ? named : firstTableRecord(records, width);
  const first = records[start];
  const fitsAsData = known.length > 0 && named < 0 && first.cells.some(isData);
  const hasHeader = options.header ?? (named === start || (!fitsAsData && startsWithHeader(first, delimiter)));
  return { delimiter, skipLines: first.line - 1, header: hasHeader ? first : undefined, width: first.cells.length };
}
