import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';

const LARGEST_FILE = 16 * 1024 * 1024;

/** A small file in UTF-8 or UTF-16. A legacy code page cannot be told for sure, so it is refused with its line. */
export function readTextFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error('there is no such file');
  if (stats.isDirectory()) throw new Error('this is a directory');
  if (stats.size > LARGEST_FILE) throw new Error('the file is larger than 16 MiB');
  const bytes = readFileSync(path);
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le', { fatal: true }).decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be', { fatal: true }).decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const line =
    bytes
      .toString('latin1')
      .split('\n')
      .findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  throw new Error(`line ${line} is not UTF-8: save the file as UTF-8 or UTF-16`);
}
