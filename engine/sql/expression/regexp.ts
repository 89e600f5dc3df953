import { createRequire } from 'node:module';
import type * as re2 from 're2js';
import { lazy } from '../../values/charsets/tables';
import { collationOf } from '../../values/collation';
import type { Compiled, ExpressionContext } from './compiled';
import { anyNullable, mapOperand, type Operand, strictly } from './operands';
import { predicate } from './predicates';
import { type Alphabet, badPattern, translate, withCaselessBytes } from './regexp-dialect';
import { StringDomain } from './string-domain';

/** RE2 matches in linear time, so no pattern can hang the engine as one could with the built-in RegExp. */
const library = lazy(() => createRequire(import.meta.url)('re2js') as typeof re2);

const LONGEST_PATTERN = 16_384;

type Finder = (text: string) => boolean;

function finderOf(written: string, alphabet: Alphabet, ignoreCase: boolean): Finder {
  if (written.length > LONGEST_PATTERN) throw badPattern('out of memory');
  const { pattern, prepare } = translate(written, alphabet);
  const { RE2JS, RE2JSSyntaxException } = library();
  try {
    const parsed = RE2JS.compile(pattern, RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0));
    return (text) => parsed.matcher(prepare(text)).find();
  } catch (error) {
    throw error instanceof RE2JSSyntaxException ? badPattern(error.getDescription()) : error;
  }
}

export function compileRegexp(operands: readonly Compiled[], context: ExpressionContext): Compiled {
  const domain = StringDomain.of(operands, 'regexp', context, 'comparison');
  const ignoreCase = collationOf(domain.derivation).name.endsWith('_ci');
  const alphabet = domain.isBytes ? 'bytes' : domain.charset.maxBytes > 1 ? 'multibyte' : 'characters';
  const [subject, written] = operands.map((source): Operand<string> => {
    if (alphabet === 'characters') return domain.read(source);
    return mapOperand(domain.read(source), (text) =>
      withCaselessBytes(domain.isBytes ? text : Buffer.from(text).toString('latin1')),
    );
  });
  let latest: { pattern: string; finds: Finder } | undefined;
  const finder = mapOperand(written, (pattern) => {
    if (latest?.pattern !== pattern) latest = { pattern, finds: finderOf(pattern, alphabet, ignoreCase) };
    return latest.finds;
  });
  return predicate(
    anyNullable(operands),
    strictly([subject, finder], (text, finds) => Number(finds(text))),
  );
}
