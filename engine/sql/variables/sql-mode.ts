import { notSupported } from '../../common/errors';
import { wrongVariableValue } from '../session/errors';

/** In the order of their bits, which is also the order in which MySQL prints them. */
const FLAGS = `REAL_AS_FLOAT PIPES_AS_CONCAT ANSI_QUOTES IGNORE_SPACE , ONLY_FULL_GROUP_BY NO_UNSIGNED_SUBTRACTION
  NO_DIR_IN_CREATE POSTGRESQL ORACLE MSSQL DB2 MAXDB NO_KEY_OPTIONS NO_TABLE_OPTIONS NO_FIELD_OPTIONS MYSQL323 MYSQL40
  ANSI NO_AUTO_VALUE_ON_ZERO NO_BACKSLASH_ESCAPES STRICT_TRANS_TABLES STRICT_ALL_TABLES NO_ZERO_IN_DATE NO_ZERO_DATE
  ALLOW_INVALID_DATES ERROR_FOR_DIVISION_BY_ZERO TRADITIONAL NO_AUTO_CREATE_USER HIGH_NOT_PRECEDENCE
  NO_ENGINE_SUBSTITUTION PAD_CHAR_TO_FULL_LENGTH`.split(/\s+/);

const COMBINATIONS: Record<string, string> = {
  ANSI: 'REAL_AS_FLOAT PIPES_AS_CONCAT ANSI_QUOTES IGNORE_SPACE ONLY_FULL_GROUP_BY',
  TRADITIONAL:
    'STRICT_TRANS_TABLES STRICT_ALL_TABLES NO_ZERO_IN_DATE NO_ZERO_DATE ERROR_FOR_DIVISION_BY_ZERO ' +
    'NO_AUTO_CREATE_USER NO_ENGINE_SUBSTITUTION',
};

const UNSUPPORTED = ['POSTGRESQL', 'ORACLE', 'MSSQL', 'DB2', 'MAXDB', 'MYSQL323', 'MYSQL40', 'PAD_CHAR_TO_FULL_LENGTH'];

/** From a list of names, or from a number with a bit for each. */
export function parseSqlMode(given: string | number): ReadonlySet<string> {
  if (typeof given === 'number' && (given < 0 || given >= 2 ** FLAGS.length))
    throw wrongVariableValue('sql_mode', `${given}`);
  const names = typeof given === 'number' ? FLAGS.filter((_, bit) => (given >>> bit) & 1) : given.trimEnd().split(',');
  const flags = new Set<string>();
  for (const name of names.filter(Boolean)) {
    const flag = name.toUpperCase();
    if (!FLAGS.includes(flag)) throw wrongVariableValue('sql_mode', name);
    if (UNSUPPORTED.includes(flag)) throw notSupported(`sql_mode ${flag}`);
    for (const implied of [flag, ...(COMBINATIONS[flag]?.split(' ') ?? [])]) flags.add(implied);
  }
  return flags;
}

export const sqlModeText = (mode: ReadonlySet<string>): string => FLAGS.filter((flag) => mode.has(flag)).join(',');
