// Rows as SQL, CSV or JSON Lines, for dumps and exports alike.
import { quoteName } from '../schema/quote-name';
import { type ColumnType, isNumeric, isTemporal } from '../values/column-type';
import { literalFormatter, textFormatter } from '../values/text';
import type { Value } from '../values/value';

export type RowFormatName = 'sql' | 'csv' | 'jsonl';

export interface WrittenColumn {
  name: string;
  type: ColumnType;
  /** Left out of SQL, where it cannot be given a value. */
  generated?: unknown;
}

export interface RowTarget {
  table: string;
  columns: readonly WrittenColumn[];
  /** Each row comes with a mark: a last column of this name, or in SQL a comment. */
  markColumn?: string;
}

/** The output is what these return, in the order of the calls. */
export interface RowWriter {
  start(): string;
  row(values: readonly Value[], mark?: string): string;
  end(): string;
}

/** Well under the smallest default `max_allowed_packet`, even at three bytes a character. */
const STATEMENT_LENGTH = 256 * 1024;

/** The text that MySQL would send, with bytes as `0x…`. */
export function cellFormatter(type: ColumnType): (value: Value) => string | null {
  const format = textFormatter(type);
  return (value) => {
    const text = value === null ? null : format(value);
    return text === null || typeof text === 'string' ? text : `0x${text.toString('hex')}`;
  };
}

export interface Cell {
  /** Its place among the target's columns. */
  column: number;
  type: ColumnType;
  before: string;
  text(value: Value): string;
  /** What `text` puts around a value that needs no escaping. */
  quote: string;
}

/** A format, as the pieces that its rows are made of. */
export interface Dialect extends Pick<RowWriter, 'start' | 'end'> {
  open(): string;
  cells: Cell[];
  /** `length` is that of the row so far. */
  close(length: number, mark: string | undefined): string;
  /** Besides control characters, the bytes of UTF-8 that `Cell.text` may treat specially. */
  specialBytes: string;
  /** Whether it may do so even with text that has none of them. */
  needsCare?(bytes: Buffer, start: number, end: number): boolean;
}

const commaBefore = (at: number): string => (at > 0 ? ',' : '');

function sqlDialect({ table, columns }: RowTarget): Dialect {
  const given = columns.filter((column) => !column.generated);
  const insert = `INSERT INTO ${quoteName(table)} (${given.map(({ name }) => quoteName(name)).join(', ')}) VALUES\n(`;
  let written = 0;
  return {
    start: () => '',
    open: () => (written === 0 ? insert : ',\n('),
    cells: given.map((column, at) => ({
      column: columns.indexOf(column),
      type: column.type,
      before: commaBefore(at),
      text: literalFormatter(column.type),
      quote: isNumeric(column.type) ? '' : "'",
    })),
    close(length, mark) {
      const text = mark ? `) /* ${mark} */` : ')';
      if ((written += length) < STATEMENT_LENGTH) return text;
      written = 0;
      return `${text};\n`;
    },
    end: () => (written > 0 ? ';\n' : ''),
    specialBytes: "'\\",
  };
}

/** Besides separators: what a reader might trim, or take for NULL. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^(NULL|\\N|)$/i;

/** NULL is an empty field and the empty string a quoted one. A spreadsheet would run text that starts like a formula. */
export function csvField(text: string | null, mayBeFormula = true): string {
  if (text === null) return '';
  if (mayBeFormula && /^[=+\-@\t\r]/.test(text)) text = `'${text}`;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvDialect({ columns, markColumn }: RowTarget): Dialect {
  const names = [...columns.map(({ name }) => name), ...(markColumn ? [markColumn] : [])];
  const riskyStarts = Buffer.from('=+-@ ');
  return {
    start: () => `${names.map((name) => csvField(name)).join(',')}\n`,
    open: () => '',
    cells: columns.map(({ type }, column) => {
      const [format, isFreeText] = [cellFormatter(type), !isNumeric(type) && !isTemporal(type)];
      return {
        column,
        type,
        before: commaBefore(column),
        text: (value) => csvField(format(value), isFreeText),
        quote: '',
      };
    }),
    close: (_, mark = '') => (markColumn ? `,${mark}\n` : '\n'),
    end: () => '',
    // The last five start the characters among which are Unicode's other spaces.
    specialBytes: '",;\xc2\xe1\xe2\xe3\xef',
    needsCare: (bytes, start, end) =>
      end - start <= 'NULL'.length || bytes[end - 1] === 0x20 || riskyStarts.some((byte) => byte === bytes[start]),
  };
}

function jsonLinesDialect({ columns, markColumn }: RowTarget): Dialect {
  return {
    start: () => '',
    open: () => '{',
    cells: columns.map(({ name, type }, column) => {
      const [format, before] = [cellFormatter(type), `${commaBefore(column)}${JSON.stringify(name)}:`];
      return { column, type, before, text: (value) => JSON.stringify(format(value)), quote: '"' };
    }),
    close: (_, mark) => (markColumn ? `,${JSON.stringify(markColumn)}:${JSON.stringify(mark ?? null)}}\n` : '}\n'),
    end: () => '',
    specialBytes: '"\\',
  };
}

/** It keeps count of what it has written, so each serves one output. */
export function dialectOf(format: RowFormatName, target: RowTarget): Dialect {
  return { sql: sqlDialect, csv: csvDialect, jsonl: jsonLinesDialect }[format](target);
}

export function rowWriter(format: RowFormatName, target: RowTarget): RowWriter {
  const { start, open, cells, close, end } = dialectOf(format, target);
  const row: RowWriter['row'] = (values, mark) => {
    let text = open();
    for (const cell of cells) text += cell.before + cell.text(values[cell.column]);
    return text + close(text.length, mark);
  };
  return { start, row, end };
}

/** Settings under which written rows load back unchanged, whatever the server's own are. */
export const SQL_PREAMBLE = `SET NAMES utf8mb4;
SET time_zone = '+00:00', sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0;
`;
