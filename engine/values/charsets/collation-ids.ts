/** The collations of MySQL 5.7 as `suffix:id`, each set's default first. The Unicode runs are listed apart. */
const LISTED: Record<string, string> = {
  armscii8: 'general_ci:32 bin:64',
  ascii: 'general_ci:11 bin:65',
  big5: 'chinese_ci:1 bin:84',
  cp1250: 'general_ci:26 czech_cs:34 croatian_ci:44 bin:66 polish_ci:99',
  cp1251: 'general_ci:51 bulgarian_ci:14 ukrainian_ci:23 bin:50 general_cs:52',
  cp1256: 'general_ci:57 bin:67',
  cp1257: 'general_ci:59 lithuanian_ci:29 bin:58',
  cp850: 'general_ci:4 bin:80',
  cp852: 'general_ci:40 bin:81',
  cp866: 'general_ci:36 bin:68',
  cp932: 'japanese_ci:95 bin:96',
  dec8: 'swedish_ci:3 bin:69',
  eucjpms: 'japanese_ci:97 bin:98',
  euckr: 'korean_ci:19 bin:85',
  gb18030: 'chinese_ci:248 bin:249 unicode_520_ci:250',
  gb2312: 'chinese_ci:24 bin:86',
  gbk: 'chinese_ci:28 bin:87',
  geostd8: 'general_ci:92 bin:93',
  greek: 'general_ci:25 bin:70',
  hebrew: 'general_ci:16 bin:71',
  hp8: 'english_ci:6 bin:72',
  keybcs2: 'general_ci:37 bin:73',
  koi8r: 'general_ci:7 bin:74',
  koi8u: 'general_ci:22 bin:75',
  latin1: 'swedish_ci:8 german1_ci:5 danish_ci:15 german2_ci:31 bin:47 general_ci:48 general_cs:49 spanish_ci:94',
  latin2: 'general_ci:9 czech_cs:2 hungarian_ci:21 croatian_ci:27 bin:77',
  latin5: 'turkish_ci:30 bin:78',
  latin7: 'general_ci:41 estonian_cs:20 general_cs:42 bin:79',
  macce: 'general_ci:38 bin:43',
  macroman: 'general_ci:39 bin:53',
  sjis: 'japanese_ci:13 bin:88',
  swe7: 'swedish_ci:10 bin:82',
  tis620: 'thai_ci:18 bin:89',
  ucs2: 'general_ci:35 bin:90 general_mysql500_ci:159',
  ujis: 'japanese_ci:12 bin:91',
  utf16: 'general_ci:54 bin:55',
  utf16le: 'general_ci:56 bin:62',
  utf32: 'general_ci:60 bin:61',
  utf8: 'general_ci:33 bin:83 general_mysql500_ci:223',
  utf8mb4: 'general_ci:45 bin:46',
};

/** Each Unicode set numbers these in a row, from its own first id. */
const UNICODE_RUN = `unicode icelandic latvian romanian slovenian polish estonian spanish swedish turkish czech danish
  lithuanian slovak spanish2 roman persian esperanto hungarian sinhala german2 croatian unicode_520 vietnamese`;
const UNICODE_RUN_STARTS = { utf16: 101, ucs2: 128, utf32: 160, utf8: 192, utf8mb4: 224 };

/** MySQL 8 has an `ai_ci` and an `as_cs` collation for each of these, in two runs. `-` is an unused id. */
const MYSQL8_LANGUAGES = 'de_pb is lv ro sl pl et es sv tr cs da lt sk es_trad la - eo hu hr - vi';
const MYSQL8_LISTED = `0900_ai_ci:255 0900_as_cs:278 ja_0900_as_cs:303 ja_0900_as_cs_ks:304 0900_as_ci:305
  ru_0900_ai_ci:306 ru_0900_as_cs:307 zh_0900_as_cs:308 0900_bin:309`;
const MYSQL8_LAST_LANGUAGES = 'nb nn sr_latn bs bg gl mn_cyrl';

export interface CollationId {
  id: number;
  name: string;
  charset: string;
  isDefault: boolean;
}

const words = (list: string): string[] => list.split(/\s+/);

function entry(charset: string, suffix: string, id: number, isDefault = false): CollationId {
  return { id, name: `${charset}_${suffix}`, charset, isDefault };
}

function listed(charset: string, list: string, firstIsDefault: boolean): CollationId[] {
  return words(list).map((pair, at) => {
    const [suffix, id] = pair.split(':');
    return entry(charset, suffix, Number(id), firstIsDefault && at === 0);
  });
}

function mysql8Pair(language: string, insensitiveId: number, sensitiveId: number): CollationId[] {
  if (language === '-') return [];
  return [
    entry('utf8mb4', `${language}_0900_ai_ci`, insensitiveId),
    entry('utf8mb4', `${language}_0900_as_cs`, sensitiveId),
  ];
}

export const COLLATION_IDS: readonly CollationId[] = [
  { id: 63, name: 'binary', charset: 'binary', isDefault: true },
  ...Object.entries(LISTED).flatMap(([charset, list]) => listed(charset, list, true)),
  ...Object.entries(UNICODE_RUN_STARTS).flatMap(([charset, first]) =>
    words(UNICODE_RUN).map((language, at) => entry(charset, `${language}_ci`, first + at)),
  ),
  entry('utf8', 'tolower_ci', 76),
  ...listed('utf8mb4', MYSQL8_LISTED, false),
  ...words(MYSQL8_LANGUAGES).flatMap((language, at) => mysql8Pair(language, 256 + at, 279 + at)),
  ...words(MYSQL8_LAST_LANGUAGES).flatMap((language, at) => mysql8Pair(language, 310 + 2 * at, 311 + 2 * at)),
];

const MARIADB_UNICODE_SETS = ['utf8', 'utf8mb4', 'ucs2', 'utf16', 'utf32'];
const MARIADB_NO_PAD = 1024;

/** MariaDB numbers its own collations in blocks, from which the character set follows. */
export function mariadbCharsetOf(id: number): string | undefined {
  if (id >= 2048) return MARIADB_UNICODE_SETS[(id - 2048) >> 8];
  if (id >= MARIADB_NO_PAD) return COLLATION_IDS.find((known) => known.id === id - MARIADB_NO_PAD)?.charset;
  if (id >= 736 && id < 768) return 'utf32';
  return id >= 576 && id < 704 ? MARIADB_UNICODE_SETS[(id - 576) >> 5] : undefined;
}
