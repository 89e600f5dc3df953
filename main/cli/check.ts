import type { Command } from 'commander';

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('verify the checksums, lists and B+trees of a directory or a file, which is only read')
    .argument('<path>', 'a data directory, or a tablespace file of any version')
    .option('--json', 'one JSON document in place of tables')
    .addHelpText(
      'after',
      '\nIt exits with 0 if all is sound, and with 2 if anything is damaged.\n\nExample:\n  innoscope check ./data',
    )
    .action(async (path: string, flags: { json?: boolean }) =>
      (await import('./inspection/run-check')).runCheck(path, flags.json ?? false),
    );
}
