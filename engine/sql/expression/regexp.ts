import { createRequire } from 'node:module';
import type * as re2 from 're2js';
import { SqlError } from '../../common/errors';
import { lazy } from '../../values/charsets/tables';
import { collationOf } from '../../values/collation';
import type { Compiled, ExpressionContext } from './compiled';
import { anyNullable, mapOperand, type Operand, strictly } from './operands';
import { predicate } from './predicates';
import { StringDomain } from './string-domain';

/** RE2 matches in linear time, so no pattern can hang the engine as one could with the built-in RegExp. */
const library = lazy(() => createRequire(import.meta.url)('re2js') as typeof re2);

const LONGEST_PATTERN = 16_384;
const PRIVATE_USE = 0xe000;
const POSIX_TOKEN = /\[\[:[<>]:\]\]|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|\(\?|[*+?}][*+?]|[^]/gs;

const badPattern = (reason: string): SqlError => new SqlError(1139, '42000', `Got error '${reason}' from regexp`);

/** In MySQL's dialect a backslash only makes the next character plain, and has no meaning within brackets. */
function translate(token: string): string {
  if (token === '[[:<:]]' || token === '[[:>:]]') return '\\b';
  if (token === '(?' || /^[*+?}][*+?]$/.test(token)) throw badPattern('repetition-operator operand invalid');
  if (token.startsWith('[')) return token.replaceAll('\\', '\\\\');
  return /^\\[^!-/:-@[-`{-~]$/.test(token) ? token[1] : token;
}

function parsePattern(pattern: string, ignoreCase: boolean): re2.RE2JS {
  if (pattern.length > LONGEST_PATTERN) throw badPattern('out of memory');
  if (pattern === '' || /(^|[(|])\||(?<!\\)\|(\)|$)/.test(pattern)) throw badPattern('empty (sub)expression');
  const { RE2JS, RE2JSSyntaxException } = library();
  try {
    return RE2JS.compile(
      pattern.replace(POSIX_TOKEN, translate),
      RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0),
    );
  } catch (error) {
    throw error instanceof RE2JSSyntaxException ? badPattern(error.getDescription()) : error;
  }
}

/** MySQL 5.7 matches bytes. Those beyond ASCII are moved to code points that have no letter case. */
function bytewise(domain: StringDomain, source: Compiled): Operand<string> {
  if (!domain.isBytes && domain.charset.maxBytes === 1) return domain.read(source);
  return mapOperand(domain.read(source), (text) =>
    (domain.isBytes ? text : Buffer.from(text).toString('latin1')).replace(/[\x80-\xff]/g, (byte) =>
      String.fromCharCode(PRIVATE_USE + byte.charCodeAt(0)),
    ),
  );
}

export function compileRegexp(operands: readonly Compiled[], context: ExpressionContext): Compiled {
  const domain = StringDomain.of(operands, 'regexp', context, 'comparison');
  const ignoreCase = collationOf(domain.derivation).name.endsWith('_ci');
  let latest: { pattern: string; parsed: re2.RE2JS } | undefined;
  const parsed = mapOperand(bytewise(domain, operands[1]), (pattern) => {
    if (latest?.pattern !== pattern) latest = { pattern, parsed: parsePattern(pattern, ignoreCase) };
    return latest.parsed;
  });
  const evaluate = strictly([bytewise(domain, operands[0]), parsed], (text, regexp) =>
    Number(regexp.matcher(text).find()),
  );
  return predicate(anyNullable(operands), evaluate);
}
