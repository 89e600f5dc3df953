import { pageNoOf } from '../../../../engine/format/fil-page';
import type { TableDescription } from '../../../../engine/reader/definition/description';
import type { Dump } from '../../../../engine/reader/dump';
import { cellFormatter } from '../../../../engine/reader/row-writers';
import type { RowMark } from '../../../../engine/reader/rows/live-rows';
import { versionText } from '../../../../engine/reader/tablespace-traits';
import { isNumeric } from '../../../../engine/values/column-type';
import { typeName } from '../../../../engine/values/type-name';

export const PAGE_ROWS = 500;
/** Characters of a value that the preview carries. A saved dump has all of it. */
const CELL_LENGTH = 400;

export interface PreviewRow {
  cells: (string | null)[];
  mark: RowMark | null;
  page: number;
  record: number;
}

export interface DefinitionView {
  name: string;
  space: number;
  source: TableDescription['source'];
  /** Of the server that wrote the file. */
  version: string;
  columns: { name: string; type: string; numeric: boolean }[];
  createTable: string;
  notes: string[];
}

export function definitionView({ file, table, columns, createTable, notes }: Dump): DefinitionView {
  const { name, source, serverVersion } = table.description;
  const vendor = file.traits.vendor ?? ((serverVersion ?? 0) >= 100000 ? 'MariaDB' : 'MySQL');
  return {
    name,
    space: file.traits.spaceId,
    source,
    version: serverVersion ? `${vendor} ${versionText(serverVersion)}` : file.traits.version,
    columns: columns.map(({ name, type }) => ({ name, type: typeName(type), numeric: isNumeric(type) })),
    createTable,
    notes,
  };
}

/** A slice would keep the whole value alive, so the start is copied. */
function shortened(text: string | null): string | null {
  return text !== null && text.length > CELL_LENGTH ? `${Buffer.from(text.slice(0, CELL_LENGTH))}…` : text;
}

/** The rows from `offset` on, leaf by leaf. */
export function* previewRows(dump: Dump, offset: number): Generator<PreviewRow[]> {
  const formats = dump.columns.map(({ type }) => cellFormatter(type));
  for (const batch of dump.batches()) {
    const { leaf, origins, mark } = batch;
    const passed = Math.max(0, offset - (dump.rowCount - origins.length));
    yield origins.slice(passed).map((record) => ({
      cells: dump.valuesAt(batch, record).map((value, at) => shortened(formats[at](value))),
      mark: mark ?? null,
      page: pageNoOf(leaf),
      record,
    }));
  }
}
