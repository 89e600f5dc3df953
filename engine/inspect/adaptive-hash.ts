import type { AdaptiveHash } from '../btree/adaptive-hash';
import { indexName } from './buffer-pool';
import type { Source } from './source';

const PAGES_LISTED = 40;

interface HashCounts {
  entries: number;
  hashSearches: number;
  treeSearches: number;
}

export interface HashedIndexReport extends HashCounts {
  owner: string;
  space: number;
  /** The first of the `hashedPages`. */
  pages: number[];
  hashedPages: number;
  /** Leaves whose searches are being counted. */
  watchedPages: number;
}

export interface AdaptiveHashReport extends HashCounts {
  pagesAdded: number;
  pagesDropped: number;
  /** The busiest first. */
  indexes: HashedIndexReport[];
}

export function adaptiveHashReport(hash: AdaptiveHash, source: Source): AdaptiveHashReport {
  const indexes = [...hash.indexes].map(([index, { entries, hits, searches, leaves }]) => {
    const hashed = [...leaves.values()].filter(({ hashes }) => hashes.length > 0).map(({ pageNo }) => pageNo);
    return {
      owner: indexName(source, index.space.id, index.id) ?? index.name,
      space: index.space.id,
      entries: entries.size,
      hashSearches: hits,
      treeSearches: searches,
      pages: hashed.sort((a, b) => a - b).slice(0, PAGES_LISTED),
      hashedPages: hashed.length,
      watchedPages: leaves.size,
    };
  });
  indexes.sort((a, b) => b.hashSearches + b.treeSearches - a.hashSearches - a.treeSearches);
  return { ...hash.counters, entries: hash.entryCount, indexes };
}
