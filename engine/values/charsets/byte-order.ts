export type StoredComparator = (
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
) => number;

export const SPACE = 0x20;

export const compareBytes: StoredComparator = (a, aStart, aEnd, b, bStart, bEnd) => {
  for (; aStart < aEnd && bStart < bEnd; aStart++, bStart++) {
    const difference = a[aStart] - b[bStart];
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
};

/** Compares what is left of the longer value with the spaces that the shorter is taken to be padded with. */
export function compareTailsWithSpaces(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  for (; aStart < aEnd; aStart++) if (a[aStart] !== SPACE) return a[aStart] - SPACE;
  for (; bStart < bEnd; bStart++) if (b[bStart] !== SPACE) return SPACE - b[bStart];
  return 0;
}

export const compareSpacePadded: StoredComparator = (a, aStart, aEnd, b, bStart, bEnd) => {
  for (; aStart < aEnd && bStart < bEnd; aStart++, bStart++) {
    const difference = a[aStart] - b[bStart];
    if (difference !== 0) return difference;
  }
  return compareTailsWithSpaces(a, aStart, aEnd, b, bStart, bEnd);
};
