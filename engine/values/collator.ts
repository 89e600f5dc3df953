import { notSupported } from '../common/errors';
import { SPACE } from './charsets/byte-order';
import { codesByCodePoint } from './charsets/codings';
import { generalWeights } from './charsets/stored-text-order';
import { table } from './charsets/tables';
import { MAX_WEIGHTS, REPLACEMENT_WEIGHT, type UnicodeVersion, UnicodeWeights } from './charsets/unicode-weights';
import { type Collation, collationOf } from './collation';

/** A collation's order on strings. Trailing spaces never count. */
export interface Collator {
  compare(a: string, b: string): number;
  /** The same for two strings exactly if they compare equal. */
  key(text: string): string;
  /** The first weights, a byte each, as one number. Of two strings, one with a lower rank is the lower. */
  rank?(text: string): number;
  /** The same for two characters exactly if LIKE takes one for the other. */
  identify(codePoint: number): number | string;
}

// eslint-disable-next-line no-control-regex
export const ASCII = /^[\x00-\x7f]*$/;

export const RANK_BYTES = 5;

const FIRST_SURROGATE = 0xd800;

export function trimTrailing(text: string, unit = SPACE): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === unit) end--;
  return end === text.length ? text : text.slice(0, end);
}

/** How many units two strings start with alike, up to the first character of two units. */
function sharedStart(a: string, b: string): number {
  const end = Math.min(a.length, b.length);
  let at = 0;
  for (let unit; at < end && (unit = a.charCodeAt(at)) === b.charCodeAt(at) && unit < FIRST_SURROGATE;) at++;
  return at;
}

/** One weight for each character. */
function simpleCollator(weights: ArrayLike<number>, weighBeyond: (codePoint: number) => number): Collator {
  const space = weights[SPACE];
  const identify = (codePoint: number): number => (codePoint > 0xffff ? weighBeyond(codePoint) : weights[codePoint]);
  return {
    compare(a, b) {
      const start = sharedStart(a, b);
      for (let aAt = start, bAt = start; aAt < a.length || bAt < b.length;) {
        const left = aAt < a.length ? a.codePointAt(aAt)! : SPACE;
        const right = bAt < b.length ? b.codePointAt(bAt)! : SPACE;
        if (left !== right && identify(left) !== identify(right)) return identify(left) - identify(right);
        aAt += left > 0xffff ? 2 : 1;
        bAt += right > 0xffff ? 2 : 1;
      }
      return 0;
    },
    key(text) {
      let key = '';
      for (const character of text) key += String.fromCharCode(identify(character.codePointAt(0)!));
      return trimTrailing(key, space);
    },
    rank(text) {
      let rank = 0;
      for (let count = 0, at = 0, weight = 0; count < RANK_BYTES; count++) {
        // Past a weight that does not fit its byte, the order is left open.
        if (weight < 0xff) {
          const codePoint = at < text.length ? text.codePointAt(at)! : SPACE;
          weight = Math.min(0xff, identify(codePoint));
          at += codePoint > 0xffff ? 2 : 1;
        }
        rank = rank * 256 + weight;
      }
      return rank;
    },
    identify,
  };
}

function generalCollator(): Collator {
  const collator = simpleCollator(generalWeights(), () => REPLACEMENT_WEIGHT);
  return { ...collator, key: (text) => (ASCII.test(text) ? trimTrailing(text).toUpperCase() : collator.key(text)) };
}

function codePointCollator(): Collator {
  const codePoints = Uint16Array.from({ length: 0x10000 }, (_, codePoint) => codePoint);
  return { ...simpleCollator(codePoints, (codePoint) => codePoint), key: (text) => trimTrailing(text) };
}

function measuredCollator({ name, charset, weighing }: Collation): Collator {
  const codes = codesByCodePoint(charset.name);
  const byCode = weighing === 'code' ? undefined : table(name);
  const questionMark = codes[0x3f];
  const weights = codes.map((code) => (code < 0 ? questionMark : code)).map((code) => byCode?.[code] ?? code);
  return simpleCollator(weights, () => weights[0x3f]);
}

function unicodeCollator(version: UnicodeVersion): Collator {
  const weights = UnicodeWeights.of(version);
  const scratch = new Uint16Array(MAX_WEIGHTS);

  function weigh(codePoint: number): string {
    const count = weights.weigh(codePoint, scratch);
    let run = '';
    for (let at = 0; at < count; at++) run += String.fromCharCode(scratch[at]);
    return run;
  }

  function key(text: string): string {
    let run = '';
    for (const character of text) run += weigh(character.codePointAt(0)!);
    return trimTrailing(run, weights.space);
  }

  return {
    compare(a, b) {
      if (a === b) return 0;
      const left = key(a);
      const right = key(b);
      for (let at = 0; at < left.length || at < right.length; at++) {
        const difference = (left.charCodeAt(at) || weights.space) - (right.charCodeAt(at) || weights.space);
        if (difference !== 0) return difference;
      }
      return 0;
    },
    key,
    identify: (codePoint) => (codePoint > 0xffff && version === 'unicode' ? codePoint : weigh(codePoint)),
  };
}

function build(collation: Collation): Collator {
  const { weighing } = collation;
  if (weighing === undefined) throw notSupported(`collation ${collation.name}`);
  if (weighing === 'general') return generalCollator();
  if (weighing === 'unicode' || weighing === 'unicode_520') return unicodeCollator(weighing);
  return collation.charset.name.startsWith('utf8') ? codePointCollator() : measuredCollator(collation);
}

const collators = new Map<number, Collator>();

export function collatorOf(type: { collation: number }): Collator {
  let collator = collators.get(type.collation);
  if (!collator) collators.set(type.collation, (collator = build(collationOf(type))));
  return collator;
}
