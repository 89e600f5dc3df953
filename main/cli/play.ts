import { type Command, Option } from 'commander';
import type { PlayOptions } from './play-files';

export function registerPlay(program: Command): void {
  program
    .command('play')
    .description('play a scenario of several connections on a scratch engine in memory')
    .argument('<file...>', 'scenario files; see docs/scenarios.md')
    .option('--check', 'print only where the results differ from those recorded in the file')
    .addOption(new Option('--update', 'write the results into the file').conflicts('check'))
    .option('--language <tag>', 'the language of the explanations, such as zh', 'en')
    .addHelpText(
      'after',
      `
Examples:
  innoscope play deadlock.sql
  innoscope play --check lessons/*.sql

Exit status: 0 if all was played, 1 if a file could not be, 2 if --check found a difference.`,
    )
    .action(async (files: string[], options: PlayOptions) => (await import('./play-files')).playFiles(files, options));
}
