import { type Command, Option } from 'commander';
import type { RowFormatName } from '../../engine/reader/row-writers';
import type { DumpFlags } from './dump-run';
import { wholeNumber } from './options';

export function registerDump(program: Command): void {
  const formats: RowFormatName[] = ['sql', 'csv', 'jsonl'];
  program
    .command('dump')
    .description('write the rows of a tablespace file of MySQL 5.0 to 9 or MariaDB, with no server')
    .argument('<file>', 'an .ibd file, or ibdata1; it is only read')
    .option('--ddl <file>', "the table's CREATE TABLE statement, .frm file or ibd2sdi output, if none lies with it")
    .option('-o, --output <file>', 'by default standard output')
    .addOption(new Option('--format <format>', "by default the output's extension, else sql").choices(formats))
    .option('--deleted', 'write the deleted rows that can still be found, each marked, in place of the live ones')
    .option('--force', 'also salvage rows from pages with a wrong checksum, marked; accept a doubtful definition')
    .option('--table <name>', 'which table, where the file or the definition has several')
    .option('--index-id <id>', "the clustered index's id, for a table that no dictionary lists any more", wholeNumber)
    .option('--no-create-info', 'in SQL, leave out CREATE TABLE')
    .option('--no-data', 'leave out the rows')
    .addHelpText(
      'after',
      `
Examples:
  innoscope dump shop/orders.ibd > orders.sql
  innoscope dump orders.ibd --ddl=orders.sql --deleted -o deleted.csv
  innoscope dump ibdata1 --table=shop.orders

Exit status: 0 for a complete dump, 1 if there is none, 2 if damage was met and it may be partial, 130 if
cancelled. A file given with -o appears only once the dump has ended.`,
    )
    .action(async (path: string, flags: DumpFlags) => (await import('./dump-run')).runDump(path, flags));
}
