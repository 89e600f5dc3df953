import { collationOf, type Weighing } from '../../../values/collation';
import { ASCII, collatorOf } from '../../../values/collator';
import { presentComparator } from '../../../values/compare';
import { comparedAs, comparisonType } from '../comparison';
import type { Compiled } from '../compiled';
import { anyNullable, asCount, type Operand, strictly, through } from '../operands';
import { lengthOf, StringDomain } from '../string-domain';
import { define, type FunctionTable, INTEGER, type Invocation, returning } from './definition';

const SOUND_CODES = '01230120022455012623010202';

/** Collations under which a search in ASCII text can be left to `indexOf`. */
const ASCII_FOLDS: Partial<Record<Weighing, (text: string) => string>> = {
  code: (text) => text,
  general: (text) => text.toUpperCase(),
};

function comparatorIn(domain: StringDomain): (a: string, b: string) => number {
  return domain.isBytes ? (a, b) => (a < b ? -1 : Number(a > b)) : collatorOf(domain.derivation).compare;
}

/** As in MySQL, a match must also take as many bytes as what is sought. */
function locate({ name, args, context }: Invocation): Compiled {
  const [needle, haystack] = name === 'INSTR' ? [args[1], args[0]] : args;
  const domain = StringDomain.of([haystack, needle], 'locate', context, 'comparison');
  const identify = domain.identifier();
  const fold = ASCII_FOLDS[collationOf(domain.derivation).weighing ?? 'unicode'];
  const start: Operand<number> = args[2] ? asCount(args[2], context) : () => 1;
  const identities = (characters: string[]): (number | string)[] =>
    characters.map((character) => identify(character.codePointAt(0)!));
  const size = (text: string): number => (domain.isBytes ? text.length : domain.charset.encode(text).length);
  const evaluate = strictly([domain.read(needle), domain.read(haystack), start], (sought, text, from) => {
    if (from < 1 || from > text.length + 1) return 0;
    if (fold && ASCII.test(text) && ASCII.test(sought)) return fold(text).indexOf(fold(sought), from - 1) + 1;
    const characters = [...text];
    const within = identities(characters);
    const wanted = identities([...sought]);
    for (let at = from - 1; at + wanted.length <= within.length; at++) {
      if (!wanted.every((identity, offset) => identity === within[at + offset])) continue;
      if (size(characters.slice(at, at + wanted.length).join('')) === size(sought)) return at + 1;
    }
    return 0;
  });
  return returning(INTEGER, evaluate, anyNullable(args));
}

function field({ args, context }: Invocation): Compiled {
  const plain = args.map((arg) => ({ ...arg, constant: false, literal: false }));
  const type = comparisonType(plain, context, 'field');
  const compare = presentComparator(type);
  const [subject, ...candidates] = args.map((arg) => through(arg, comparedAs(arg, type, args, context, 'field')));
  const evaluate: Operand<number> = (row) => {
    const value = subject(row);
    const matches = (candidate: (typeof candidates)[number]): boolean => {
      const other = candidate(row);
      return value !== null && other !== null && compare(value, other) === 0;
    };
    return candidates.findIndex(matches) + 1;
  };
  return returning(INTEGER, evaluate, false);
}

function comparing(compute: (compare: (a: string, b: string) => number, a: string, b: string) => number) {
  return ({ name, args, context }: Invocation): Compiled => {
    const domain = StringDomain.of(args, name, context, 'comparison');
    const compare = comparatorIn(domain);
    return returning(
      INTEGER,
      strictly([domain.read(args[0]), domain.read(args[1])], (a, b) => compute(compare, a, b)),
      anyNullable(args),
    );
  };
}

function soundex(text: string): string {
  const [first, ...rest] = text.match(/[a-zA-Z\xc0-\u{10ffff}]/gu) ?? [];
  if (first === undefined) return '';
  const codeOf = (letter: string): string =>
    letter < '\x80' ? SOUND_CODES[letter.toUpperCase().charCodeAt(0) - 65] : '0';
  const codes = [codeOf(first), ...rest.map(codeOf).filter((code) => code !== '0')];
  const digits = codes.filter((code, at) => at > 0 && code !== codes[at - 1]).join('');
  return (first < '\x80' ? first.toUpperCase() : first) + digits.padEnd(3, '0');
}

export const STRING_SEARCH_FUNCTIONS: FunctionTable = {
  LOCATE: define([2, 3], locate),
  INSTR: define(2, locate),
  FIELD: define([2, Infinity], field),
  STRCMP: define(
    2,
    comparing((compare, a, b) => Math.sign(compare(a, b))),
  ),
  FIND_IN_SET: define(
    2,
    // The mark at the end makes trailing spaces count.
    comparing((compare, sought, list) =>
      list === '' ? 0 : list.split(',').findIndex((item) => compare(`${item}.`, `${sought}.`) === 0) + 1,
    ),
  ),
  SOUNDEX: define(1, ({ name, args, context }) => {
    const domain = StringDomain.of(args, name, context);
    return domain.result(Math.max(lengthOf(args[0]), 4), strictly([domain.read(args[0])], soundex));
  }),
};
