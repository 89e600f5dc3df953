import { SqlError } from '../../common/errors';

export function operandColumns(count: number): SqlError {
  return new SqlError(1241, '21000', `Operand should contain ${count} column(s)`);
}

export const divisionByZero = (): SqlError => new SqlError(1365, '22012', 'Division by 0');

export function valueOutOfRange(typeName: string, expression: string): SqlError {
  return new SqlError(1690, '22003', `${typeName} value is out of range in '${expression}'`);
}

export function wrongArguments(name: string): SqlError {
  return new SqlError(1210, 'HY000', `Incorrect arguments to ${name}`);
}

export function wrongArgumentCount(name: string): SqlError {
  return new SqlError(1582, '42000', `Incorrect parameter count in the call to native function '${name}'`);
}

export function unknownFunction(database: string | null, name: string): SqlError {
  if (database === null) return new SqlError(1046, '3D000', 'No database selected');
  return new SqlError(1305, '42000', `FUNCTION ${database}.${name} does not exist`);
}

export function wrongValueFor(kind: string, text: string, name: string): SqlError {
  return new SqlError(1411, 'HY000', `Incorrect ${kind} value: '${text.slice(0, 128)}' for function ${name}`);
}

export function tooBigPrecision(precision: number, name: string, most: number): SqlError {
  return new SqlError(1426, '42000', `Too-big precision ${precision} specified for '${name}'. Maximum is ${most}.`);
}

export function resultTooLong(name: string, limit: number): SqlError {
  return new SqlError(1301, 'HY000', `Result of ${name}() was larger than max_allowed_packet (${limit}) - truncated`);
}

export function dateOverflow(kind: 'datetime' | 'time'): SqlError {
  return new SqlError(1441, '22008', `Datetime function: ${kind} field overflow`);
}

export const unknownCharset = (name: string): SqlError =>
  new SqlError(1115, '42000', `Unknown character set: '${name}'`);
export const unknownLocale = (name: string): SqlError =>
  new SqlError(1649, 'HY000', `Unknown locale: '${name.slice(0, 64)}'`);
export const unknownCollation = (name: string): SqlError => new SqlError(1273, 'HY000', `Unknown collation: '${name}'`);

export function collationMismatch(collation: string, charset: string): SqlError {
  return new SqlError(1253, '42000', `COLLATION '${collation}' is not valid for CHARACTER SET '${charset}'`);
}

export function invalidCharacters(charset: string, bytes: Buffer): SqlError {
  return new SqlError(
    1300,
    'HY000',
    `Invalid ${charset} character string: '${bytes.toString('hex', 0, 3).toUpperCase()}'`,
  );
}
