// A restriction of very many alternatives is turned into ranges piece by piece, and estimated from a sample.
import { type Compound, type Listed, type Restriction, restricts } from './restrictions';

/** So many alternatives are handled without a pause. */
export const PIECE = 500;
const LARGEST_WHOLE_SAMPLE = 6 * PIECE;

/** About how many alternatives it has. */
export function sizeOf(restriction: Restriction): number {
  if (!('parts' in restriction)) return 1;
  if (restriction.kind === 'any') return restriction.parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const largest = restriction.parts.reduce((most, part) => Math.max(most, sizeOf(part)), 1);
  return restriction.kind === 'list' ? restriction.length * largest : largest;
}

export const isLong = (restriction: Restriction): restriction is Compound | Listed => sizeOf(restriction) > PIECE;

/** Leaves each AND one long part, if possible on the column: a second would be gone through for every piece of it. */
export function withSingleLongParts(restriction: Restriction, column: number): Restriction {
  if (!isLong(restriction)) return restriction;
  const narrowed = (part: Restriction): Restriction => withSingleLongParts(part, column);
  if (restriction.kind === 'list') return { ...restriction, at: (position) => narrowed(restriction.at(position)) };
  const long = restriction.kind === 'all' ? restriction.parts.filter(isLong) : [];
  const chosen = long.find((part) => restricts(part, column)) ?? long.at(-1);
  const parts = restriction.parts.filter((part) => !chosen || part === chosen || !isLong(part));
  return { kind: restriction.kind, parts: parts.map(narrowed) };
}

const lengthOf = (restriction: Compound | Listed): number =>
  restriction.kind === 'list' ? restriction.length : restriction.parts.length;

/** So many of the alternatives of a list or an OR, from `start` on and `stride` apart. */
function someOf(restriction: Compound | Listed, start: number, length: number, stride = 1): Restriction {
  const at = (position: number): Restriction =>
    restriction.kind === 'list'
      ? restriction.at(start + position * stride)
      : restriction.parts[start + position * stride];
  if (length === 1) return at(0);
  if (restriction.kind === 'list') return { ...restriction, length, at };
  return { kind: 'any', parts: Array.from({ length }, (_, position) => at(position)) };
}

const replacing = ({ kind, parts }: Compound, old: Restriction, part: Restriction): Compound => ({
  kind,
  parts: parts.map((other) => (other === old ? part : other)),
});

/** Together they admit just what the long restriction does. */
export function halvesOf(restriction: Compound | Listed): Restriction[] {
  if (restriction.kind === 'all') {
    const long = restriction.parts.find(isLong)!;
    return halvesOf(long).map((half) => replacing(restriction, long, half));
  }
  const length = lengthOf(restriction);
  const middle = length >> 1;
  return [someOf(restriction, 0, middle), someOf(restriction, middle, length - middle)];
}

export interface Sample {
  restriction: Restriction;
  /** How many alternatives each of its own stands for. */
  weight: number;
  /** How many were taken, where several may well fall into one range. */
  overlapping?: number;
}

export function sampleOf(restriction: Restriction): Sample {
  if (!isLong(restriction)) return { restriction, weight: 1 };
  const long = restriction.kind === 'list' ? [] : restriction.parts.filter(isLong);
  if (restriction.kind !== 'list' && long.length === 1 && sizeOf(restriction) - sizeOf(long[0]) <= PIECE) {
    const sample = sampleOf(long[0]);
    return { ...sample, restriction: replacing(restriction, long[0], sample.restriction) };
  }
  const size = sizeOf(restriction);
  // A sample of a few lists would not show how far they overlap.
  if (restriction.kind === 'any' && size <= LARGEST_WHOLE_SAMPLE) return { restriction, weight: 1 };
  const stride = Math.ceil(size / PIECE);
  const taken = Math.ceil(lengthOf(restriction) / stride);
  const some = someOf(restriction, 0, taken, stride);
  const sample = sampleOf(some);
  const overlapping = restriction.kind === 'list' && restriction.ofValues ? undefined : taken;
  return { overlapping, ...sample, weight: (sample.weight * size) / sizeOf(some) };
}

/** The same for restrictions that an index can use in the same ways. */
export function shapeOf(restriction: Restriction): string {
  if (!('parts' in restriction)) {
    const { kind, column, constant, needs } = restriction;
    const operator = kind === 'comparison' ? restriction.operator : kind;
    return `${column}${operator}${constant || needs.map(({ columns }) => columns[0].slot).join()}`;
  }
  return `${restriction.kind}${Math.clz32(lengthOf(restriction))}(${[...new Set(restriction.parts.map(shapeOf))].join(' ')})`;
}
