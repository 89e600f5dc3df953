import { cellFormatter } from '../../reader/row-writers';
import { isNumeric } from '../../values/column-type';
import { typeName } from '../../values/type-name';
import type { DateOrder, DecimalMark } from '../options';
import { type FindingList, Findings } from '../report';
import type { CsvTable } from './csv-table';
import type { CsvPlan } from './plan';
import { BadRow, rowReader } from './row-reader';

const SHOWN_ROWS = 50;
const SHOWN_LENGTH = 200;

/** How a file is read, where that was not plain. */
export interface CsvReading {
  encoding: string;
  delimiter: string;
  skipLines: number;
  header: boolean;
  decimalMark: DecimalMark | null;
  dateOrder: DateOrder | null;
}

export interface CsvPreview {
  format: 'csv';
  table: string;
  createsTable: boolean;
  reading: CsvReading;
  columns: { name: string; type: string; numeric: boolean }[];
  /** The first rows, as they would be stored. */
  rows: { line: number; cells: (string | null)[] }[];
  /** The bad rows among them. */
  problems: FindingList;
  notes: FindingList;
}

export function readingOf({ encoding, layout: { delimiter, skipLines, header } }: CsvTable, plan: CsvPlan): CsvReading {
  return {
    encoding,
    delimiter,
    skipLines,
    header: header !== undefined,
    decimalMark: plan.decimalMark ?? null,
    dateOrder: plan.dateOrder ?? null,
  };
}

export async function previewCsv(table: CsvTable, plan: CsvPlan, name: string): Promise<CsvPreview> {
  const { columns } = plan;
  const read = rowReader(table, columns);
  const formats = columns.map(({ type }) => cellFormatter(type));
  const rows: CsvPreview['rows'] = [];
  const problems = new Findings();
  for await (const batch of table.batches()) {
    for (const record of batch.slice(0, SHOWN_ROWS - rows.length - problems.count)) {
      try {
        const cells = read(record).map((value, at) => formats[at](value ?? null)?.slice(0, SHOWN_LENGTH) ?? null);
        rows.push({ line: record.line, cells });
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        problems.add(record.line, error.message, error.column);
      }
    }
    if (rows.length + problems.count >= SHOWN_ROWS) break;
  }
  return {
    format: 'csv',
    table: name,
    createsTable: plan.definition !== undefined,
    reading: readingOf(table, plan),
    columns: columns.map((column) => ({
      name: column.name,
      type: typeName(column.type),
      numeric: isNumeric(column.type),
    })),
    rows,
    problems: problems.toPlain(),
    notes: plan.notes,
  };
}
