import { randomUUID } from 'node:crypto';
import { cellFormatter } from '../../../../engine/reader/row-writers';
import type { ResultColumn, ResultSink } from '../../../../engine/sql/result';
import type { Session } from '../../../../engine/sql/session/session';
import { isNumeric } from '../../../../engine/values/column-type';
import { typeName } from '../../../../engine/values/type-name';
import type { Value } from '../../../../engine/values/value';
import { recordFinders, type RecordFinder } from './record-finder';
import type { Cell, ResultSummary } from './reports';
import { RowStore } from './row-store';

/** Takes a statement's result set, and keeps it for the grid to page through. */
export class StoredResult implements ResultSink {
  readonly id = randomUUID();
  readonly rows = new RowStore();
  /** Empty if the statement has no result set. */
  header: readonly ResultColumn[] = [];
  finders: RecordFinder[] = [];
  rowCount = 0;

  constructor(private readonly session: Session) {}

  columns(columns: readonly ResultColumn[]): void {
    this.header = columns;
    this.finders = recordFinders(this.session, columns);
  }

  row(values: readonly Value[]): undefined {
    this.rows.add(values);
    this.rowCount++;
  }

  summary(): ResultSummary {
    return {
      id: this.id,
      columns: this.header.map(({ name, type }) => ({ name, type: typeName(type), numeric: isNumeric(type) })),
      rowCount: this.rowCount,
      keptRows: this.rows.count,
      tables: this.finders.map(({ table }) => table),
    };
  }

  /** Text longer than `longest` is cut, and ends in an ellipsis. */
  *cells(first: number, count: number, longest = Infinity): Generator<Cell[]> {
    const formats = this.header.map(({ type }) => cellFormatter(type));
    const cut = (text: Cell): Cell => (text && text.length > longest ? `${text.slice(0, longest)}…` : text);
    for (const values of this.rows.read(first, count)) yield values.map((value, at) => cut(formats[at](value)));
  }
}
