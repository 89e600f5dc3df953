// Rows as SQL, CSV or JSON Lines, for dumps and exports alike.
import { quoteName } from '../schema/quote-name';
import { type ColumnType, familyOf, isNumeric, isTemporal } from '../values/column-type';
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

function sqlWriter({ table, columns }: RowTarget): RowWriter {
  const given = columns.flatMap((column, at) =>
    column.generated ? [] : [{ at, name: column.name, literal: literalFormatter(column.type) }],
  );
  const insert = `INSERT INTO ${quoteName(table)} (${given.map(({ name }) => quoteName(name)).join(', ')}) VALUES\n(`;
  let length = 0;
  return {
    start: () => '',
    row(values, mark) {
      let text = length === 0 ? insert : ',\n(';
      for (let i = 0; i < given.length; i++) text += (i > 0 ? ',' : '') + given[i].literal(values[given[i].at]);
      text += mark ? `) /* ${mark} */` : ')';
      if ((length += text.length) < STATEMENT_LENGTH) return text;
      length = 0;
      return `${text};\n`;
    },
    end: () => (length > 0 ? ';\n' : ''),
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

function csvWriter({ columns, markColumn }: RowTarget): RowWriter {
  const names = [...columns.map(({ name }) => name), ...(markColumn ? [markColumn] : [])];
  const cells = columns.map(({ type }) => cellFormatter(type));
  const free = columns.map(({ type }) => !isNumeric(type) && !isTemporal(type));
  return {
    start: () => `${names.map((name) => csvField(name)).join(',')}\n`,
    row(values, mark = '') {
      let text = '';
      for (let i = 0; i < cells.length; i++) text += (i > 0 ? ',' : '') + csvField(cells[i](values[i]), free[i]);
      return markColumn ? `${text},${mark}\n` : `${text}\n`;
    },
    end: () => '',
  };
}

function jsonLinesWriter({ columns, markColumn }: RowTarget): RowWriter {
  const keys = columns.map(({ name }, at) => `${at > 0 ? ',' : ''}${JSON.stringify(name)}:`);
  const cells = columns.map(({ type }) => cellFormatter(type));
  const mayNeedEscapes = columns.map(({ type }) => ['string', 'json'].includes(familyOf(type)));
  return {
    start: () => '',
    row(values, mark) {
      let text = '{';
      for (let i = 0; i < cells.length; i++) {
        const cell = cells[i](values[i]);
        text += keys[i] + (cell === null || mayNeedEscapes[i] ? JSON.stringify(cell) : `"${cell}"`);
      }
      return markColumn ? `${text},${JSON.stringify(markColumn)}:${JSON.stringify(mark ?? null)}}\n` : `${text}}\n`;
    },
    end: () => '',
  };
}

export function rowWriter(format: RowFormatName, target: RowTarget): RowWriter {
  return { sql: sqlWriter, csv: csvWriter, jsonl: jsonLinesWriter }[format](target);
}

/** Settings under which written rows load back unchanged, whatever the server's own are. */
export const SQL_PREAMBLE = `SET NAMES utf8mb4;
SET time_zone = '+00:00', sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0;
`;
