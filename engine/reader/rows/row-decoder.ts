import { SqlError } from '../../common/errors';
import { pageNoOf } from '../../format/fil-page';
import type { RecordFields } from '../../format/record';
import type { ColumnSchema } from '../../schema/table-schema';
import { type Codec, codecFor } from '../../values/codec';
import type { Value } from '../../values/value';
import type { RecordForm } from '../definition/index-decoder';
import type { ReadableTable } from '../readable-table';
import { cellFormatter } from '../row-writers';
import type { TablespaceFile } from '../tablespace-file';
import { readLongValue } from './field-bytes';
import type { Report } from './leaves';
import type { RowBatch, RowMark } from './live-rows';
import { readingOf } from './foreign-values';

/** Turns records of the clustered index into values, one for each column of the schema. Virtual columns are NULL. */
export class RowDecoder {
  readonly columns: readonly ColumnSchema[];
  private readonly decoders: Codec['decode'][];
  private readonly absent: Value[];
  private readonly values: Value[];
  /** For each kind of record, where it has each column; -1 where it lacks it. */
  private readonly placesByForm = new Map<RecordForm, number[]>();

  constructor(
    private readonly file: TablespaceFile,
    private readonly table: ReadableTable,
    private readonly report: Report,
  ) {
    const { schema, serverVersion } = table.description;
    const readings = schema.columns.map((column) => readingOf(column, file.traits.hasSdi, serverVersion));
    this.columns = readings.map(({ column }) => column);
    this.decoders = readings.map(({ decode }) => decode);
    this.values = this.columns.map(() => null);
    this.absent = this.columns.map((_, column) => {
      const field = table.clustered.index.fields.find((stored) => stored.column === column);
      const bytes = field?.absentValue;
      const whole = bytes && bytes.length >= field.fixedLength;
      return whole ? this.decode(null, column, bytes, 0, bytes.length) : null;
    });
  }

  /** The array is reused for the next row. */
  read({ leaf, mark }: RowBatch, origin: number): Value[] {
    const { values } = this;
    const record = this.table.clustered.locate(leaf, origin);
    const places = this.placesIn(this.table.clustered.form);
    for (let column = 0; column < places.length; column++) {
      const at = places[column];
      if (at < 0) values[column] = this.absent[column];
      else if (record.isNull(at)) values[column] = null;
      else if (record.isExternal(at)) values[column] = this.readExternal(record, column, at, mark);
      else values[column] = this.decode(record, column, leaf, record.start(at), record.end(at));
    }
    return values;
  }

  private placesIn(form: RecordForm): number[] {
    let places = this.placesByForm.get(form);
    if (!places) {
      places = this.columns.map((_, column) => form.fields.findIndex((field) => field.column === column));
      this.placesByForm.set(form, places);
    }
    return places;
  }

  private readExternal(record: RecordFields, column: number, at: number, mark: RowMark | undefined): Value {
    const { bytes, problem } = readLongValue(this.file, record, at, mark === 'garbage' || mark === 'unlinked');
    if (problem === null) return this.decode(record, column, bytes, 0, bytes.length);
    // The start of a text or of a blob is worth having; that of a JSON document cannot be read.
    const kept = bytes.length > 0 && this.table.description.columns[column].type.kind !== 'json';
    this.complain(
      record,
      column,
      `${kept ? `is cut to its first ${bytes.length} bytes` : 'is given as NULL'}: ${problem}`,
    );
    return kept ? this.decode(record, column, bytes, 0, bytes.length) : null;
  }

  private decode(record: RecordFields | null, column: number, bytes: Buffer, start: number, end: number): Value {
    try {
      return this.decoders[column](bytes, start, end);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      this.complain(record, column, `is given as NULL: ${error.message}`);
      return null;
    }
  }

  private complain(record: RecordFields | null, column: number, complaint: string): void {
    const row = record ? `the row${this.keyText(record)}` : 'older rows';
    const message = `\`${this.columns[column].name}\` of ${row} ${complaint}`;
    this.report({ pageNo: record && pageNoOf(record.page), message });
  }

  private keyText(record: RecordFields): string {
    const { fields, keyFieldCount } = this.table.clustered.index;
    const parts = fields.slice(0, keyFieldCount).flatMap(({ type }, at) => {
      return type ? [cellFormatter(type)(codecFor(type).decode(record.page, record.start(at), record.end(at)))] : [];
    });
    return parts.length > 0 ? ` with key ${JSON.stringify(parts.join(', '))}` : '';
  }
}
