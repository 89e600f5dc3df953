import type { Index, Table } from '../../dictionary/table';
import type { Storage } from '../../storage/storage';
import type { KeyRange } from '../../table/key-range';
import type { TableStatistics } from '../../table/statistics';
import { isStored, type ResolvedQuery, type Source, sourcesIn } from './model';

/** With more ranges than this, a sample of them is looked up in the tree. */
const MAX_DIVES = 24;
const SYSTEM_TABLE_ROWS = 100;

/** What a plan was chosen by. */
export interface Grounds {
  tables: Map<Table, TableStatistics>;
  /** Keys were looked up, so it is right only for the present parameters and data. */
  dived: boolean;
}

/** Answers the planner's questions about the data. */
export class Statistics {
  /** Notes the questions, while a plan is being chosen. */
  grounds: Grounds | undefined;

  constructor(private readonly context: { storage: Storage }) {}

  /** Whether the same questions would get the same answers now. */
  stillHold({ tables, dived }: Grounds): boolean {
    if (dived) return false;
    if (tables.size > 0)
      for (const [table, statistics] of tables)
        if (this.context.storage.rows.statistics(table) !== statistics) return false;
    return true;
  }

  rows(table: Table): number {
    return Math.max(1, this.of(table).rows);
  }

  pages(table: Table): number {
    return Math.max(1, this.of(table).indexes[0].pages);
  }

  /** How many rows share the first fields of an index, on average. */
  rowsPerKey(index: Index, fieldCount: number): number {
    const { rowsPerKey } = this.of(index.table).indexes[index.table.indexes.indexOf(index)];
    return Math.max(1, rowsPerKey[fieldCount - 1] ?? 1);
  }

  rowsIn(index: Index, ranges: readonly KeyRange[]): number {
    if (this.grounds) this.grounds.dived = true;
    const stride = Math.ceil(ranges.length / MAX_DIVES);
    let rows = 0;
    for (let at = 0; at < ranges.length; at += stride) {
      rows +=
        Math.min(stride, ranges.length - at) * Math.max(1, this.context.storage.rows.estimateRange(index, ranges[at]));
    }
    return rows;
  }

  rowsOfSource(source: Source): number {
    if (isStored(source)) return this.rows(source.origin.open.table);
    return source.origin.kind === 'derived' ? this.rowsOfQuery(source.origin.query) : SYSTEM_TABLE_ROWS;
  }

  /** A rough guess, made without planning the query. */
  private rowsOfQuery(query: ResolvedQuery): number {
    if (query.kind === 'union') return query.parts.reduce((rows, part) => rows + this.rowsOfQuery(part), 0);
    if (query.grouped && query.groupBy.length === 0) return 1;
    const rows = Math.max(1, ...sourcesIn(query.nest).map((source) => this.rowsOfSource(source)));
    return typeof query.limit?.count === 'number' ? Math.max(1, Math.min(rows, query.limit.count)) : rows;
  }

  private of(table: Table): TableStatistics {
    const statistics = this.context.storage.rows.statistics(table);
    this.grounds?.tables.set(table, statistics);
    return statistics;
  }
}
