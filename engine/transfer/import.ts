import type { SqlServer } from '../sql/server';
import { TransferConnection } from './connection';
import { CsvTable } from './csv/csv-table';
import { importCsv } from './csv/import-csv';
import { type CsvPlan, planCsv, usableName } from './csv/plan';
import { type CsvPreview, type CsvReading, previewCsv, readingOf } from './csv/preview';
import { InputFile } from './input-file';
import { ImportError, type ImportOptions } from './options';
import type { Control, ImportReport } from './report';
import { importScript, openScript } from './script/import-script';

/** A preview judges types by so many rows. The import itself reads them all. */
const PREVIEW_ROWS = 10_000;
const PREVIEW_LENGTH = 4000;

export interface ScriptPreview {
  format: 'sql';
  encoding: string;
  /** How the script starts. */
  text: string;
}

async function prepareCsv(
  server: SqlServer,
  file: InputFile,
  options: ImportOptions,
  control: Control,
  mostRows?: number,
): Promise<{ table: CsvTable; plan: CsvPlan; name: string }> {
  const { catalog } = server.storage;
  const { database } = options;
  const name = options.table ?? usableName(file.name.replace(/\.\w*$/, ''));
  const schema =
    database !== undefined && catalog.database(database) ? catalog.schemaOf({ database, name }) : undefined;
  const table = await CsvTable.open(file, options, schema?.columns.map((column) => column.name) ?? []);
  return { table, plan: await planCsv(table, schema, options, control, mostRows), name };
}

/** What an import would do. It changes nothing, and throws `AmbiguousFileError` where the import would. */
export async function previewImport(
  server: SqlServer,
  path: string,
  options: ImportOptions,
  control: Control = {},
): Promise<CsvPreview | ScriptPreview> {
  const file = new InputFile(path, control);
  if ((options.format ?? (await file.format())) === 'csv') {
    const { table, plan, name } = await prepareCsv(server, file, options, control, PREVIEW_ROWS);
    return previewCsv(table, plan, name);
  }
  const source = await openScript(file, options.encoding);
  let text = '';
  for await (const piece of source.text()) if ((text += piece).length >= PREVIEW_LENGTH) break;
  return { format: 'sql', encoding: source.encoding, text: text.slice(0, PREVIEW_LENGTH) };
}

/** Runs a SQL script, or loads a CSV or TSV file into a table. Memory does not grow with the file. */
export async function importFile(
  server: SqlServer,
  path: string,
  options: ImportOptions,
  control: Control = {},
): Promise<ImportReport & { reading: CsvReading | null; table: string | null }> {
  const file = new InputFile(path, control);
  const format = options.format ?? (await file.format());
  const connection = new TransferConnection(server, control);
  try {
    if (format === 'sql')
      return { ...(await importScript(connection, file, options, control)), reading: null, table: null };
    if (options.database === undefined) throw new ImportError('A CSV file needs a database to go into');
    const { table, plan, name } = await prepareCsv(server, file, options, control);
    await connection.enterDatabase(options.database);
    const report = await importCsv(connection, table, plan, { name, keepGoing: options.keepGoing === true }, control);
    return { ...report, reading: readingOf(table, plan), table: name };
  } finally {
    await connection.close();
  }
}
