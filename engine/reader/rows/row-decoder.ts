import { SqlError } from '../../common/errors';
import { pageNoOf } from '../../format/fil-page';
import { RecordFields } from '../../format/record';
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
import type { PrintedRow } from './row-printer';
import { readingOf } from './foreign-values';

/** Reads one record of the clustered index after another, by the columns of the schema. Virtual columns are NULL. */
export class RowDecoder implements PrintedRow {
  page: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  readonly columns: readonly ColumnSchema[];
  private readonly decoders: Codec['decode'][];
  private readonly absent: Value[];
  /** Columns whose stored bytes are not their text, whatever their type says. */
  private readonly converted: boolean[];
  /** For each kind of record, where it has each column; -1 where it lacks it. */
  private readonly placesByForm = new Map<RecordForm, number[]>();
  private record = new RecordFields();
  private form: RecordForm | undefined;
  private places: number[] = [];
  private mark: RowMark | undefined;

  constructor(
    private readonly file: TablespaceFile,
    private readonly table: ReadableTable,
    private readonly report: Report,
  ) {
    const { schema, serverVersion } = table.description;
    const readings = schema.columns.map((column) => readingOf(column, file.traits.hasSdi, serverVersion));
    this.columns = readings.map(({ column }) => column);
    this.decoders = readings.map(({ decode }) => decode);
    this.converted = schema.columns.map(({ type, storedAs }) => storedAs !== undefined || type.kind === 'json');
    this.absent = this.columns.map((_, column) => {
      const field = table.clustered.index.fields.find((stored) => stored.column === column);
      const bytes = field?.absentValue;
      const whole = bytes && bytes.length >= field.fixedLength;
      return whole ? this.decode(null, column, bytes, 0, bytes.length) : null;
    });
  }

  moveTo({ leaf, mark }: RowBatch, origin: number): void {
    const { clustered } = this.table;
    this.record = clustered.locate(leaf, origin);
    this.page = leaf;
    this.mark = mark;
    if (this.form !== clustered.form) this.places = this.placesIn((this.form = clustered.form));
  }

  value(column: number): Value {
    const { record } = this;
    const at = this.places[column];
    if (at < 0) return this.absent[column];
    if (record.isNull(at)) return null;
    if (record.isExternal(at)) return this.readExternal(record, column, at, this.mark);
    return this.decode(record, column, this.page, record.start(at), record.end(at));
  }

  findText(column: number): boolean {
    const { record } = this;
    const at = this.places[column];
    if (at < 0 || this.converted[column] || record.isNull(at) || record.isExternal(at)) return false;
    this.start = record.start(at);
    this.end = record.end(at);
    return true;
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
