// What every part of a definition is judged by: names, comments and collations.
import { notSupported, type SqlError } from '../../common/errors';
import type { RowFormat } from '../../schema/table-schema';
import { charsetByName } from '../../values/charset';
import {
  binaryCollationOf,
  type Collation,
  collationByName,
  collationOf,
  defaultCollationOf,
} from '../../values/collation';
import type { ValueContext } from '../../values/context';
import type { ExpressionContext } from '../expression/compiled';
import type { CharsetChoice } from '../syntax/ddl-ast';
import { collationMismatch, unknownCharset, unknownCollation } from '../expression/errors';
import { commentTooLong, invalidName, nameTooLong } from './definition-errors';

export interface Rules {
  context: ExpressionContext;
  /** `explicit_defaults_for_timestamp` */
  explicitTimestamps: boolean;
  /** The definition describes another server's file: take it as it is, wherever its rows can still be read. */
  foreign: boolean;
  /** Once it is settled. */
  rowFormat?: RowFormat;
}

export const MAX_NAME_LENGTH = 64;
const FIRST_COLLATION_OF_MYSQL_8 = 255;
const COMMENT_LIMITS = { table: 2048, field: 1024, index: 1024 };
const BEYOND_UTF8MB3 = /[\u{10000}-\u{10ffff}]|\p{Surrogate}/gu;

export function isStrict({ sqlMode }: ValueContext): boolean {
  return sqlMode.has('STRICT_TRANS_TABLES') || sqlMode.has('STRICT_ALL_TABLES');
}

/** An error in strict mode, otherwise a warning. */
export function protest({ context, foreign }: Rules, condition: SqlError): void {
  if (isStrict(context) && !foreign) throw condition;
  context.warn(condition);
}

export function checkName(name: string, wrong: (name: string) => SqlError, tooLong = nameTooLong): void {
  if (name.search(BEYOND_UTF8MB3) >= 0) throw invalidName(name);
  if (name.length > MAX_NAME_LENGTH) throw tooLong(name);
  if (name === '' || name.endsWith(' ') || name.includes('\0')) throw wrong(name);
}

/** The server keeps comments in three-byte UTF-8. */
export function fitComment(comment: string, of: keyof typeof COMMENT_LIMITS, name: string, rules: Rules): string {
  const kept = comment.replace(BEYOND_UTF8MB3, '?');
  if (kept.length > COMMENT_LIMITS[of]) protest(rules, commentTooLong(of, name, COMMENT_LIMITS[of]));
  return kept.slice(0, COMMENT_LIMITS[of]);
}

function namedCollation(name: string, foreign: boolean): Collation {
  const collation = collationByName(name);
  if (collation && (foreign || collation.id < FIRST_COLLATION_OF_MYSQL_8)) return collation;
  // Reading a file takes only the character set, which a collation's name begins with.
  const stand = foreign ? defaultCollationOf(name.split('_')[0]) : undefined;
  if (!stand) throw unknownCollation(name);
  return stand;
}

/** The id of the collation that a choice comes to, where `inherited` holds unless it says otherwise. */
export function chooseCollation(
  choice: CharsetChoice & { binaryCollation?: boolean },
  inherited: number,
  foreign = false,
): number {
  const [charsetName, collationName] = [choice.charset, choice.collation].map((name) =>
    name === 'default' ? undefined : name,
  );
  const implied = charsetName ? defaultCollationOf(charsetName) : collationOf({ collation: inherited });
  if (!implied) throw unknownCharset(charsetName ?? '');
  let collation = collationName ? namedCollation(collationName, foreign) : implied;
  if (charsetName && collation.charset !== charsetByName(charsetName))
    throw collationMismatch(collation.name, charsetName);
  if (choice.binaryCollation) collation = binaryCollationOf(collation.charset);
  if (!collation.supported && !foreign) throw notSupported(`the collation ${collation.name}`);
  return collation.id;
}
