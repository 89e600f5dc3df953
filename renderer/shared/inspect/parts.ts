// Finding one's way in the nested parts of a page.
import type { Part, Tone } from '../../../engine/inspect/parts/part';

export interface ByteRange {
  start: number;
  end: number;
}

export const covers = ({ start, end }: ByteRange, offset: number): boolean => offset >= start && offset < end;

export const overlaps = (a: ByteRange, b: ByteRange): boolean => a.start < b.end && b.start < a.end;

/** Stays the same while a part's value changes. */
export const partKey = ({ name, label, start }: Part): string => `${start} ${name} ${label ?? ''}`;

/** The parts that hold a byte, from the outermost in. */
export function pathAt(parts: readonly Part[], offset: number): Part[] {
  const part = parts.find((each) => covers(each, offset));
  return part ? [part, ...pathAt(part.parts ?? [], offset)] : [];
}

export function pathTo(parts: readonly Part[], key: string): Part[] | null {
  for (const part of parts) {
    const inner = partKey(part) === key ? [] : pathTo(part.parts ?? [], key);
    if (inner) return [part, ...inner];
  }
  return null;
}

/** The runs of bytes in which two copies differ. */
export function differences(a: Uint8Array, b: Uint8Array): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (let at = 0; at < a.length; at++) {
    if (a[at] === b[at]) continue;
    const last = ranges.at(-1);
    if (last?.end === at) last.end++;
    else ranges.push({ start: at, end: at + 1 });
  }
  return ranges;
}

const TONE_COLOURS: Record<Exclude<Tone, 'data'>, string> = {
  frame: 'var(--grey)',
  header: 'var(--green)',
  fixed: 'var(--brown)',
  marked: 'var(--red)',
  garbage: 'var(--grey)',
  free: 'transparent',
  directory: 'var(--yellow)',
};

/** A page's content has the colour of its kind. */
export const toneColour = (tone: Tone, dataColour: string): string =>
  tone === 'data' ? dataColour : TONE_COLOURS[tone];
