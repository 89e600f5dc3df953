import type { SqlError } from '../../common/errors';
import { runNow, type Steps } from '../../common/steps';
import { DEFAULT_SQL_MODE } from '../../values/context';
import type { TableName } from './ast';
import { syntaxError, tooManyParameters } from './errors';
import { Lexer, type Token } from './lexer';
import type { ParseProgress } from './parse-progress';
import { RESERVED_WORDS } from './reserved-words';

export interface ParseOptions {
  /** The upper-case names in `sql_mode`. */
  sqlMode?: ReadonlySet<string>;
  /** Whether `?` may stand for a value. */
  allowParameters?: boolean;
  progress?: ParseProgress;
}

/** Later stages walk the tree by recursion, so its height is bounded here, well inside the stack. */
export const MAX_NESTING = 600;
const MAX_PARAMETERS = 65_535;

const acceptComma = (cursor: TokenCursor): boolean => cursor.accept(',');

/** A parser's place in one statement. Keys are upper-case words or symbols. Whatever it cannot find is error 1064. */
export class TokenCursor {
  readonly sqlMode: ReadonlySet<string>;
  /** The next token to be consumed. */
  token: Token;
  /** Where the last consumed token ended. */
  previousEnd = 0;
  parameterCount = 0;
  /** Open levels of the tree, and the deepest level reached inside the expression being read. */
  depth = 0;
  peak = 0;
  queryDepth = 0;
  private readonly lexer: Lexer;

  constructor(
    readonly text: string,
    private readonly options: ParseOptions = {},
  ) {
    this.sqlMode = options.sqlMode ?? DEFAULT_SQL_MODE;
    this.lexer = new Lexer(text, this.sqlMode);
    this.token = this.lexer.next();
  }

  get parametersLeft(): number {
    return this.options.allowParameters ? MAX_PARAMETERS - this.parameterCount : 0;
  }

  /** Consumes the current token and returns it. */
  advance(): Token {
    const { token } = this;
    this.previousEnd = token.end;
    this.token = this.after(token);
    return token;
  }

  /** The token so many places after the current one. */
  peek(distance = 1): Token {
    let { token } = this;
    for (let step = 0; step < distance; step++) token = this.after(token);
    return token;
  }

  /** Goes back to a token seen earlier. */
  rewind(token: Token): void {
    this.token = token;
  }

  /** Passes over text that was read by other means. */
  jumpTo(position: number, inVersionComment = this.token.inVersionComment): void {
    this.lexer.seek(position, inVersionComment);
    this.previousEnd = position;
    this.token = this.lexer.next();
  }

  /** Whether these keys come next, in this order. */
  at(key: string, ...more: string[]): boolean {
    if (this.token.key !== key) return false;
    for (let step = 0; step < more.length; step++) if (this.peek(step + 1).key !== more[step]) return false;
    return true;
  }

  /** Consumes the keys if all of them come next. */
  accept(key: string, ...more: string[]): boolean {
    if (this.token.key !== key || (more.length > 0 && !this.at(key, ...more))) return false;
    for (let step = 0; step <= more.length; step++) this.advance();
    return true;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.error();
  }

  acceptOneOf<Key extends string>(keys: readonly Key[]): Key | undefined {
    return keys.includes(this.token.key as Key) ? (this.advance().key as Key) : undefined;
  }

  expectOneOf<Key extends string>(keys: readonly Key[]): Key {
    const key = this.acceptOneOf(keys);
    if (key === undefined) throw this.error();
    return key;
  }

  /** Only semicolons are left. */
  atEnd(): boolean {
    let { token } = this;
    while (token.key === ';') token = this.after(token);
    return token.kind === 'end';
  }

  expectEnd(): void {
    while (this.accept(';'));
    if (this.token.kind !== 'end') throw this.error();
  }

  atIdentifier(): boolean {
    const { kind, key } = this.token;
    return kind === 'name' || (kind === 'word' && !RESERVED_WORDS.has(key));
  }

  identifier(): string {
    if (!this.atIdentifier()) throw this.error();
    return this.advance().text;
  }

  /** A name that may also be written as a string, such as an alias or a collation. */
  identifierOrString(): string {
    return this.token.kind === 'string' ? this.advance().text : this.identifier();
  }

  /** The name of a character set or collation, in lower case. */
  charsetName(): string {
    return this.accept('BINARY') ? 'binary' : this.identifierOrString().toLowerCase();
  }

  tableName(): TableName {
    this.accept('.');
    const name = this.identifier();
    return this.accept('.') ? { database: name, name: this.identifier() } : { database: undefined, name };
  }

  string(): string {
    if (this.token.kind !== 'string') throw this.error();
    return this.advance().text;
  }

  /** An unsigned integer, rounded if it is beyond 2^53. */
  integer(): number {
    if (this.token.kind !== 'integer') throw this.error();
    return Number(this.advance().text);
  }

  /** Consumes a `?` and returns its position among the statement's parameters. */
  parameter(): number {
    if (!this.options.allowParameters) throw this.error();
    if (this.parameterCount === MAX_PARAMETERS) throw tooManyParameters();
    this.expect('?');
    return this.parameterCount++;
  }

  /** One or more items between commas. */
  list<T>(item: (cursor: TokenCursor) => T): T[] {
    return this.repeat(item, acceptComma);
  }

  /** As `list`, for a parser that stores what it reads: after a pause, every item is read again. */
  each(read: () => unknown): void {
    do read();
    while (this.accept(','));
  }

  /** One item, and another for as long as `more` says so. A long parse pauses between them. */
  repeat<T>(item: (cursor: TokenCursor) => T, more: (cursor: TokenCursor, items: T[]) => boolean): T[] {
    const { progress } = this.options;
    if (progress) return progress.repeat(this, item, more);
    const items = [item(this)];
    while (more(this, items)) items.push(item(this));
    return items;
  }

  /** For long work that leaves the cursor alone. The parse pauses where the steps do, and they are started only once. */
  inSteps<T>(start: () => Steps<T>): T {
    return this.options.progress ? this.options.progress.inSteps(start) : runNow(start());
  }

  parenthesized<T>(inner: (cursor: TokenCursor) => T): T {
    this.expect('(');
    this.enter();
    const result = inner(this);
    this.depth--;
    this.expect(')');
    return result;
  }

  parenthesizedList<T>(item: (cursor: TokenCursor) => T): T[] {
    return this.parenthesized(() => this.list(item));
  }

  /** Opens a level of nesting. The caller closes it by lowering `depth`. */
  enter(): void {
    this.reach(++this.depth);
  }

  reach(level: number): void {
    if (level > MAX_NESTING) throw this.error(`Nesting is deeper than ${MAX_NESTING} levels`);
    if (level > this.peak) this.peak = level;
  }

  /** The source from a position to the end of the last consumed token. */
  textFrom(start: number): string {
    return this.text.slice(start, this.previousEnd);
  }

  /** Error 1064 at the current token. */
  error(reason?: string): SqlError {
    return syntaxError(this.text, this.token.start, reason);
  }

  after(token: Token): Token {
    return (token.next ??= this.lexer.next());
  }
}
