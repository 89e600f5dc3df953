import { notSupported } from '../common/errors';
import { type Charset, charsetByName } from './charset';
import { COLLATION_IDS, mariadbCharsetOf } from './charsets/collation-ids';
import { hasTable } from './charsets/tables';

/**
 * How a collation weighs characters: by their codes, by one measured weight for each code, by one for each code
 * point (the `general_ci` of Unicode), or by a run of weights from one of two versions of the Unicode algorithm.
 */
export type Weighing = 'code' | 'code-table' | 'general' | 'unicode' | 'unicode_520';

export interface Collation {
  readonly id: number;
  readonly name: string;
  readonly charset: Charset;
  readonly isDefault: boolean;
  /** We order it exactly as MySQL does, so tables may use it. The text of any other can still be read. */
  readonly supported: boolean;
  readonly weighing: Weighing | undefined;
}

const UTF8_WEIGHINGS: Record<string, Weighing> = {
  bin: 'code',
  general_ci: 'general',
  unicode_ci: 'unicode',
  unicode_520_ci: 'unicode_520',
};

function weighingOf(name: string, charset: string): Weighing | undefined {
  const suffix = name.slice(charset.length + 1);
  if (charset.startsWith('utf8')) return UTF8_WEIGHINGS[suffix];
  if (name === 'binary' || (suffix === 'bin' && hasTable(charset))) return 'code';
  return hasTable(name) ? 'code-table' : undefined;
}

function define(id: number, name: string, charsetName: string, isDefault: boolean): Collation {
  const weighing = weighingOf(name, charsetName);
  return { id, name, charset: charsetByName(charsetName)!, isDefault, supported: weighing !== undefined, weighing };
}

const KNOWN = COLLATION_IDS.map(({ id, name, charset, isDefault }) => define(id, name, charset, isDefault));
const BY_ID = new Map(KNOWN.map((collation) => [collation.id, collation]));
const BY_NAME = new Map(KNOWN.map((collation) => [collation.name, collation]));

/** Knows the ids of every MySQL and MariaDB release. */
export function collationById(id: number): Collation | undefined {
  const known = BY_ID.get(id);
  if (known) return known;
  const charset = mariadbCharsetOf(id);
  if (charset) BY_ID.set(id, define(id, `${charset}_mariadb_${id}`, charset, false));
  return BY_ID.get(id);
}

export function collationByName(name: string): Collation | undefined {
  return BY_NAME.get(name.toLowerCase().replace(/^utf8mb3_/, 'utf8_'));
}

export function defaultCollationOf(charsetName: string): Collation | undefined {
  const charset = charsetByName(charsetName);
  return KNOWN.find((collation) => collation.charset === charset && collation.isDefault);
}

/** The `_bin` collation of a character set. */
export function binaryCollationOf(charset: Charset): Collation {
  return BY_NAME.get(`${charset.name}_bin`) ?? BY_NAME.get('binary')!;
}

export function supportedCollations(): Collation[] {
  return KNOWN.filter((collation) => collation.supported);
}

export function collationOf(type: { collation: number }): Collation {
  const collation = collationById(type.collation);
  if (!collation) throw notSupported(`collation number ${type.collation}`);
  return collation;
}

export function charsetOf(type: { collation: number }): Charset {
  return collationOf(type).charset;
}
