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

export async function runDump(path: string, flags: DumpFlags): Promise<void> {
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
  await writeRows(dump, flags, line).catch(unlessReaderLeft);
  dump.close();
  const rows = counted(dump.rowCount, 'row');
  if (dump.problemCount > 0) {
    say(`The dump may be partial: ${rows} salvaged around the damage listed above.`);
    process.exitCode = ExitCode.Found;
  } else if (line.visible) say(rows);
}
