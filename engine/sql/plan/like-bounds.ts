import { charsetOf } from '../../values/collation';
import { type ColumnType, hasMembers, isBlobKind, isText } from '../../values/column-type';
import { presentComparator } from '../../values/compare';
import type { StatementContext } from '../context';
import type { Compiled, Row } from '../expression/compiled';
import { keyConverter } from '../expression/index-key';

/** No index holds more characters of a column. */
const LONGEST_KEY = 3072;
const LAST_ASCII = 0x7e;
const LAST_BEFORE_SURROGATES = 0xd7fe;

/** Every match is at least `low`, and below `high` if there is one. */
export interface TextBounds {
  low: string;
  high: string | undefined;
}

/** Finds the span of a text column's order that holds all matches of a pattern; undefined if an index cannot help. */
export function likeBounds(
  type: ColumnType,
  pattern: Compiled,
  context: StatementContext,
): ((row: Row) => TextBounds | undefined) | undefined {
  if (!isText(type) || hasMembers(type) || !isText(pattern.type) || hasMembers(pattern.type)) return undefined;
  const convert = keyConverter(type, pattern, context);
  if (!convert) return undefined;
  const compare = presentComparator(type);
  const length = isBlobKind(type.kind) ? LONGEST_KEY : type.length;
  const unicode = charsetOf(type).name.startsWith('utf8');
  // Padding makes 'a' sort after 'a\t', so the low bound is filled with the least character that is not ignored.
  const least = compare('\0', '\t') < 0 ? '\0' : '\t';

  /** A character that sorts after everything that starts with the given one. */
  const successor = (character: string): string | undefined => {
    const code = character.codePointAt(0)!;
    if (code > (unicode ? LAST_BEFORE_SURROGATES : LAST_ASCII)) return undefined;
    const next = String.fromCodePoint(code + 1);
    return compare(next + least, unicode ? `${character}\uffff` : character) > 0 ? next : undefined;
  };

  return (row) => {
    const text = pattern.evaluate(row) as string | null;
    const prefix = [...(/^[^%_\\]*/.exec(text ?? '')?.[0] ?? '')].slice(0, length);
    if (prefix.length === 0 || convert(prefix.join(''))?.order !== 0) return undefined;
    const filled = (characters: string[]): string => characters.join('') + least.repeat(length - characters.length);
    for (let at = prefix.length - 1; at >= 0; at--) {
      const next = successor(prefix[at]);
      if (next) return { low: filled(prefix), high: filled([...prefix.slice(0, at), next]) };
    }
    return { low: filled(prefix), high: undefined };
  };
}
