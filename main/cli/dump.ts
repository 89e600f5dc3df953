import { type Command, InvalidArgumentError, Option } from 'commander';
import type { RowFormatName } from '../../engine/reader/row-writers';
import { printable } from './printable';

interface DumpFlags {
  ddl?: string;
  format: RowFormatName;
  deleted?: boolean;
  force?: boolean;
  table?: string;
  indexId?: number;
  createInfo: boolean;
  data: boolean;
}

const PARTIAL = 2;
const PROGRESS_INTERVAL = 200;

function parseId(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('An index id is a whole number.');
  return Number(text);
}

/** False once the reader has gone, as `head` does. */
function print(text: Buffer): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (error && (error as NodeJS.ErrnoException).code !== 'EPIPE') reject(error);
      else resolve(!error);
    });
  });
}

async function runDump(path: string, flags: DumpFlags): Promise<void> {
  const [{ Dump }, { readSmallFile }] = await Promise.all([
    import('../../engine/reader/dump'),
    import('../../engine/reader/file-source'),
  ]);
  const showsProgress = process.stderr.isTTY && !process.stdout.isTTY;
  const say = (line: string): void => console.error(`${showsProgress ? '\r\x1b[K' : ''}${printable(line)}`);
  const dump = Dump.open(path, {
    ...flags,
    ddl: flags.ddl === undefined ? undefined : readSmallFile(flags.ddl),
    onProblem: ({ pageNo, message }) => say(pageNo === null ? message : `Page ${pageNo}: ${message}`),
  });
  for (const note of dump.notes) say(note);

  let shownAt = Date.now();
  for (const text of dump.text({ format: flags.format, definition: flags.createInfo, rows: flags.data })) {
    if (text.length > 0 && !(await print(text))) break;
    if (!showsProgress || Date.now() < shownAt + PROGRESS_INTERVAL) continue;
    shownAt = Date.now();
    process.stderr.write(`\r${Math.floor(100 * dump.progress)}%, ${dump.rowCount.toLocaleString('en')} rows`);
  }
  dump.close();
  const rows = `${dump.rowCount.toLocaleString('en')} ${dump.rowCount === 1 ? 'row' : 'rows'}`;
  if (dump.problemCount > 0) {
    say(`The dump may be partial: ${rows} salvaged around the damage listed above.`);
    process.exitCode = PARTIAL;
  } else if (showsProgress) say(rows);
}

export function registerDump(program: Command): void {
  const formats: RowFormatName[] = ['sql', 'csv', 'jsonl'];
  program
    .command('dump')
    .description('write the rows of a tablespace file of MySQL 5.0 to 9 or MariaDB, with no server')
    .argument('<file>', 'an .ibd file, or ibdata1; it is only read')
    .option('--ddl <file>', "the table's CREATE TABLE statement, .frm file or ibd2sdi output, if none lies with it")
    .addOption(new Option('--format <format>', 'how to write the rows').choices(formats).default('sql'))
    .option('--deleted', 'write the deleted rows that can still be found, each marked, in place of the live ones')
    .option('--force', 'also salvage rows from pages with a wrong checksum, marked; accept a doubtful definition')
    .option('--table <name>', 'which table, where the file or the definition has several')
    .option('--index-id <id>', "the clustered index's id, for a table that no dictionary lists any more", parseId)
    .option('--no-create-info', 'in SQL, leave out CREATE TABLE')
    .option('--no-data', 'leave out the rows')
    .addHelpText(
      'after',
      `
Examples:
  innoscope dump shop/orders.ibd > orders.sql
  innoscope dump orders.ibd --ddl=orders.sql --format=csv --deleted
  innoscope dump ibdata1 --table=shop.orders

Exit status: 0 for a complete dump, 1 if there is none, ${PARTIAL} if damage was met and it may be partial.`,
    )
    .action(runDump);
}
