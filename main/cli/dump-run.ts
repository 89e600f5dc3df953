import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Staleness, stalenessOf } from '../../engine/inspect/sources/staleness';
import { Dump } from '../../engine/reader/dump';
import { readSmallFile } from '../../engine/reader/file-source';
import type { RowFormatName } from '../../engine/reader/row-writers';
import { writeWhole } from '../host/write-whole';
import { ExitCode } from './options';
import { formatOf, refuseDatabaseFile } from './output-file';
import { counted, percent, print, printable, ProgressLine, unlessReaderLeft } from './terminal';
import { withTerminalControl } from './transfer-control';

export interface DumpFlags {
  ddl?: string;
  output?: string;
  format?: RowFormatName;
  deleted?: boolean;
  force?: boolean;
  table?: string;
  indexId?: number;
  createInfo: boolean;
  data: boolean;
}

const STALENESS: Record<Staleness, string> = {
  'in-use': 'Its server is running, so this file may lack committed changes and hold uncommitted ones.',
  'needs-recovery': 'Its server was not shut down, so this file may lack committed changes and hold uncommitted ones.',
  'open-transaction': 'Its server stopped with a transaction open, so this file may hold uncommitted changes.',
};

function writeRows(dump: Dump, flags: DumpFlags, line: ProgressLine): Promise<void> {
  const fill = async (write: (text: Buffer) => Promise<void>, signal?: AbortSignal): Promise<void> => {
    for (const text of dump.text({ format: formatOf(flags), definition: flags.createInfo, rows: flags.data })) {
      await (text.length > 0 ? write(text) : nextTurn());
      signal?.throwIfAborted();
      line.show(() => `${percent(dump.progress)}, ${counted(dump.rowCount, 'row')}`);
    }
  };
  const { output } = flags;
  if (output === undefined) return fill(print).catch(unlessReaderLeft);
  return withTerminalControl(line, ({ signal }) => writeWhole(output, (write) => fill(write, signal)));
}

export async function runDump(path: string, flags: DumpFlags): Promise<void> {
  const { ddl, output } = flags;
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${path} is a directory. Name a table's .ibd file in it, or use export for a whole database.`);
  if (output !== undefined && [path, ddl].some((input) => input !== undefined && resolve(input) === resolve(output)))
    throw new Error(`The dump is read from ${output}. Give -o another name.`);
  refuseDatabaseFile(output);
  const line = new ProgressLine({ resultsGoToStdout: output === undefined });
  const say = (text: string): void => {
    line.erase();
    console.error(printable(text));
  };
  const dump = Dump.open(path, {
    ...flags,
    ddl: ddl === undefined ? undefined : readSmallFile(ddl),
    onProblem: ({ pageNo, message }) => say(pageNo === null ? message : `Page ${pageNo}: ${message}`),
  });
  for (const note of dump.notes) say(note);
  const staleness = stalenessOf(path);
  if (staleness) say(STALENESS[staleness]);
  await writeRows(dump, flags, line).finally(() => dump.close());
  const rows = counted(dump.rowCount, 'row');
  if (dump.problemCount > 0) {
    say(`The dump may be partial: ${rows} salvaged around the damage listed above.`);
    process.exitCode = ExitCode.Found;
  } else if (line.visible) say(rows);
}
