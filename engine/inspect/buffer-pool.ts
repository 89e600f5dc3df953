// The buffer pool's lists, read without touching them.
import type { Frame } from '../buffer/frame';
import { indexIdOf } from '../format/index-page';
import type { PageStore } from '../mtr/page-store';
import { holdsRecords, type PageKind, pageKindOf } from './page-kind';
import type { Source } from './source';

/** The default pool has one cell a page; a larger one is sampled. */
const MOST_CELLS = 8192;
const OWNERS_LISTED = 30;
const DIRTY_PAGES_LISTED = 300;

export interface PoolPage {
  space: number;
  page: number;
  kind: PageKind;
  /** Its index, or else its file. */
  owner: string;
  old: boolean;
  dirty: boolean;
  oldestModification: number;
  newestModification: number;
}

export interface LruReport {
  capacity: number;
  length: number;
  oldLength: number;
  dirtyPages: number;
  counters: { gets: number; reads: number; evictions: number; madeYoung: number };
  /** Every `stride`th page from the youngest: twice its kind's place in `kinds`, plus 1 if it is dirty. */
  cells: Uint8Array;
  /** For each cell, its owner's place in `owners`, or a place beyond them. */
  cellOwners: Uint8Array;
  stride: number;
  kinds: PageKind[];
  /** The largest first. Estimates, unless `stride` is 1. */
  owners: { owner: string; young: number; old: number; dirty: number }[];
}

export interface FlushListReport {
  length: number;
  /** The oldest of them. */
  pages: PoolPage[];
  pagesWritten: number;
  lsn: number;
  checkpointLsn: number;
  logCapacity: number;
}

export function indexName(source: Source, spaceId: number, indexId: number): string | undefined {
  const index = source.index(spaceId, indexId);
  return index ? `${index.table} ${index.name}` : undefined;
}

const indexIdIn = ({ bytes }: Frame): number => (holdsRecords(bytes) ? indexIdOf(bytes) : 0);

function ownerOf(source: Source, frame: Frame): string {
  return indexName(source, frame.space.id, indexIdIn(frame)) ?? frame.space.path;
}

function describe(source: Source, frame: Frame): PoolPage {
  const { space, pageNo, bytes, old, dirty, oldestModification, newestModification } = frame;
  const owner = ownerOf(source, frame);
  return {
    space: space.id,
    page: pageNo,
    kind: pageKindOf(bytes),
    owner,
    old,
    dirty,
    oldestModification,
    newestModification,
  };
}

export function lruReport({ pool }: PageStore, source: Source): LruReport {
  const { lru, counters } = pool;
  const stride = Math.max(1, Math.ceil(lru.length / MOST_CELLS));
  const cells = new Uint8Array(Math.ceil(lru.length / stride));
  const kinds: PageKind[] = [];
  /** By index id, or by the complement of the space id for pages outside any index. */
  const owners = new Map<number, LruReport['owners'][number]>();
  const cellCounts: LruReport['owners'] = [];
  let position = -1;
  for (const frame of lru) {
    if (++position % stride !== 0) continue;
    const kind = pageKindOf(frame.bytes);
    if (!kinds.includes(kind)) kinds.push(kind);
    cells[position / stride] = 2 * kinds.indexOf(kind) + Number(frame.dirty);
    const id = (kind !== 'changeBuffer' && indexIdIn(frame)) || -1 - frame.space.id;
    let counts = owners.get(id);
    if (!counts) owners.set(id, (counts = { owner: ownerOf(source, frame), young: 0, old: 0, dirty: 0 }));
    counts[frame.old ? 'old' : 'young'] += stride;
    if (frame.dirty) counts.dirty += stride;
    cellCounts.push(counts);
  }
  const listed = [...owners.values()].sort((a, b) => b.young + b.old - a.young - a.old).slice(0, OWNERS_LISTED);
  const places = new Map(listed.map((counts, place) => [counts, place]));
  return {
    capacity: pool.capacity,
    length: lru.length,
    oldLength: lru.oldLength,
    dirtyPages: pool.flushList.length,
    counters: { ...counters, madeYoung: lru.counters.madeYoung },
    cells,
    cellOwners: new Uint8Array(cellCounts.map((counts) => places.get(counts) ?? OWNERS_LISTED)),
    stride,
    kinds,
    owners: listed,
  };
}

/** Counted from the youngest page, which is 0. */
export function lruPageAt({ pool }: PageStore, source: Source, position: number): PoolPage | null {
  for (const frame of pool.lru) if (position-- === 0) return describe(source, frame);
  return null;
}

export function flushListReport({ pool, log }: PageStore, source: Source): FlushListReport {
  const pages: PoolPage[] = [];
  for (const frame of pool.flushList) if (pages.push(describe(source, frame)) === DIRTY_PAGES_LISTED) break;
  return {
    length: pool.flushList.length,
    pages,
    pagesWritten: pool.writer.counters.pagesWritten,
    lsn: log.lsn,
    checkpointLsn: log.checkpointLsn,
    logCapacity: log.ring.capacity,
  };
}
