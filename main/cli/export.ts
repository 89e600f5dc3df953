import { type Command, Option } from 'commander';
import type { ExportFlags } from './export-run';
import { addEngineOptions, engineOptionsOf } from './options';

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description("write a database, tables or a query's result as SQL, CSV or JSON Lines")
    .argument('<directory>', 'the data directory')
    .argument('<database>', 'or one table, as database.table')
    .argument('[tables...]', 'by default all tables and views; CSV and JSON Lines hold one')
    .option('-e, --query <select>', 'write the result of this query')
    .option('-o, --output <file>', 'by default standard output')
    .addOption(
      new Option('--format <format>', "by default the output's extension, else sql").choices(['sql', 'csv', 'jsonl']),
    )
    .option('--no-create-info', 'in SQL, leave out CREATE statements')
    .option('--no-data', 'in SQL, leave out the rows')
    .option('--bom', 'start with a byte-order mark, by which Excel knows UTF-8')
    .addHelpText(
      'after',
      `
Examples:
  innoscope export ./data shop > shop.sql
  innoscope export ./data shop.orders -o orders.csv --bom
  innoscope export ./data shop -e "SELECT * FROM orders WHERE total > 100" --format=jsonl

Exit status: 0, 1 on an error, 130 if cancelled. A file given with -o appears only once it is whole.`,
    );
  addEngineOptions(command).action(
    async (directory: string, database: string, tables: string[], flags: ExportFlags) => {
      if (tables.length > 0 && flags.query !== undefined) command.error('error: give tables or --query, not both');
      await (await import('./export-run')).runExport(directory, engineOptionsOf(command), database, tables, flags);
    },
  );
}
