import { estimateRecords, estimateRecordsPerKey } from '../btree/estimate';
import { segmentFor } from '../btree/segment-source';
import type { Index, Table } from '../dictionary/table';
import type { PageStore } from '../mtr/page-store';

export interface IndexStatistics {
  /** Reserved by its two segments, overflow pages included. */
  pages: number;
  /** For the first 1, 2, … fields, about how many rows share a value. */
  rowsPerKey: number[];
}

export interface TableStatistics {
  rows: number;
  /** In the order of the table's indexes. */
  indexes: IndexStatistics[];
}

/** Statistics are taken again when this share of the rows has changed. */
const STALE_SHARE = 0.1;

/** Estimates from a few sampled pages. They are kept in memory only. */
export class Statistics {
  private readonly known = new WeakMap<readonly Index[], { statistics: TableStatistics; staleAfter: number }>();

  constructor(private readonly pages: PageStore) {}

  of(table: Table): TableStatistics {
    const known = this.known.get(table.indexes);
    return known && table.changeCount <= known.staleAfter ? known.statistics : this.analyze(table);
  }

  analyze(table: Table): TableStatistics {
    const { pool } = this.pages;
    const statistics = {
      rows: estimateRecords(pool, table.clustered, 'first', 'last'),
      indexes: table.indexes.map((index) => ({
        pages: this.pagesOf(index),
        rowsPerKey: estimateRecordsPerKey(pool, index),
      })),
    };
    this.known.set(table.indexes, { statistics, staleAfter: table.changeCount + statistics.rows * STALE_SHARE });
    return statistics;
  }

  private pagesOf({ space, rootPage }: Index): number {
    return this.pages.run((mtr) => {
      const root = mtr.page(space, rootPage);
      return segmentFor(mtr, root, 0).reservedPages + segmentFor(mtr, root, 1).reservedPages;
    });
  }
}
