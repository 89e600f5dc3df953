import type { Command } from 'commander';

export interface CheckFlags {
  ddl?: string;
  json?: boolean;
}

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('verify the checksums, lists and B+trees of a directory or a file, which is only read')
    .argument('<path>', 'a data directory, or a tablespace file of any version')
    .option('--ddl <file>', "the table's CREATE TABLE statement, .frm file or ibd2sdi output, if none lies with it")
    .option('--json', 'one JSON document in place of tables')
    .addHelpText(
      'after',
      '\nExample:\n  innoscope check ./data\n\nExit status: 0 if all is sound, 1 if nothing can be read, 2 if anything is damaged.',
    )
    .action(async (path: string, flags: CheckFlags) => (await import('./inspection/run-check')).runCheck(path, flags));
}
