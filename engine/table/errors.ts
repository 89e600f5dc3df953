import { maxRecordSize } from '../btree/overflow';
import { SqlError } from '../common/errors';
import type { ForeignKey, Index } from '../dictionary/table';
import type { Field } from '../format/record';

/** Storage knows only bytes; the SQL layer words the message from `index` and `key`. */
export class DuplicateKeyError extends SqlError {
  constructor(
    readonly index: Index,
    /** The index's unique fields. */
    readonly key: Field[],
  ) {
    super(1062, '23000', `Duplicate entry for key '${index.name}'`);
  }
}

export function rowTooBig(index: Index): SqlError {
  const limit = maxRecordSize(index) + 1;
  return new SqlError(
    1118,
    '42000',
    `Row size too large (> ${limit}). Changing some columns to TEXT or BLOB may help.`,
  );
}

export function definitionChanged(): SqlError {
  return new SqlError(1412, 'HY000', 'Table definition has changed, please retry transaction');
}

export function rowIsReferenced({ description }: ForeignKey): SqlError {
  return new SqlError(
    1451,
    '23000',
    `Cannot delete or update a parent row: a foreign key constraint fails (${description})`,
  );
}

export function noReferencedRow({ description }: Pick<ForeignKey, 'description'>): SqlError {
  return new SqlError(
    1452,
    '23000',
    `Cannot add or update a child row: a foreign key constraint fails (${description})`,
  );
}

export function cascadeMakesDuplicate({ index }: DuplicateKeyError): SqlError {
  const where = `table '${index.table.name}', key '${index.name}'`;
  return new SqlError(1761, '23000', `Foreign key constraint would lead to a duplicate entry in ${where}`);
}

export function cascadeTooDeep(limit: number): SqlError {
  return new SqlError(3008, 'HY000', `Foreign key cascade delete/update exceeds max depth of ${limit}.`);
}
