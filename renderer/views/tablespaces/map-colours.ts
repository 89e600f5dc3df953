// What a page looks like on the map. No mode rests on colour alone: a cell also has a letter, a number or a level.
import type { PageKind } from '../../../engine/inspect/page-kind';
import type { MapRun } from '../../../engine/inspect/space-view';
import { kindName, PAGE_KINDS } from '../../shared/page-kinds';

export type MapMode = 'type' | 'segment' | 'fill' | 'age' | 'memory';

export interface Cell {
  /** A CSS colour. */
  colour: string;
  /** How much of the cell, from the bottom, has it. */
  level: number;
  text: string;
}

export interface Colouring {
  mode: MapMode;
  oldestLsn: number;
  newestLsn: number;
  /** Everything else is drawn faint. */
  only: { kind?: PageKind; segment?: number };
}

export const FREE_COLOUR = 'color-mix(in srgb, var(--grey) 13%, var(--surface))';
export const AGE_STEPS = 8;
export const MEMORY_COLOURS = ['var(--border-strong)', 'var(--green)', 'var(--orange)'];
const MEMORY_GLYPHS = ['', '•', '*'];
const SEGMENT_COLOURS = ['blue', 'orange', 'green', 'purple', 'teal', 'pink', 'yellow', 'brown'];

export const tint = (colour: string, percent: number): string =>
  `color-mix(in srgb, ${colour} ${percent}%, var(--surface))`;

export const segmentColour = (id: number): string =>
  id === 0 ? 'var(--grey)' : `var(--${SEGMENT_COLOURS[id % SEGMENT_COLOURS.length]})`;

export const ageColour = (step: number): string => tint('var(--orange)', 16 + (84 * step) / (AGE_STEPS - 1));

function usedCell(run: MapRun, at: number, { mode, oldestLsn, newestLsn }: Colouring, named: boolean): Cell {
  const kind = run.kindNames[run.kinds[at]];
  const { colour, glyph } = PAGE_KINDS[kind];
  switch (mode) {
    case 'type':
      return { colour, level: 1, text: named ? kindName(kind) : glyph };
    case 'segment':
      return { colour: segmentColour(run.segments[at]), level: 1, text: String(run.segments[at] || '') };
    case 'fill':
      return { colour, level: run.fills[at] / 100, text: named && run.fills[at] ? `${run.fills[at]}%` : '' };
    case 'memory':
      return { colour: MEMORY_COLOURS[run.residences[at]], level: 1, text: MEMORY_GLYPHS[run.residences[at]] };
    case 'age': {
      const share = Math.max(0, (run.lsns[at] - oldestLsn) / Math.max(1, newestLsn - oldestLsn));
      const step = Math.min(AGE_STEPS - 1, Math.floor(share * AGE_STEPS));
      return { colour: ageColour(step), level: 1, text: String(step + 1) };
    }
  }
}

/** With `named`, there is room for a kind's name in place of its letter. */
export function cellOf(run: MapRun, at: number, colouring: Colouring, named: boolean): Cell {
  const { kind, segment } = colouring.only;
  const owner = run.segments[at];
  const wanted = (!kind || run.kindNames[run.kinds[at]] === kind) && (!segment || owner === segment);
  if (!run.used[at]) {
    const reserved = owner !== 0 && wanted && (colouring.mode === 'segment' || !!segment);
    return { colour: reserved ? tint(segmentColour(owner), 22) : FREE_COLOUR, level: 1, text: '' };
  }
  const cell = usedCell(run, at, colouring, named);
  return wanted ? cell : { ...cell, colour: tint(cell.colour, 16), text: '' };
}
