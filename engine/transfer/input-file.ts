import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { messageOf } from '../common/errors';
import { EncodingSurvey, isKnownEncoding, markedEncoding } from '../values/file-encoding';
import { AmbiguousFileError, ImportError, type ImportFormat, type Question } from './options';
import type { Control } from './report';

const CHUNK_BYTES = 64 * 1024;
export const LONGEST_PIECE = 64 * 1024 * 1024;
const COMMON_ENCODINGS = ['windows-1252', 'gbk', 'windows-1250', 'windows-1251', 'big5', 'shift_jis', 'euc-kr'];
const SHOWN_CHARACTERS = 60;

const OTHER_FORMATS: [RegExp, string][] = [
  [/^PK\x03\x04|^\xd0\xcf\x11\xe0/, 'is a spreadsheet or an archive. Save the sheet as CSV, or unpack the archive'], // eslint-disable-line no-control-regex
  [/^SQLite format/, 'is an SQLite database. Export its tables as CSV'],
  [/^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"/, 'is JSON. Only SQL scripts, CSV and TSV can be imported'],
];
const SQL_START =
  /^\s*(--\s|\/\*|(create|drop|alter)\s+(table|database|schema|view)\s|(insert|replace)\s+(ignore\s+)?into\s|(use|set)\s.*;)/i;

const isUtf8Name = (encoding: string): boolean => /^utf-?8$/i.test(encoding);

/** Regroups bytes so that no character of an encoding that extends ASCII is split between two pieces. */
export async function* wholeCharacters(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    let end = chunk.length;
    while (end > 0 && !(chunk[end - 1] < 0x30 || (chunk[end - 1] < 0x80 && chunk[end - 2] < 0x80))) end--;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      [held, heldBytes] = [[], 0];
    }
    held.push(chunk.subarray(end));
    if ((heldBytes += chunk.length - end) > LONGEST_PIECE) throw new ImportError('This is not a text file');
  }
  if (heldBytes > 0) yield Buffer.concat(held);
}

export async function* decoded(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** A file that is read from its start as often as needed, and never held whole. One named `.gz` is unpacked. */
export class InputFile {
  /** Without `.gz`. */
  readonly name: string;
  /** How much of the file the latest reading has passed, from 0 to 1. */
  share = 0;
  private readonly size: number;

  constructor(
    private readonly path: string,
    private readonly control: Control = {},
  ) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) throw new ImportError(stats ? `${path} is not a regular file` : `There is no file ${path}`);
    this.size = stats.size;
    this.name = basename(path).replace(/\.gz$/i, '');
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const file = createReadStream(this.path, { highWaterMark: CHUNK_BYTES });
    const stream: Readable = /\.gz$/i.test(this.path)
      ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
      : file;
    try {
      for await (const chunk of stream) {
        if (this.control.signal?.aborted) break;
        this.share = file.bytesRead / this.size;
        yield chunk as Buffer;
      }
    } catch (error) {
      throw new ImportError(`${this.name} cannot be read: ${messageOf(error)}`, { cause: error });
    }
    this.control.signal?.throwIfAborted();
  }

  async head(): Promise<Buffer> {
    for await (const chunk of this.chunks()) return chunk;
    throw new ImportError(`${this.name} is empty`);
  }

  /** By its name, or else by how it starts. */
  async format(): Promise<ImportFormat> {
    const head = await this.head();
    const other = OTHER_FORMATS.find(([start]) => start.test(head.toString('latin1', 0, 64)));
    if (other) throw new ImportError(`${this.name} ${other[1]}.`);
    const text = iconv.decode(head, markedEncoding(head) ?? 'utf-8');
    if (/\.sql$/i.test(this.name) || (!/\.[ct]sv$/i.test(this.name) && SQL_START.test(text))) return 'sql';
    if (text.split('\0').length > text.length / 500 + 2) throw new ImportError(`${this.name} is not a text file.`);
    return 'csv';
  }

  /** Reads as far as it takes to tell, which for UTF-8 is to the end. Asks where the evidence is weak. */
  async encoding(given: string | undefined): Promise<string> {
    if (given !== undefined && !isKnownEncoding(given)) throw new ImportError(`There is no encoding named ${given}`);
    const certain = given ?? markedEncoding(await this.head());
    if (certain && !isUtf8Name(certain)) return certain.toLowerCase();
    const survey = new EncodingSurvey();
    for await (const piece of wholeCharacters(this.chunks())) {
      survey.add(piece);
      this.control.onProgress?.({ phase: 'checking', share: this.share, rows: 0 });
      if (survey.full) break;
    }
    if (certain && survey.firstInvalid) throw new ImportError(`Line ${survey.firstInvalid.line} is not valid UTF-8`);
    const verdict = survey.verdict();
    if (!verdict.sure) throw new AmbiguousFileError([encodingQuestion(verdict.encoding, survey.firstInvalid!)]);
    return verdict.encoding;
  }
}

function encodingQuestion(best: string, { line, bytes }: { line: number; bytes: Buffer }): Question {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - SHOWN_CHARACTERS / 3);
  const reading = (encoding: string): string =>
    iconv.decode(bytes.subarray(start), encoding).slice(0, SHOWN_CHARACTERS).trim();
  const choices = [best, ...COMMON_ENCODINGS]
    .map((answer) => ({ answer, reading: reading(answer) }))
    .filter(
      (choice, at, all) =>
        !choice.reading.includes('\ufffd') && all.findIndex((one) => one.reading === choice.reading) === at,
    );
  return { option: 'encoding', line, column: null, text: reading('utf-8'), choices };
}
