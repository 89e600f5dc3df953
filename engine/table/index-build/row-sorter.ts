import { maxRecordSize } from '../../btree/overflow';
import { Scratch } from '../../common/scratch';
import type { Steps } from '../../common/steps';
import type { Table } from '../../dictionary/table';
import { PAGE_SIZE } from '../../format/fil-page';
import { encodeRecord, type Field, RecordFields, recordSize } from '../../format/record';
import type { RowServices } from '../row-services';
import { unstampedRow } from '../row-version';
import { RecordSorter } from './record-sorter';

/** Puts a table's new rows in the order of its primary key. In any other, each may cost a read and a write of a page. */
export class RowSorter {
  private readonly sorter: RecordSorter;
  private readonly scratch = new Scratch(Buffer.allocUnsafe(PAGE_SIZE));

  constructor(
    services: RowServices,
    private readonly table: Table,
  ) {
    this.sorter = new RecordSorter(services, table.clustered);
  }

  /** False for a row that needs overflow pages, which is not taken. */
  add(values: readonly Field[]): boolean {
    const { clustered } = this.table;
    const row = unstampedRow(this.table, values, null);
    if (recordSize(clustered.layout, row) > maxRecordSize(clustered)) return false;
    this.sorter.add(encodeRecord(clustered.layout, row, false, this.scratch));
    return true;
  }

  /** `store` must pause in time. */
  *drain(store: (values: Field[]) => Steps): Steps {
    const { clustered, columns } = this.table;
    const positions = columns.map((_, column) => clustered.positionOfColumn[column]);
    const located = new RecordFields();
    for (const merger = yield* this.sorter.sorted(); merger.current; merger.advance()) {
      located.parse(merger.current.page, merger.current.origin, clustered.layout);
      yield* store(positions.map((position) => located.copy(position)));
    }
  }

  free(): void {
    this.sorter.free();
  }
}
