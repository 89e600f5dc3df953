import type { LogPositions } from '../../../engine/inspect/redo/log-source';

export interface Marker {
  name: 'current' | 'written' | 'flushed' | 'end' | 'pagesFlushed' | 'checkpoint' | 'oldest';
  lsn: number;
  colour: string;
  /** An SVG path around the origin; empty for a position that the ring does not mark. */
  shape: string;
  /** Positions often coincide, so each has its own distance from the ring's centre. */
  radius: number;
}

const TRIANGLE = 'M-5-4H5L0 4z';
const SQUARE = 'M-3.5-3.5h7v7h-7z';
const DIAMOND = 'M0-4.5 4.5 0 0 4.5-4.5 0z';
const POINTING_OUT = 'M-5 4H5L0-4z';

/** The log's positions, newest first. Dead files have only an end and a checkpoint. */
export function markersOf({ current, written, flushed, pagesFlushed, checkpoint, oldest }: LogPositions): Marker[] {
  const unmarked = { colour: '', shape: '', radius: 0 };
  const newest: Marker[] =
    pagesFlushed === null
      ? [{ name: 'end', lsn: current, colour: 'var(--orange)', shape: TRIANGLE, radius: 70 }]
      : [
          { name: 'current', lsn: current, colour: 'var(--orange)', shape: TRIANGLE, radius: 79 },
          { name: 'written', lsn: written, ...unmarked },
          { name: 'flushed', lsn: flushed, colour: 'var(--blue)', shape: DIAMOND, radius: 70 },
          { name: 'pagesFlushed', lsn: pagesFlushed, colour: 'var(--purple)', shape: SQUARE, radius: 56 },
        ];
  return [
    ...newest,
    { name: 'checkpoint', lsn: checkpoint, colour: 'var(--green)', shape: POINTING_OUT, radius: 42 },
    { name: 'oldest', lsn: oldest, ...unmarked },
  ];
}
