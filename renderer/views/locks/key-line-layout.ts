/// <reference lib="es2024.collection" />
import type { KeyLine, Stop } from '../../../engine/inspect/key-line';
import type { LockFact } from '../../../engine/inspect/lock-facts';

/** What one holder has, or asks for, at one stop: on the record, and on the gap before it. */
export interface LaneCell {
  stop: number;
  record?: LockFact;
  gap?: LockFact;
}

export interface Lane {
  holder: string;
  waiting: boolean;
  cells: LaneCell[];
}

export const stopKey = ({ page, heapNo }: Stop): string => `${page}:${heapNo}`;

/** Where several locks cover the same thing, the picture shows the one that keeps the most out. */
function strongest(locks: LockFact[]): LockFact | undefined {
  const rank = ({ mode, record }: LockFact): number => (record?.span === 'insert-intention' ? 0 : mode === 'S' ? 1 : 2);
  return locks.toSorted((a, b) => rank(b) - rank(a))[0];
}

/** One lane for what each holder has, and below them one for each request that waits. */
export function lanesOf({ stops }: KeyLine): Lane[] {
  const lanes = new Map<string, Lane>();
  stops.forEach(({ locks, key }, stop) => {
    for (const [name, own] of Map.groupBy(locks, ({ holder, waiting }) => `${waiting} ${holder}`)) {
      const { holder, waiting } = own[0];
      if (!lanes.has(name)) lanes.set(name, { holder, waiting, cells: [] });
      const onRecord = own.filter(({ record }) => key !== null && ['record', 'next-key'].includes(record!.span));
      const onGap = own.filter(({ record }) => record!.span !== 'record');
      lanes.get(name)!.cells.push({ stop, record: strongest(onRecord), gap: strongest(onGap) });
    }
  });
  return [...lanes].sort(([a], [b]) => a.localeCompare(b)).map(([, lane]) => lane);
}
