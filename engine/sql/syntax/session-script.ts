import { SqlError } from '../../common/errors';

export interface ScriptStatement {
  /** Without its leading comments and its delimiter. */
  sql: string;
  /** Where `sql` starts in the script: UTF-16 units from 0, and the line from 1. */
  offset: number;
  line: number;
  /** The offset just past its terminator. */
  end: number;
  /** What ended it: the delimiter, `\G`, or nothing at the end of the script. */
  terminator: string;
}

export interface ScriptOptions {
  /** Obey `DELIMITER`, `\g` and `\G`, as the mysql client does and the server does not. Default true. */
  clientCommands?: boolean;
  /** The longest statement, in UTF-16 units. It bounds memory when a quote is never closed. */
  maxLength?: number;
}

type Place = 'code' | 'line-comment' | 'block-comment' | "'" | '"' | '`';

const DEFAULT_MAX_LENGTH = 64 * 1024 * 1024;
const DELIMITER_WORD = 'delimiter ';
const DELIMITER_COMMAND = /delimiter[ \t]+(?:'([^'\r\n]+)'|"([^"\r\n]+)"|(\S+))[^\r\n]*/iy;
const NOT_SPACE = /\S/g;
const LINE_END = /[\r\n]/g;
const LINE_BREAK = /\r\n?|\n/g;
const QUOTE_STOPS = { "'": /['\\]/g, '"': /["\\]/g, '`': /`/g };

function search(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : -1;
}

function codeStops(delimiter: string): RegExp {
  return new RegExp(`['"\`#/\\\\\\-\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}]`, 'g');
}

const SEMICOLON_STOPS = codeStops(';');

/**
 * Cuts a script into statements as it arrives, in time linear in its length. Statements are produced lazily, so
 * `backslashEscapes` can follow a `SET sql_mode` that the script has just run.
 */
export class ScriptSplitter {
  backslashEscapes = true;
  private delimiter = ';';
  private stops = SEMICOLON_STOPS;
  private place: Place = 'code';
  /** The unread text, the read position in it, and the script offset of its first character. */
  private text = '';
  private at = 0;
  private base = 0;
  private line = 1;
  private linesCountedTo = 0;
  private afterReturn = false;
  /** The statement being read: what earlier chunks held of it, and where its rest starts in `text`. */
  private open: { head: string; from: number; offset: number; line: number } | undefined;

  constructor(private readonly options: ScriptOptions = {}) {}

  /** Whether a statement, quote or comment is still open: a prompt then asks for more. */
  get unfinished(): boolean {
    return this.open !== undefined || this.place === 'block-comment';
  }

  /** Forgets the unfinished statement. */
  discard(): void {
    this.open = undefined;
    this.place = 'code';
    this.at = this.text.length;
  }

  /** The statements that `chunk` completes. Read them all before pushing more. */
  *push(chunk: string): Generator<ScriptStatement, void, void> {
    this.text += chunk;
    yield* this.scan(false);
    this.dropReadText();
  }

  /** What remains at the end of the script. A comment left open is passed on, for the parser to refuse. */
  *end(chunk = ''): Generator<ScriptStatement, void, void> {
    this.text += chunk;
    yield* this.scan(true);
    if (this.open) yield this.close(this.text.length, '');
    else if (this.place === 'block-comment') throw new SqlError(1064, '42000', 'The script ends inside a /* comment');
  }

  private *scan(last: boolean): Generator<ScriptStatement, void, void> {
    while (this.at < this.text.length) {
      if (this.place !== 'code') {
        if (this.skipEnclosed(last)) continue;
        return;
      }
      const at = search(this.open ? this.stops : NOT_SPACE, this.text, this.at);
      this.at = at < 0 ? this.text.length : at;
      if (at < 0 || (!last && this.needsMoreText())) return;
      const terminator = this.terminatorHere();
      if (terminator === undefined) {
        this.stepInCode();
        continue;
      }
      this.at += terminator.length;
      if (this.open) yield this.close(at, terminator);
    }
  }

  /** Whether the chunk ends too soon to tell what starts here. */
  private needsMoreText(): boolean {
    const { text, at } = this;
    const ahead = text.slice(at, at + Math.max(DELIMITER_WORD.length, this.delimiter.length));
    if (!this.open && DELIMITER_WORD.startsWith(ahead.slice(0, DELIMITER_WORD.length).toLowerCase().replace('\t', ' ')))
      return search(LINE_END, text, at) < 0;
    return [this.delimiter, '-- ', '/*!', '\\G'].some((mark) => ahead.length < mark.length && mark.startsWith(ahead));
  }

  private terminatorHere(): string | undefined {
    const { text, at } = this;
    if (text.startsWith(this.delimiter, at)) return this.delimiter;
    if (text[at] !== '\\' || this.options.clientCommands === false) return undefined;
    return text[at + 1] === 'G' || text[at + 1] === 'g' ? text.slice(at, at + 2) : undefined;
  }

  private stepInCode(): void {
    const { text, at } = this;
    const char = text[at];
    if (char === '#' || (text.startsWith('--', at) && !(text.charCodeAt(at + 2) > 32))) {
      this.place = 'line-comment';
    } else if (text.startsWith('/*', at) && text[at + 2] !== '!') {
      this.place = 'block-comment';
      this.at += 2;
    } else if (this.open || !this.readDelimiterCommand()) {
      this.open ??= { head: '', from: at, offset: this.base + at, line: this.lineAt(at) };
      if (char === "'" || char === '"' || char === '`') this.place = char;
      this.at++;
    }
  }

  private readDelimiterCommand(): boolean {
    DELIMITER_COMMAND.lastIndex = this.at;
    const match = this.options.clientCommands === false ? null : DELIMITER_COMMAND.exec(this.text);
    if (!match) return false;
    this.delimiter = match[1] ?? match[2] ?? match[3];
    this.stops = codeStops(this.delimiter);
    this.at += match[0].length;
    return true;
  }

  /** Moves through a quote or comment. False if the chunk ends first. */
  private skipEnclosed(last: boolean): boolean {
    const { text, place } = this;
    let end: number;
    if (place === 'block-comment') end = text.indexOf('*/', this.at);
    else end = search(place === 'line-comment' ? LINE_END : QUOTE_STOPS[place as "'" | '"' | '`'], text, this.at);

    if (end < 0) {
      const mayClose = place === 'block-comment' && !last && text.endsWith('*');
      this.at = mayClose ? text.length - 1 : text.length;
      return false;
    }
    if (text[end] === '\\') {
      const cut = this.backslashEscapes && end + 1 === text.length && !last;
      this.at = cut ? end : Math.min(text.length, end + (this.backslashEscapes ? 2 : 1));
      return !cut;
    }
    if (text[end] === '\r' && this.open) {
      // The server ends a comment only at a line feed, which a script with old Mac line ends lacks.
      this.open.head += `${text.slice(this.open.from, end)}\n`;
      this.open.from = end + 1;
    }
    this.at = end + (place === 'block-comment' ? 2 : 1);
    this.place = 'code';
    return true;
  }

  private close(end: number, terminator: string): ScriptStatement {
    const { head, from, offset, line } = this.open!;
    this.open = undefined;
    const sql = (head + this.text.slice(from, end)).trimEnd();
    return { sql, offset, line, end: this.base + end + terminator.length, terminator };
  }

  private lineAt(position: number): number {
    const passed = this.text.slice(this.linesCountedTo, position);
    if (passed === '') return this.line;
    if (this.afterReturn && passed[0] === '\n') this.line--;
    for (LINE_BREAK.lastIndex = 0; LINE_BREAK.test(passed);) this.line++;
    this.afterReturn = passed.endsWith('\r');
    this.linesCountedTo = position;
    return this.line;
  }

  private dropReadText(): void {
    const { open, at } = this;
    this.lineAt(at);
    if (open) {
      open.head += this.text.slice(open.from, at);
      open.from = 0;
      const limit = this.options.maxLength ?? DEFAULT_MAX_LENGTH;
      if (open.head.length > limit) {
        const message = `The statement that starts on line ${open.line} is longer than ${limit} characters`;
        throw new SqlError(1153, '08S01', message);
      }
    }
    this.text = this.text.slice(at);
    this.base += at;
    this.at = this.linesCountedTo = 0;
  }
}

export function splitScript(script: string, options?: ScriptOptions): ScriptStatement[] {
  return [...new ScriptSplitter(options).end(script)];
}
