import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Dump } from '../../engine/reader/dump';
import { readSmallFile } from '../../engine/reader/file-source';
import type { RowFormatName } from '../../engine/reader/row-writers';
import { ExitCode } from './options';
import { counted, percent, print, printable, ProgressLine, unlessReaderLeft } from './terminal';

export interface DumpFlags {
  ddl?: string;
  format: RowFormatName;
  deleted?: boolean;
  force?: boolean;
  table?: string;
  indexId?: number;
  createInfo: boolean;
  data: boolean;
}

async function writeRows(dump: Dump, { format, createInfo, data }: DumpFlags, line: ProgressLine): Promise<void> {
  for (const text of dump.text({ format, definition: createInfo, rows: data })) {
    if (text.length > 0) await print(text);
    line.show(() => `${percent(dump.progress)}, ${counted(dump.rowCount, 'row')}`);
  }
}

/** Whether the file lies in a data directory whose redo log holds changes past its checkpoint. */
async function lagsBehindLog(path: string): Promise<boolean> {
  // MySQL keeps this beside a table while FLUSH TABLES … FOR EXPORT holds its file complete.
  if (existsSync(path.replace(/(\.ibd|\.frm)?$/, '.cfg'))) return false;
  const log = ['.', '..'].map((up) => join(dirname(path), up, 'ib_logfile0')).find((file) => existsSync(file));
  if (log === undefined) return false;
  const { needsRecovery } = await import('../../engine/inspect/check');
  const { withFiles } = await import('./inspection/open-files');
  try {
    return withFiles(log, needsRecovery);
  } catch {
    // A ruined log must not stand in the way of salvaging rows.
    return false;
  }
}

export async function runDump(path: string, flags: DumpFlags): Promise<void> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${path} is a directory. Name a table's .ibd file in it, or use export for a whole database.`);
  const line = new ProgressLine({ resultsGoToStdout: true });
  const say = (text: string): void => {
    line.erase();
    console.error(printable(text));
  };
  const dump = Dump.open(path, {
    ...flags,
    ddl: flags.ddl === undefined ? undefined : readSmallFile(flags.ddl),
    onProblem: ({ pageNo, message }) => say(pageNo === null ? message : `Page ${pageNo}: ${message}`),
  });
  for (const note of dump.notes) say(note);
  if (await lagsBehindLog(path))
    say(
      'Its server is running or was not shut down, so this file may lack committed changes and hold uncommitted ones.',
    );
  await writeRows(dump, flags, line).catch(unlessReaderLeft);
  dump.close();
  const rows = counted(dump.rowCount, 'row');
  if (dump.problemCount > 0) {
    say(`The dump may be partial: ${rows} salvaged around the damage listed above.`);
    process.exitCode = ExitCode.Found;
  } else if (line.visible) say(rows);
}
