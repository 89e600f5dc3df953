import { notSupported, SqlError } from '../common/errors';

/** The FIELDS and LINES clauses of LOAD DATA. */
export interface DelimitedFormat {
  fieldsTerminatedBy: string;
  enclosedBy: string;
  escapedBy: string;
  linesStartingBy: string;
  linesTerminatedBy: string;
}

export type DelimitedRow = (string | null)[];

const ESCAPES: Record<string, string> = { '0': '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' };
/** One row may not outgrow the largest packet: an unclosed quote would otherwise swallow the whole file. */
const MAX_ROW_LENGTH = 64 * 1024 * 1024;

/** Splits text into rows by the rules of LOAD DATA, in which a quote closes a field only before a terminator. */
export class DelimitedRowParser {
  private text = '';
  private at = 0;
  /** An unfinished row is read again only once the text has doubled, which keeps the work linear. */
  private retryLength = 0;
  private readonly lineEnd: string;
  /** Characters that can start no terminator, quote or escape. */
  private readonly plain: RegExp;

  constructor(private readonly format: DelimitedFormat) {
    if (format.enclosedBy.length > 1 || format.escapedBy.length > 1) {
      throw new SqlError(1083, '42000', 'Field separator argument is not what is expected; check the manual');
    }
    if (format.fieldsTerminatedBy === '') throw notSupported('LOAD DATA with fields of fixed width');
    this.lineEnd = format.linesTerminatedBy || format.fieldsTerminatedBy;
    const marks = [format.fieldsTerminatedBy, this.lineEnd, format.enclosedBy, format.escapedBy].filter(Boolean);
    const starts = marks.map((mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
    this.plain = new RegExp(`[^${starts.join('')}]*`, 'y');
  }

  push(chunk: string): DelimitedRow[] {
    this.text += chunk;
    if (this.text.length < this.retryLength) return [];
    const rows = this.readRows(false);
    if (this.text.length > MAX_ROW_LENGTH) throw new SqlError(1153, '08S01', 'A row of the file is longer than 64 MiB');
    return rows;
  }

  end(): DelimitedRow[] {
    return this.readRows(true);
  }

  private readRows(isLast: boolean): DelimitedRow[] {
    const rows: DelimitedRow[] = [];
    let consumed = 0;
    for (let row; consumed < this.text.length && (row = this.readRow(isLast)); consumed = this.at) rows.push(row);
    this.text = this.text.slice(consumed);
    this.at = 0;
    this.retryLength = 2 * this.text.length;
    return rows;
  }

  private readRow(isLast: boolean): DelimitedRow | undefined {
    const { linesStartingBy, fieldsTerminatedBy } = this.format;
    const start = this.text.indexOf(linesStartingBy, this.at);
    if (start < 0) return undefined;
    this.at = start + linesStartingBy.length;
    const row: DelimitedRow = [];
    for (;;) {
      row.push(this.readField());
      if (this.at >= this.text.length) return isLast ? row : undefined;
      const endsLine = this.text.startsWith(this.lineEnd, this.at);
      this.at += endsLine ? this.lineEnd.length : fieldsTerminatedBy.length;
      if (endsLine) return row;
    }
  }

  private skipPlain(at: number): number {
    this.plain.lastIndex = at;
    return this.plain.test(this.text) ? this.plain.lastIndex : at;
  }

  private endsFieldAt(at: number): boolean {
    const { text, lineEnd } = this;
    return at >= text.length || text.startsWith(this.format.fieldsTerminatedBy, at) || text.startsWith(lineEnd, at);
  }

  /** Stops before the terminator. */
  private readField(): string | null {
    const { text } = this;
    const { enclosedBy: quote, escapedBy: escape } = this.format;
    const start = this.at;
    const enclosed = text[start] === quote;
    let value = '';
    let plainFrom = enclosed ? start + 1 : start;
    let at = this.skipPlain(plainFrom);
    for (; enclosed ? at < text.length : !this.endsFieldAt(at); at = this.skipPlain(at + 1)) {
      const character = text[at];
      if (character !== escape && character !== quote) continue;
      const next = text[at + 1];
      const escapes = character === escape && next !== undefined && (escape !== quote || next === quote);
      if (escapes || (enclosed && character === quote && next === quote)) {
        value += text.slice(plainFrom, at++) + (ESCAPES[next] ?? next);
        plainFrom = at + 1;
      } else if (enclosed && character === quote && this.endsFieldAt(at + 1)) {
        this.at = at + 1;
        return escape && text.slice(start + 1, at) === `${escape}N` ? null : value + text.slice(plainFrom, at);
      }
    }
    this.at = at;
    const written = text.slice(start, at);
    if ((escape && written === `${escape}N`) || (quote && written === 'NULL')) return null;
    return (enclosed ? quote : '') + value + text.slice(plainFrom, at);
  }
}
