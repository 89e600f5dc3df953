import { Command } from 'commander';
import { description, version } from '../../package.json';
import { registerCheck } from './check';
import { registerDump } from './dump';
import { registerExport } from './export';
import { registerImport } from './import';
import { registerInspect } from './inspect';
import { refuseMistypedCommand } from './mistyped-command';
import { registerOpen } from './open';
import { ExitCode } from './options';
import { registerPlay } from './play';
import { registerServe } from './serve';
import { registerSql } from './sql';

/** Each command loads its own code when it runs, so that none pays for the others. */
const COMMANDS = [
  registerOpen,
  registerServe,
  registerSql,
  registerPlay,
  registerInspect,
  registerCheck,
  registerDump,
  registerImport,
  registerExport,
];

export function createProgram(): Command {
  const program = new Command('innoscope')
    .description(description)
    .version(version)
    .showHelpAfterError('(add --help for usage and an example)')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.Usage))
    .hook('preSubcommand', refuseMistypedCommand)
    .addHelpText('after', '\nExamples:\n  innoscope\n  innoscope serve ./data --port=3307\n  innoscope help sql');
  for (const register of COMMANDS) register(program);
  return program;
}
