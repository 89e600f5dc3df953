import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path that the program was started with. Unpackaged, the first plain argument is the application itself. */
export function launchPath(argv: string[], unpackaged: boolean): string | undefined {
  const plain = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const given = plain.at(unpackaged ? 1 : 0);
  // Linux file managers may pass an address.
  return given && (given.startsWith('file:///') ? fileURLToPath(given) : resolve(given));
}
