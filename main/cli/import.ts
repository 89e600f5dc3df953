import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ImportFlags } from './import-run';
import { addEngineOptions, engineOptionsOf, wholeNumber } from './options';

function parseDelimiter(text: string): string {
  const delimiter = text === 'tab' || text === '\\t' ? '\t' : text;
  if (!/^[^"\r\n]$/.test(delimiter)) throw new InvalidArgumentError('It is one character, or "tab".');
  return delimiter;
}

export function registerImport(program: Command): void {
  const command = program
    .command('import')
    .description('run a SQL script or dump, or load a CSV or TSV file into a table')
    .argument('<directory>', 'the data directory; created if it is missing or empty')
    .argument('<file>', 'a .sql, .csv or .tsv file, which may be packed as .gz')
    .option('-D, --database <name>', 'the database to import into; created if it is missing')
    .option('--table <name>', "for CSV: the table, created if it is missing; by default the file's name")
    .option('--preview', 'show how the file would be read, and change nothing')
    .option('-f, --keep-going', 'list bad rows and failed statements, and import the rest')
    .optionsGroup('Detected, unless given:')
    .addOption(new Option('--format <format>', 'what the file is').choices(['sql', 'csv']))
    .option('--encoding <name>', 'such as utf-8, utf-16le, gbk or windows-1252')
    .option('--delimiter <character>', 'between cells; "tab" for a tab', parseDelimiter)
    .option('--skip-lines <count>', 'lines above the header', wholeNumber)
    .option('--header', 'the first line names the columns')
    .option('--no-header', 'the first line is a row')
    .addOption(new Option('--decimal-mark <mark>', 'before the fraction of a number').choices(['.', ',']))
    .addOption(
      new Option('--date-order <order>', 'of day, month and year in a date like 03/04/2025').choices([
        'dmy',
        'mdy',
        'ymd',
      ]),
    )
    .option(
      '--verbatim',
      "keep spaces around cells, the words NULL and \\N, a ' before = + - @, and rows of units or totals",
    )
    .addHelpText(
      'after',
      `
Examples:
  innoscope import ./data shop.sql.gz -D shop
  innoscope import ./data orders.csv -D shop --preview
  innoscope import ./data orders.csv -D shop --table=orders --date-order=dmy

Exit status: 0 if the file was imported (what is not supported is listed), 1 if a row or statement failed,
2 if the file is ambiguous and an option must settle it, 130 if cancelled.`,
    );
  addEngineOptions(command).action(async (directory: string, file: string, flags: ImportFlags) =>
    (await import('./import-run')).runImport(directory, engineOptionsOf(command), file, flags),
  );
}
