import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RowFormatName } from '../../engine/reader/row-writers';
import { exportRows, type Output } from '../../engine/transfer/export';
import { writeWhole } from '../host/write-whole';
import type { EngineOptions } from './options';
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

export async function runExport(
  directory: string,
  engine: EngineOptions,
  database: string,
  tables: string[],
  flags: ExportFlags,
): Promise<void> {
  if (!existsSync(join(directory, 'ibdata1'))) throw new Error(`${directory} is not a data directory`);
  const { output, query } = flags;
  const format =
    flags.format ?? (/\.(csv|jsonl)$/i.exec(output ?? '')?.[1].toLowerCase() as RowFormatName | undefined) ?? 'sql';
  const options = {
    database,
    tables,
    query,
    format,
    definitions: flags.createInfo,
    rows: flags.data,
    byteOrderMark: flags.bom,
  };
  const line = new ProgressLine({ resultsGoToStdout: output === undefined });
  const rows = await withEngine(directory, engine, (server) =>
    withTerminalControl(line, (control) => {
      const fill = (write: Output): Promise<number> => exportRows(server, options, write, control);
      return output === undefined ? fill(print).catch(unlessReaderLeft) : writeWhole(output, fill);
    }),
  );
  if (line.visible && rows !== undefined) console.error(`Exported ${counted(rows, 'row')}.`);
}
