import { isAscii, isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';

/** What the bytes of a user's file say of their encoding. Names are iconv-lite's. */
export interface EncodingVerdict {
  encoding: string;
  /** The evidence is good enough to go on without asking. */
  sure: boolean;
}

const MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export const isKnownEncoding = (name: string): boolean => iconv.encodingExists(name);

/** The encoding that the start of a file gives away by its form. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked) return marked;
  const zeros = [0, 0];
  const sample = head.subarray(0, 1024);
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 16 || Math.min(even, odd) * 4 >= Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

const share = (text: string, part: RegExp, whole: RegExp): number =>
  (text.match(part)?.length ?? 0) / (text.match(whole)?.length ?? 1);

/** Nearly all of everyday Chinese lies in GB 2312, where both bytes of a character are high. */
function looksChinese(sample: Buffer): boolean {
  const everyday = share(sample.toString('latin1'), /[\xa1-\xf7][\xa1-\xfe]/g, /[\x81-\xfe][^]/g);
  return everyday > 0.8 && !iconv.decode(sample, 'gbk').includes('\ufffd');
}

/** In Western text, accented letters stand singly or in pairs, and signs do not stand inside words. */
function looksWestern(sample: Buffer): boolean {
  const text = iconv.decode(sample, 'windows-1252');
  return !/\ufffd|\P{ASCII}{4}|[a-z][¡-³µ-¶¸-¿÷ðþ][a-z]/u.test(text);
}

/** Two code pages are common enough to be taken on good evidence. Anything else is a guess to be confirmed. */
export function codePageOf(sample: Buffer): EncodingVerdict {
  const guesses = chardet.analyse(sample).filter(({ name }) => isKnownEncoding(name) && !/^(UTF|ASCII)/.test(name));
  const confidence = (names: RegExp): number => guesses.find(({ name }) => names.test(name))?.confidence ?? 0;
  const chinese = looksChinese(sample) && confidence(/^GB/) >= confidence(/^(EUC|Big5|Shift)/);
  const western = looksWestern(sample) && confidence(/(8859-1|1252)$/) * 1.5 >= confidence(/(8859-[29]|125[04])$/);
  // A name of one or two Chinese characters would also pass for two accented pairs, but those never stand alone.
  const standsAlone = /(?<![a-z\x80-\xff])[\xb0-\xf7][\xa1-\xfe](?![a-z])/i.test(sample.toString('latin1'));
  if (chinese && (!western || standsAlone)) return { encoding: 'gbk', sure: true };
  if (western && !chinese) return { encoding: 'windows-1252', sure: true };
  return { encoding: guesses[0]?.name.toLowerCase() ?? 'windows-1252', sure: false };
}

/** Gathers evidence from a file of any size, in pieces that end between characters. */
export class EncodingSurvey {
  private static readonly SAMPLE_BYTES = 64 * 1024;
  /** The first line that is not UTF-8, and its number. */
  firstInvalid: { line: number; bytes: Buffer } | undefined;
  private lines = 0;
  private validLines = 0;
  private readonly invalid: Buffer[] = [];
  private sampled = 0;

  /** It has seen enough to judge. */
  get full(): boolean {
    return this.sampled >= EncodingSurvey.SAMPLE_BYTES;
  }

  add(piece: Buffer): void {
    if (isUtf8(piece)) {
      if (!isAscii(piece)) this.validLines++;
      for (let at = -1; (at = piece.indexOf(0x0a, at + 1)) >= 0;) this.lines++;
      return;
    }
    for (const text of piece.toString('latin1').split(/(?<=\n|\r(?!\n))/)) {
      const bytes = Buffer.from(text, 'latin1');
      if (isUtf8(bytes)) this.validLines += Number(!isAscii(bytes));
      else {
        this.firstInvalid ??= { line: this.lines + 1, bytes };
        this.sampled += bytes.length;
        this.invalid.push(bytes);
      }
      this.lines += Number(/[\r\n]$/.test(text));
    }
  }

  verdict(): EncodingVerdict {
    if (!this.firstInvalid) return { encoding: 'utf-8', sure: true };
    const verdict = codePageOf(Buffer.concat(this.invalid));
    // A few lines of a code page are UTF-8 by chance; many mean that the file mixes two encodings.
    return this.validLines * 4 >= this.invalid.length && this.validLines > 0 && verdict.encoding !== 'gbk'
      ? { ...verdict, sure: false }
      : verdict;
  }
}

/** A small file as text, in the encoding that is most probable. */
export function decodeWholeFile(bytes: Buffer): string {
  const isUnicode = isUtf8(bytes) || bytes.includes('SET NAMES utf8');
  return iconv.decode(bytes, markedEncoding(bytes) ?? (isUnicode ? 'utf-8' : codePageOf(bytes).encoding));
}
