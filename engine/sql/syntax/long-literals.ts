// A statement of many megabytes is usually one or two literals. They are taken out while it is still bytes, with
// pauses, and become parameters: as a string, it would keep others waiting at each of several passes.
import { SqlError } from '../../common/errors';
import { PAUSE, type Steps } from '../../common/steps';
import type { Charset } from '../../values/charset';
import { LONGEST_SHORT_TEXT } from '../../values/long-text';
import { ESCAPES, Lexer } from './lexer';
import { wordSet } from './reserved-words';

/** So many bytes are passed over in a millisecond or two. */
const BYTES_PER_STEP = 256 * 1024;
const TOKENS_PER_STEP = 4096;
/** A statement with more bytes outside long literals is a bulk of short rows, which has its own quick way. */
const MOST_OTHER_BYTES = 512 * 1024;
/** In others, a literal may name a result or be kept in a definition. */
const COMMANDS = wordSet('INSERT REPLACE UPDATE');
/** Between these, a parameter means what a literal does. */
const BEFORE_VALUE = wordSet('( , =');
const AFTER_VALUE = wordSet(') , ; WHERE ON');
const INTRODUCER = /_binary\s{0,8}$/i;

const [QUOTE, DOUBLE_QUOTE, BACKSLASH, ZERO, X, UPPER_X] = Buffer.from('\'"\\0xX');
const HEX_DIGITS = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\da-f]/i.test(String.fromCharCode(byte))));
/** The bytes that a backslash and each byte stand for. */
const UNESCAPED = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return [...Buffer.from(ESCAPES[character] ?? character, 'latin1')];
});

/** A literal, with its quotes and prefix. */
interface Span {
  start: number;
  end: number;
}

export interface LongLiterals {
  /** The statement with `?` for each. */
  shape: string;
  /** Unless it `isBinary`, it is text in the client's character set. */
  values: { bytes: Buffer; isBinary: boolean }[];
}

/** In other sets, the byte of a quote or a backslash may be something else. */
const showsQuotes = ({ name, maxBytes }: Charset): boolean =>
  maxBytes === 1 ? name !== 'swe7' : name.startsWith('utf8');

/** Undefined if there are none that can be taken out. Otherwise `bytes` are written over, and the values lie in them. */
export function* liftLongLiterals(
  bytes: Buffer,
  charset: Charset,
  sqlMode: ReadonlySet<string>,
): Steps<LongLiterals | undefined> {
  const literals = new LiteralBytes(bytes, sqlMode);
  const spans = showsQuotes(charset) ? yield* literals.findLong() : [];
  if (spans.length === 0) return undefined;
  let shape = '';
  const places: number[] = [];
  const introduced = spans.map(({ start }, at) => {
    const before = charset.decodeExact(bytes, spans[at - 1]?.end ?? 0, start);
    const bare = before.replace(INTRODUCER, '');
    places.push(shape.length + bare.length);
    shape += `${bare}?`;
    return bare.length < before.length;
  });
  shape += charset.decodeExact(bytes, spans.at(-1)!.end, bytes.length);
  if (!(yield* areValues(shape, places, sqlMode))) return undefined;

  const values: LongLiterals['values'] = [];
  for (const [at, span] of spans.entries()) {
    const isHex = !literals.isQuote(bytes[span.start]);
    values.push({
      bytes: yield* isHex ? literals.unhex(span) : literals.unquote(span),
      isBinary: isHex || introduced[at],
    });
  }
  return { shape, values };
}

/** The search knows no comments or names, so the lexer has the last word: one statement, with values just there. */
function* areValues(shape: string, places: readonly number[], sqlMode: ReadonlySet<string>): Steps<boolean> {
  const lexer = new Lexer(shape, sqlMode);
  let found = 0;
  try {
    let previous = lexer.next();
    if (!COMMANDS.has(previous.key)) return false;
    for (let count = 1, token; (token = lexer.next()).kind !== 'end'; previous = token, count++) {
      if (token.key === '?' && (token.start !== places[found++] || !BEFORE_VALUE.has(previous.key))) return false;
      if (previous.key === '?' && !AFTER_VALUE.has(token.key)) return false;
      if (token.key === ';' && shape.slice(token.end).trim() !== '') return false;
      if (count % TOKENS_PER_STEP === 0) yield PAUSE;
    }
  } catch (error) {
    // Parsing the text itself will report this.
    if (error instanceof SqlError) return false;
    throw error;
  }
  return found === places.length;
}

class LiteralBytes {
  /** Where the next byte is read, and where the next of a value is written. */
  private at = 0;
  private to = 0;
  /** -1 where the mode gives them no such meaning. */
  private readonly escape: number;
  private readonly secondQuote: number;

  constructor(
    private readonly bytes: Buffer,
    sqlMode: ReadonlySet<string>,
  ) {
    this.escape = sqlMode.has('NO_BACKSLASH_ESCAPES') ? -1 : BACKSLASH;
    this.secondQuote = sqlMode.has('ANSI_QUOTES') ? -1 : DOUBLE_QUOTE;
  }

  isQuote(byte: number): boolean {
    return byte === QUOTE || byte === this.secondQuote;
  }

  *findLong(): Steps<Span[]> {
    const { bytes } = this;
    const spans: Span[] = [];
    for (let other = 0; this.at < bytes.length;) {
      const start = this.at++;
      const first = bytes[start];
      const quotesDigits = (first === X || first === UPPER_X) && bytes[this.at] === QUOTE;
      if (this.isQuote(first)) {
        while (!this.passText(first)) yield PAUSE;
        if (this.at++ >= bytes.length) return [];
      } else if (quotesDigits || (first === ZERO && bytes[this.at] === X)) {
        this.at++;
        while (!this.passDigits()) yield PAUSE;
        if (quotesDigits && ((this.at - start) % 2 === 1 || bytes[this.at++] !== QUOTE)) return [];
      }
      if (this.at - start > LONGEST_SHORT_TEXT) {
        spans.push({ start, end: this.at });
        yield PAUSE;
      } else if ((other += this.at - start) > MOST_OTHER_BYTES) return [];
    }
    return spans;
  }

  *unquote({ start, end }: Span): Steps<Buffer> {
    const quote = this.bytes[start];
    this.to = start;
    for (this.at = start + 1; this.at < end - 1;) {
      this.moveText(quote, Math.min(this.at + BYTES_PER_STEP, end - 1));
      yield PAUSE;
    }
    return this.bytes.subarray(start, this.to);
  }

  *unhex({ start, end }: Span): Steps<Buffer> {
    const { bytes } = this;
    const last = bytes[start] === ZERO ? end : end - 1;
    // An odd number of digits starts with a zero.
    bytes[start + 1] = ZERO;
    let to = start;
    for (let at = start + 2 - ((last - start) % 2); at < last; at += BYTES_PER_STEP) {
      to += bytes.write(bytes.toString('latin1', at, Math.min(at + BYTES_PER_STEP, last)), to, 'hex');
      yield PAUSE;
    }
    return bytes.subarray(start, to);
  }

  /** Goes a step towards the closing quote. True once there, or at the end of the statement. */
  private passText(quote: number): boolean {
    const { bytes, escape } = this;
    const limit = Math.min(this.at + BYTES_PER_STEP, bytes.length);
    let { at } = this;
    for (; at < limit; at++) {
      if (bytes[at] === quote && bytes[at + 1] !== quote) break;
      if (bytes[at] === quote || bytes[at] === escape) at++;
    }
    this.at = at;
    return at < limit || at >= bytes.length;
  }

  private passDigits(): boolean {
    const { bytes } = this;
    const limit = Math.min(this.at + BYTES_PER_STEP, bytes.length);
    let { at } = this;
    while (at < limit && HEX_DIGITS[bytes[at]] === 1) at++;
    this.at = at;
    return at < limit || at >= bytes.length;
  }

  private moveText(quote: number, limit: number): void {
    const { bytes, escape } = this;
    let { at, to } = this;
    while (at < limit) {
      const byte = bytes[at++];
      if (byte === escape) for (const meant of UNESCAPED[bytes[at++]]) bytes[to++] = meant;
      else bytes[to++] = byte;
      if (byte === quote) at++;
    }
    this.at = at;
    this.to = to;
  }
}
