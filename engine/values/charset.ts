import {
  BINARY,
  type Coding,
  doubleByteWidthAt,
  libraryCoding,
  measuredCoding,
  UTF8MB3,
  UTF8MB4,
} from './charsets/codings';

export interface Charset extends Coding {
  readonly name: string;
  readonly description: string;
  readonly minBytes: number;
  readonly maxBytes: number;
  /** Gives back the bytes that `decodeExact` read, even those of a character that the set lacks. */
  encodeExact(text: string): Buffer;
}

const SINGLE_BYTE_SETS: Record<string, string> = {
  armscii8: 'ARMSCII-8 Armenian',
  ascii: 'US ASCII',
  cp1250: 'Windows Central European',
  cp1251: 'Windows Cyrillic',
  cp1256: 'Windows Arabic',
  cp1257: 'Windows Baltic',
  cp850: 'DOS West European',
  cp852: 'DOS Central European',
  cp866: 'DOS Russian',
  dec8: 'DEC West European',
  geostd8: 'GEOSTD8 Georgian',
  greek: 'ISO 8859-7 Greek',
  hebrew: 'ISO 8859-8 Hebrew',
  hp8: 'HP West European',
  keybcs2: 'DOS Kamenicky Czech-Slovak',
  koi8r: 'KOI8-R Relcom Russian',
  koi8u: 'KOI8-U Ukrainian',
  latin1: 'cp1252 West European',
  latin2: 'ISO 8859-2 Central European',
  latin5: 'ISO 8859-9 Turkish',
  latin7: 'ISO 8859-13 Baltic',
  macce: 'Mac Central European',
  macroman: 'Mac West European',
  swe7: '7bit Swedish',
  tis620: 'TIS620 Thai',
};

const shiftJisWidth: Coding['widthAt'] = (bytes, at) =>
  bytes[at] > 0x80 && (bytes[at] < 0xa0 || bytes[at] >= 0xe0) ? 2 : 1;
const eucJpWidth: Coding['widthAt'] = (bytes, at) => (bytes[at] === 0x8f ? 3 : doubleByteWidthAt(bytes, at));
const gb18030Width: Coding['widthAt'] = (bytes, at) => (bytes[at] <= 0x80 ? 1 : bytes[at + 1] <= 0x39 ? 4 : 2);

function utf16Width(highByte: number): Coding['widthAt'] {
  return (bytes, at) => ((bytes[at + highByte] & 0xfc) === 0xd8 ? 4 : 2);
}

function define(name: string, description: string, minBytes: number, maxBytes: number, coding: Coding): Charset {
  const encodeExact = coding === UTF8MB3 ? UTF8MB4.encode : coding.encode;
  return { name, description, minBytes, maxBytes, encodeExact, ...coding };
}

const CHARSETS: readonly Charset[] = [
  define('utf8mb4', 'UTF-8 Unicode', 1, 4, UTF8MB4),
  define('utf8', 'UTF-8 Unicode', 1, 3, UTF8MB3),
  define('binary', 'Binary pseudo charset', 1, 1, BINARY),
  define('gbk', 'GBK Simplified Chinese', 1, 2, measuredCoding('gbk', 2)),
  ...Object.entries(SINGLE_BYTE_SETS).map(([name, description]) =>
    define(name, description, 1, 1, measuredCoding(name, 1)),
  ),
  define('big5', 'Big5 Traditional Chinese', 1, 2, libraryCoding('cp950', doubleByteWidthAt)),
  define('cp932', 'SJIS for Windows Japanese', 1, 2, libraryCoding('cp932', shiftJisWidth)),
  define('sjis', 'Shift-JIS Japanese', 1, 2, libraryCoding('shiftjis', shiftJisWidth)),
  define('eucjpms', 'UJIS for Windows Japanese', 1, 3, libraryCoding('eucjp', eucJpWidth)),
  define('ujis', 'EUC-JP Japanese', 1, 3, libraryCoding('eucjp', eucJpWidth)),
  define('euckr', 'EUC-KR Korean', 1, 2, libraryCoding('cp949', doubleByteWidthAt)),
  define('gb2312', 'GB2312 Simplified Chinese', 1, 2, libraryCoding('gb2312', doubleByteWidthAt)),
  define('gb18030', 'China National Standard GB18030', 1, 4, libraryCoding('gb18030', gb18030Width)),
  define(
    'ucs2',
    'UCS-2 Unicode',
    2,
    2,
    libraryCoding('utf16be', () => 2),
  ),
  define('utf16', 'UTF-16 Unicode', 2, 4, libraryCoding('utf16be', utf16Width(0))),
  define('utf16le', 'UTF-16LE Unicode', 2, 4, libraryCoding('utf16le', utf16Width(1))),
  define(
    'utf32',
    'UTF-32 Unicode',
    4,
    4,
    libraryCoding('utf32be', () => 4),
  ),
];

const BY_NAME = new Map(CHARSETS.map((charset) => [charset.name, charset]));

export function charsetByName(name: string): Charset | undefined {
  return BY_NAME.get(name.toLowerCase().replace(/^utf8mb3$/, 'utf8'));
}

export function decodeAll(charset: Charset, bytes: Buffer): string {
  return charset.decodeExact(bytes, 0, bytes.length);
}

/** The length of the longest start of some longer text that ends between characters and fits in `limit` bytes. */
export function wholeCharactersWithin(charset: Charset, bytes: Buffer, limit: number): number {
  let end = 0;
  while (end + charset.widthAt(bytes, end) <= limit) end += charset.widthAt(bytes, end);
  return end;
}
