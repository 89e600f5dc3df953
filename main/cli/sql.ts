import { type Command, Option } from 'commander';
import { addEngineOptions, engineOptionsOf } from './options';
import type { SqlOptions } from './sql-shell';

export function registerSql(program: Command): void {
  const command = program
    .command('sql')
    .description('run statements on a data directory, with no server; on a terminal, give a prompt')
    .argument('<directory>', 'the data directory; created if it is missing or empty')
    .argument('[file]', 'a script; by default standard input')
    .option('-e, --execute <sql>', 'run these statements')
    .option('-D, --database <name>', 'the database to start in')
    .addOption(
      new Option('--format <format>', 'by default table on a terminal, else tsv').choices([
        'table',
        'tsv',
        'vertical',
        'csv',
        'jsonl',
      ]),
    )
    .option('-f, --force', 'go on after an error')
    .option('--local-infile', 'let LOAD DATA LOCAL read your files')
    .addHelpText(
      'after',
      `
Examples:
  innoscope sql ./data -e "CREATE DATABASE shop; SHOW DATABASES"
  innoscope sql ./data -D shop schema.sql

Exit status: 0, 1 if a statement failed, 130 if cancelled. A transaction left open is rolled back.`,
    );
  addEngineOptions(command).action(async (directory: string, file: string | undefined, options: SqlOptions) => {
    if (file !== undefined && options.execute !== undefined) command.error('error: give a file or --execute, not both');
    await (await import('./sql-shell')).runSql(directory, engineOptionsOf(command), file, options);
  });
}
