import type { Table } from '../dictionary/table';
import type { Field } from '../format/record';
import { isDeleteMarked } from '../format/record-header';
import type { ReadView } from '../trx/read-view';
import { CurrentRow } from './current-row';
import type { RowServices } from './row-services';

/** `Undecided`: the answer needs an older version or overflow pages, and so a cursor. */
export const Found = { Row: 0, Nothing: 1, Undecided: 2 } as const;
export type Found = (typeof Found)[keyof typeof Found];

/** Reads a snapshot's row by its whole clustered key. It keeps no place in the tree, so it has nothing to close. */
export class PointReader {
  readonly row: CurrentRow;

  constructor(
    private readonly services: RowServices,
    private readonly table: Table,
    columns: readonly number[],
  ) {
    this.row = new CurrentRow(services.pages.pool, table, columns);
  }

  read(view: ReadView, key: readonly Field[]): Found {
    const { services, table, row } = this;
    const { clustered } = table;
    if (!view.sees(clustered.builtBy) || !view.sees(table.builtBy)) return Found.Undecided;
    const position = services.trees.findRow(clustered, key, true);
    if (!position) return Found.Nothing;
    const page = position.frame.bytes;
    row.show(clustered, page, position.record);
    if (row.hasOverflow || !view.sees(row.trxId)) return Found.Undecided;
    if (isDeleteMarked(page, position.record, clustered.layout.compact)) return Found.Nothing;
    services.counters.read++;
    return Found.Row;
  }
}
