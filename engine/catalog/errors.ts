import { SqlError } from '../common/errors';
import type { QualifiedName } from '../schema/file-names';

export const label = ({ database, name }: QualifiedName): string => `${database}.${name}`;

export const tablespaceExists = (path: string): SqlError => new SqlError(1813, 'HY000', `Tablespace '${path}' exists.`);
export const tablespaceMissing = (table: QualifiedName): SqlError =>
  new SqlError(1812, 'HY000', `Tablespace is missing for table ${label(table)}.`);
export const notInDictionary = (table: QualifiedName): SqlError =>
  new SqlError(
    1146,
    '42S02',
    `Table '${label(table)}' doesn't exist: it has a .frm file, but InnoDB's dictionary does not know it`,
  );
export const wrongDefinition = (path: string, reason: string): SqlError =>
  new SqlError(1033, 'HY000', `Incorrect information in file: '${path}' (${reason})`);
export const leftInDictionary = (table: QualifiedName): SqlError =>
  new SqlError(
    1050,
    '42S01',
    `Table '${label(table)}' already exists in InnoDB's dictionary, though its .frm file is gone`,
  );
export const fileNameTooLong = (name: string): SqlError =>
  new SqlError(1860, 'HY000', `The name '${name}' is too long once it is encoded as a file name`);
export const duplicateForeignKey = (table: string): SqlError =>
  new SqlError(1022, '23000', `Can't write; duplicate key in table '${table}'`);
