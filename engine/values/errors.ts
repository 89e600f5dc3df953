import { SqlError } from '../common/errors';

/** Where a value was to be stored. */
export interface Place {
  column: string;
  row: number;
}

const MAX_QUOTED = 128;

const at = ({ column, row }: Place): string => `for column '${column}' at row ${row}`;
const quoted = (text: string): string => `'${text.slice(0, MAX_QUOTED)}'`;

export const outOfRange = (place: Place): SqlError => new SqlError(1264, '22003', `Out of range value ${at(place)}`);
export const dataTruncated = (place: Place): SqlError => new SqlError(1265, '01000', `Data truncated ${at(place)}`);
export const dataTooLong = (place: Place): SqlError => new SqlError(1406, '22001', `Data too long ${at(place)}`);

export function incorrectValue(kind: string, text: string, place: Place): SqlError {
  return new SqlError(1366, 'HY000', `Incorrect ${kind} value: ${quoted(text)} ${at(place)}`);
}

export function incorrectTemporal(kind: string, text: string, place?: Place): SqlError {
  return new SqlError(1292, '22007', `Incorrect ${kind} value: ${quoted(text)}${place ? ` ${at(place)}` : ''}`);
}

export function truncatedValue(kind: string, text: string): SqlError {
  return new SqlError(1292, '22007', `Truncated incorrect ${kind} value: ${quoted(text)}`);
}

export function invalidJsonText(reason: string, offset: number, { column }: Place): SqlError {
  return new SqlError(
    3140,
    '22032',
    `Invalid JSON text: "${reason}" at position ${offset} in value for column '${column}'.`,
  );
}

export function jsonFromBinary(): SqlError {
  return new SqlError(3144, '22032', "Cannot create a JSON value from a string with CHARACTER SET 'binary'.");
}

export function invalidJsonCast(kind: string): SqlError {
  return new SqlError(3156, '22018', `Invalid JSON value for CAST to ${kind}`);
}

export const jsonTooDeep = (): SqlError => new SqlError(3157, '22032', 'The JSON document exceeds the maximum depth.');
