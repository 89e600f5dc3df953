// MySQL 5.7's regular expressions, rewritten for RE2.
import { SqlError } from '../../common/errors';

/** What the characters beyond ASCII are: bytes of no class, bytes that are all letters, or characters of their own. */
export type Alphabet = 'bytes' | 'multibyte' | 'characters';

export interface Translation {
  pattern: string;
  /** Makes a text ready to be searched with the pattern. */
  prepare(text: string): string;
}

const TOKEN = /\[\[:[<>]:\]\]|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|\(\?|[*+?}][*+?]|\{\d[\d,]*\}(?![*+?])|[^]/gs;
const OPERATOR = /^([()|^*+?]|\{\d.*)$/;
const PRIVATE_USE = 0xe000;
const HIGH_BYTES = '\ue080-\ue0ff';

const CLASSES: Record<Alphabet, Record<string, string>> = {
  bytes: {},
  multibyte: Object.fromEntries(
    ['alpha', 'alnum', 'lower', 'upper', 'graph', 'print'].map((name) => [name, `[:${name}:]${HIGH_BYTES}`]),
  ),
  characters: { alpha: '\\p{L}', alnum: '\\p{L}[:digit:]', lower: '\\p{Ll}', upper: '\\p{Lu}' },
};

const WORDS: Record<Alphabet, RegExp> = {
  bytes: /(\w+)/,
  multibyte: new RegExp(`([\\w${HIGH_BYTES}]+)`),
  characters: /([\w\p{L}]+)/u,
};

/**
 * RE2's own word boundary knows only ASCII. So for a pattern that has one, the text gets a mark at each word's start and
 * end, and a third before every character, by which the pattern keeps in step with it.
 */
const [WORD_START, WORD_END, CHARACTER] = '\ue100\ue101\ue102';
const BOUNDARIES: Record<string, string> = { '[[:<:]]': WORD_START, '[[:>:]]': WORD_END };

export const badPattern = (reason: string): SqlError =>
  new SqlError(1139, '42000', `Got error '${reason}' from regexp`);

/** MySQL 5.7 matches bytes. Those beyond ASCII are moved to code points that have no letter case. */
export const withCaselessBytes = (bytes: string): string =>
  bytes.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(PRIVATE_USE + byte.charCodeAt(0)));

/** In MySQL's dialect a backslash only makes the next character plain, and has no meaning within brackets. */
function translateToken(token: string, alphabet: Alphabet): string {
  if (token === '(?' || /^[*+?}][*+?]$/.test(token)) throw badPattern('repetition-operator operand invalid');
  if (!token.startsWith('[')) return /^\\[^!-/:-@[-`{-~]$/.test(token) ? token[1] : token;
  const widened = (whole: string, name: string): string =>
    Object.hasOwn(CLASSES[alphabet], name) ? CLASSES[alphabet][name] : whole;
  return `[${token
    .slice(1)
    .replaceAll('\\', '\\\\')
    .replace(/\[:(\w+):\]/g, widened)}`;
}

function forMarkedText(token: string): string {
  if (token === '$') return `${WORD_END}?$`;
  return OPERATOR.test(token) ? token : `(?:[${WORD_START}${WORD_END}]?${CHARACTER}${token})`;
}

function markWords(text: string, alphabet: Alphabet): string {
  const pieces = text.split(WORDS[alphabet]).map((piece) => piece.replace(/[^]/g, `${CHARACTER}$&`));
  return pieces.map((piece, at) => (at % 2 === 1 ? WORD_START + piece + WORD_END : piece)).join('');
}

export function translate(pattern: string, alphabet: Alphabet): Translation {
  if (pattern === '' || /(^|[(|])\||(?<!\\)\|(\)|$)/.test(pattern)) throw badPattern('empty (sub)expression');
  const tokens = pattern.match(TOKEN)!;
  const isBoundary = (token: string): boolean => Object.hasOwn(BOUNDARIES, token);
  if (!tokens.some(isBoundary))
    return { pattern: tokens.map((token) => translateToken(token, alphabet)).join(''), prepare: (text) => text };
  const marked = tokens.map((token) =>
    isBoundary(token) ? BOUNDARIES[token] : forMarkedText(translateToken(token, alphabet)),
  );
  return { pattern: marked.join(''), prepare: (text) => markWords(text, alphabet) };
}
