import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path in the installed package. This code is bundled into `out/main`, two levels below the package's root. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** Where the workbench keeps its preferences, the sample and the directories that it creates. */
export function homeDirectory(): string {
  return resolve(process.env.INNOSCOPE_HOME || join(homedir(), '.innoscope'));
}
