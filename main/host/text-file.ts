import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { EncodingSurvey, markedEncoding } from '../../engine/values/file-encoding';

const LARGEST_FILE = 16 * 1024 * 1024;

/** A small file as an editor saved it. A code page that cannot be told is refused, with the first line that shows it. */
export function readTextFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error('there is no such file');
  if (stats.isDirectory()) throw new Error('this is a directory');
  if (stats.size > LARGEST_FILE) throw new Error('the file is larger than 16 MiB');
  const bytes = readFileSync(path);
  const marked = markedEncoding(bytes);
  if (marked) return iconv.decode(bytes, marked);
  const survey = new EncodingSurvey();
  survey.add(bytes);
  const { encoding, sure } = survey.verdict();
  if (!sure) throw new Error(`line ${survey.firstInvalid!.line} is not UTF-8: save the file as UTF-8`);
  return iconv.decode(bytes, encoding);
}
