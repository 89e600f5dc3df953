import { SqlError } from '../../common/errors';

const QUOTED_LENGTH = 80;

export function syntaxError(text: string, position: number, reason = 'You have an error in your SQL syntax'): SqlError {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  const near = text.slice(position, position + QUOTED_LENGTH);
  const error = new SqlError(1064, '42000', `${reason} near '${near}' at line ${line}`);
  error.position = position;
  return error;
}

export const emptyQuery = (): SqlError => new SqlError(1065, '42000', 'Query was empty');

export const wrongUsage = (first: string, second: string): SqlError =>
  new SqlError(1221, 'HY000', `Incorrect usage of ${first} and ${second}`);

export const missingDerivedAlias = (): SqlError =>
  new SqlError(1248, '42000', 'Every derived table must have its own alias');

export const queriesTooDeep = (): SqlError => new SqlError(1473, 'HY000', 'Too high level of nesting for select');

export const tooManyParameters = (): SqlError =>
  new SqlError(1390, 'HY000', 'Prepared statement contains too many placeholders');

export const tooManyTables = (limit: number): SqlError =>
  new SqlError(1116, 'HY000', `Too many tables; Innoscope can only use ${limit} tables in a join`);

export const undeclaredVariable = (name: string): SqlError =>
  new SqlError(1327, '42000', `Undeclared variable: ${name}`);

export const misplacedOption = (option: string): SqlError =>
  new SqlError(1234, '42000', `Incorrect usage/placement of '${option}'`);

export const serverFilesRefused = (): SqlError =>
  new SqlError(1290, 'HY000', 'Innoscope does not read or write files for a client; use LOAD DATA LOCAL or an export');
