import { existsSync } from 'node:fs';
import type { Command } from 'commander';

/** Whether one letter added, dropped or changed, or two neighbours swapped, turns one word into the other. */
function oneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const sameFrom = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && sameFrom(2, 2);
  return swapped || sameFrom(1, 0) || sameFrom(0, 1) || sameFrom(1, 1);
}

/** A word that is no command goes to the default one as a path, which would make a data directory of a typo. */
export function refuseMistypedCommand(program: Command): void {
  const [word] = program.args;
  const names = [...program.commands.map((command) => command.name()), 'help'];
  if (!/^\w+$/.test(word ?? '') || names.includes(word) || existsSync(word)) return;
  const meant = names.find((name) => oneSlipApart(word.toLowerCase(), name));
  if (meant)
    program.error(`error: unknown command '${word}'\n(Did you mean ${meant}? For a new directory, write ./${word})`);
}
