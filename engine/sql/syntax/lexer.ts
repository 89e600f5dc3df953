import { syntaxError } from './errors';

export type TokenKind =
  /** Unquoted, so possibly a keyword. */
  | 'word'
  /** A name that cannot be a keyword: quoted, or touching a dot. */
  | 'name'
  | 'string'
  | 'integer'
  | 'decimal'
  | 'real'
  | 'hex'
  | 'bits'
  | 'symbol'
  /** `@name`, also the host of `user@host`. */
  | 'user-variable'
  | 'end';

/** So many digits are always exact in a number. */
export const SAFE_DIGITS = 15;

export interface Token {
  readonly kind: TokenKind;
  /** The content, without quotes, escapes or prefixes. */
  readonly text: string;
  /** What keywords and symbols are matched against: a word in upper case, a symbol as it is, otherwise empty. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
  readonly inVersionComment: boolean;
  /** Set once the following token has been read. */
  next: Token | undefined;
}

/** Version comments up to this one are executed. */
const SERVER_VERSION = 50729;

/** Added one by one, each escape of a long string would take dozens of bytes until the string is read. */
const PARTS_PER_BLOCK = 4096;

export const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  // These keep their backslash for LIKE.
  '%': '\\%',
  _: '\\_',
};

const code = (character: string): number => character.charCodeAt(0);
const [DOT, QUOTE, DOUBLE_QUOTE, BACKTICK, BACKSLASH, AT, DASH, SLASH, STAR, HASH] = [...'.\'"`\\@-/*#'].map(code);
const LONG_SYMBOL = /<=>|->>|<=|>=|<>|!=|<<|>>|\|\||&&|:=|->|@@|\\N/y;
const LONG_SYMBOL_STARTS = '<>!|&:-@\\';
const EXPONENT = /[eE][-+]?\d+/y;
const PREFIXED_NUMBER = /0(?:x[\da-fA-F]+|b[01]+)/y;

const isDigit = (char: number): boolean => char >= 48 && char <= 57;
const isSpace = (char: number): boolean => char === 32 || (char >= 9 && char <= 13);

function isWordCharacter(char: number): boolean {
  const lower = char | 32;
  return (lower >= 97 && lower <= 122) || isDigit(char) || char === 95 || char === 36 || char >= 128;
}

/** Reads tokens on demand, so that a huge statement never holds all of them at once. */
export class Lexer {
  private at = 0;
  private inVersionComment = false;
  /** Where the last name ended, and where the dot after it did: what touches them is part of a qualified name. */
  private nameEnd = -1;
  private dotEnd = -1;

  constructor(
    private readonly text: string,
    private readonly sqlMode: ReadonlySet<string>,
  ) {}

  next(): Token {
    this.skipBlanks();
    const { text, at } = this;
    if (at >= text.length) {
      if (this.inVersionComment) throw syntaxError(text, at);
      return this.token('end', '', at);
    }
    const char = text.charCodeAt(at);
    if (isDigit(char) && at !== this.dotEnd) return this.number();
    if (isWordCharacter(char)) return this.word();
    if (char === QUOTE) return this.quoted('string', at);
    if (char === BACKTICK) return this.quoted('name', at);
    if (char === DOUBLE_QUOTE) return this.quoted(this.sqlMode.has('ANSI_QUOTES') ? 'name' : 'string', at);
    if (char === AT && text.charCodeAt(at + 1) !== AT) return this.userVariable();
    if (char === DOT) {
      if (at !== this.nameEnd && isDigit(text.charCodeAt(at + 1))) return this.number();
      this.dotEnd = at + 1;
    }
    return this.symbol();
  }

  seek(position: number, inVersionComment: boolean): void {
    this.at = position;
    this.inVersionComment = inVersionComment;
  }

  private token(kind: TokenKind, text: string, end: number, key = ''): Token {
    const token = { kind, text, key, start: this.at, end, inVersionComment: this.inVersionComment, next: undefined };
    this.at = end;
    if (kind === 'name') this.nameEnd = end;
    return token;
  }

  private skipBlanks(): void {
    const { text } = this;
    for (;;) {
      const char = text.charCodeAt(this.at);
      if (isSpace(char)) this.at++;
      else if (char === HASH || (char === DASH && this.atDashComment())) {
        const end = text.indexOf('\n', this.at);
        this.at = end < 0 ? text.length : end;
      } else if (char === SLASH && text.charCodeAt(this.at + 1) === STAR) this.enterComment();
      else if (char === STAR && this.inVersionComment && text.charCodeAt(this.at + 1) === SLASH) {
        this.inVersionComment = false;
        this.at += 2;
      } else return;
    }
  }

  private atDashComment(): boolean {
    return this.text.charCodeAt(this.at + 1) === DASH && !(this.text.charCodeAt(this.at + 2) > 32);
  }

  private enterComment(): void {
    const { text, at } = this;
    if (text[at + 2] === '!') {
      const version = /^\d{5}/.exec(text.slice(at + 3, at + 8))?.[0] ?? '';
      if (Number(version) <= SERVER_VERSION) {
        this.inVersionComment = true;
        this.at += 3 + version.length;
        return;
      }
    }
    const end = text.indexOf('*/', at + 2);
    if (end < 0) throw syntaxError(text, at);
    this.at = end + 2;
  }

  private skipDigits(from: number): number {
    let end = from;
    while (isDigit(this.text.charCodeAt(end))) end++;
    return end;
  }

  private number(): Token {
    const { text, at } = this;
    let end = this.skipDigits(at);
    let kind: TokenKind = 'integer';
    if (text.charCodeAt(end) === DOT) {
      kind = 'decimal';
      end = this.skipDigits(end + 1);
    }
    if (isWordCharacter(text.charCodeAt(end))) {
      EXPONENT.lastIndex = end;
      if (EXPONENT.test(text)) return this.token('real', text.slice(at, EXPONENT.lastIndex), EXPONENT.lastIndex);
      if (kind === 'integer') return this.word();
    }
    return this.token(kind, text.slice(at, end), end);
  }

  private word(): Token {
    const { text, at } = this;
    PREFIXED_NUMBER.lastIndex = at;
    const numberEnd = text[at] === '0' && PREFIXED_NUMBER.test(text) ? PREFIXED_NUMBER.lastIndex : at;
    let end = numberEnd;
    while (isWordCharacter(text.charCodeAt(end))) end++;
    const word = text.slice(at, end);
    const following = text.charCodeAt(end);
    if (at === this.dotEnd || (following === DOT && isWordCharacter(text.charCodeAt(end + 1)))) {
      return this.token('name', word, end);
    }
    if (end === numberEnd) return this.token(word[1] === 'x' ? 'hex' : 'bits', word.slice(2), end);
    const key = word.toUpperCase();
    if (following === QUOTE && (key === 'X' || key === 'B')) return this.quotedDigits(key === 'X');
    return this.token('word', word, end, key);
  }

  private quotedDigits(hexadecimal: boolean): Token {
    const end = this.text.indexOf("'", this.at + 2);
    const digits = this.text.slice(this.at + 2, end);
    const valid = hexadecimal ? digits.length % 2 === 0 && !/[^\da-fA-F]/.test(digits) : !/[^01]/.test(digits);
    if (end < 0 || !valid) throw syntaxError(this.text, this.at);
    return this.token(hexadecimal ? 'hex' : 'bits', digits, end + 1);
  }

  private quoted(kind: TokenKind, opening: number): Token {
    const { text } = this;
    const quote = text.charCodeAt(opening);
    const closing = text.indexOf(text[opening], opening + 1);
    if (closing < 0) throw syntaxError(text, this.at);
    const plain = text.slice(opening + 1, closing);
    if (text.charCodeAt(closing + 1) !== quote && !plain.includes('\\')) return this.token(kind, plain, closing + 1);
    let content = '';
    let parts: string[] = [];
    let from = opening + 1;
    for (let at = from; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char === quote) {
        const rest = text.slice(from, at);
        if (text.charCodeAt(at + 1) !== quote)
          return this.token(kind, parts.length > 0 ? content + parts.join('') + rest : content + rest, at + 1);
        parts.push(rest);
        from = ++at;
      } else if (char === BACKSLASH && kind === 'string' && !this.sqlMode.has('NO_BACKSLASH_ESCAPES')) {
        parts.push(text.slice(from, at++), ESCAPES[text[at]] ?? text[at]);
        from = at + 1;
      } else continue;
      if (parts.length >= PARTS_PER_BLOCK) {
        content += parts.join('');
        parts = [];
      }
    }
    throw syntaxError(text, this.at);
  }

  private userVariable(): Token {
    const { text, at } = this;
    const first = text.charCodeAt(at + 1);
    if (first === QUOTE || first === DOUBLE_QUOTE || first === BACKTICK) return this.quoted('user-variable', at + 1);
    let end = at + 1;
    while (isWordCharacter(text.charCodeAt(end)) || text.charCodeAt(end) === DOT) end++;
    return this.token('user-variable', text.slice(at + 1, end), end);
  }

  private symbol(): Token {
    const { text, at } = this;
    let symbol = text[at];
    if (LONG_SYMBOL_STARTS.includes(symbol)) {
      LONG_SYMBOL.lastIndex = at;
      if (LONG_SYMBOL.test(text)) symbol = text.slice(at, LONG_SYMBOL.lastIndex);
    }
    return this.token('symbol', symbol, at + symbol.length, symbol);
  }
}
