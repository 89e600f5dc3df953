import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RowFormatName } from '../../engine/reader/row-writers';
import type { SqlServer } from '../../engine/sql/server';
import { exportRows, type ExportOptions, type Output } from '../../engine/transfer/export';
import { writeWhole } from '../host/write-whole';
import type { EngineOptions } from './options';
import { formatOf, refuseDatabaseFile } from './output-file';
import { counted, print, ProgressLine, unlessReaderLeft } from './terminal';
import { withTerminalControl } from './transfer-control';
import { withEngine } from './with-engine';

export interface ExportFlags {
  query?: string;
  output?: string;
  format?: RowFormatName;
  createInfo: boolean;
  data: boolean;
  bom?: boolean;
}

/** Takes `shop.orders` for a table of `shop`, unless a database or table has that very name. */
function resolveNames(server: SqlServer, first: string, rest: string[]): Pick<ExportOptions, 'database' | 'tables'> {
  const { catalog } = server.storage;
  const databases = catalog.databaseNames();
  const database = databases.includes(first) ? first : databases.find((name) => first.startsWith(`${name}.`));
  if (database === undefined) return { database: first, tables: rest };
  const known = new Set(catalog.entries(database).map(({ name }) => name));
  const unqualified = (name: string): string =>
    !known.has(name) && name.startsWith(`${database}.`) ? name.slice(database.length + 1) : name;
  return { database, tables: (database === first ? rest : [first, ...rest]).map(unqualified) };
}

export async function runExport(
  directory: string,
  engine: EngineOptions,
  database: string,
  tables: string[],
  flags: ExportFlags,
): Promise<void> {
  if (!existsSync(join(directory, 'ibdata1'))) throw new Error(`${directory} is not a data directory`);
  const { output, query } = flags;
  refuseDatabaseFile(output);
  const options = {
    query,
    format: formatOf(flags),
    definitions: flags.createInfo,
    rows: flags.data,
    byteOrderMark: flags.bom,
  };
  const line = new ProgressLine({ resultsGoToStdout: output === undefined });
  const rows = await withEngine(directory, engine, (server) =>
    withTerminalControl(line, (control) => {
      const chosen = { ...options, ...resolveNames(server, database, tables) };
      if (query !== undefined && chosen.tables?.length) throw new Error('Give a table or --query, not both');
      const fill = (write: Output): Promise<number> => exportRows(server, chosen, write, control);
      return output === undefined ? fill(print).catch(unlessReaderLeft) : writeWhole(output, fill);
    }),
  );
  if (line.visible && rows !== undefined) console.error(`Exported ${counted(rows, 'row')}.`);
}
