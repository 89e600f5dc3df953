/**
 * MySQL's encoding of database and table names as file names. Only ASCII letters, digits and `_` stay as they are,
 * so no name can hold a separator or a dot, and none leaves the data directory.
 *
 * | Character                                  | Written as                      |
 * | ------------------------------------------ | ------------------------------- |
 * | A Latin, Greek, Cyrillic or Armenian letter | `@` and two characters: é → @0p |
 * | Any other                                  | `@` and four hex digits         |
 * | A name that Windows reserves for a device  | followed by `@@@`               |
 *
 * file-name-letters.json was read off the directories that MySQL 5.7 creates. Each key is a code's first character;
 * its text alternates second characters and the letters they stand for.
 */
import letterRows from './file-name-letters.json';

const DEVICE_NAME = /^(con|prn|aux|nul|com[1-9]|lpt[1-9])$/i;
const DEVICE_SUFFIX = '@@@';

const codeOfLetter = new Map<string, string>();
const letterOfCode = new Map<string, string>();
for (const [first, row] of Object.entries(letterRows)) {
  for (let at = 0; at < row.length; at += 2) {
    codeOfLetter.set(row[at + 1], first + row[at]);
    letterOfCode.set(first + row[at], row[at + 1]);
  }
}

export function encodeFileName(name: string): string {
  if (DEVICE_NAME.test(name)) return name + DEVICE_SUFFIX;
  return name.replace(
    /\W/g,
    (char) => `@${codeOfLetter.get(char) ?? char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text that is not in the encoding, such as `#sql-1`, comes back unchanged. */
export function decodeFileName(fileName: string): string {
  return fileName
    .replace(/@@@$/, '')
    .replace(/@(?:([0-9a-f]{4})|(..))/g, (whole, hex: string | undefined, code: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : (letterOfCode.get(code) ?? whole),
    );
}

/** Whether a file's name is the encoding of some SQL name. */
export function isEncodedName(fileName: string): boolean {
  return fileName !== '' && encodeFileName(decodeFileName(fileName)) === fileName;
}

export interface QualifiedName {
  database: string;
  name: string;
}

/** `db/table`: the table's name in InnoDB's dictionary, and its files' path without the extension. */
export function storedNameOf({ database, name }: QualifiedName): string {
  return `${encodeFileName(database)}/${encodeFileName(name)}`;
}

export function qualifiedNameOf(storedName: string): QualifiedName {
  const slash = storedName.indexOf('/');
  return {
    database: decodeFileName(storedName.slice(0, Math.max(slash, 0))),
    name: decodeFileName(storedName.slice(slash + 1)),
  };
}
