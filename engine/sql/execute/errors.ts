import { SqlError } from '../../common/errors';

export const cannotBeNull = (column: string): SqlError =>
  new SqlError(1048, '23000', `Column '${column}' cannot be null`);

export const duplicateEntry = (entry: string, index: string): SqlError =>
  new SqlError(1062, '23000', `Duplicate entry '${entry}' for key '${index}'`);

export const unknownCharset = (name: string): SqlError =>
  new SqlError(1115, '42000', `Unknown character set: '${name}'`);

export const tooManyResultRows = (): SqlError => new SqlError(1172, '42000', 'Result consisted of more than one row');

export const unsafeUpdate = (): SqlError =>
  new SqlError(
    1175,
    'HY000',
    'You are using safe update mode and you tried to update a table without a WHERE that uses a KEY column. ',
  );

export const badLimit = (): SqlError => new SqlError(1210, 'HY000', 'Incorrect arguments to EXECUTE');

export const subqueryHasManyRows = (): SqlError => new SqlError(1242, '21000', 'Subquery returns more than 1 row');

export const tooFewFields = (row: number): SqlError =>
  new SqlError(1261, '01000', `Row ${row} doesn't contain data for all columns`);

export const tooManyFields = (row: number): SqlError =>
  new SqlError(1262, '01000', `Row ${row} was truncated; it contained more data than there were input columns`);

export const nullLoaded = (column: string, row: number): SqlError =>
  new SqlError(
    1263,
    '22004',
    `Column set to default value; NULL supplied to NOT NULL column '${column}' at row ${row}`,
  );

export const noRowsFetched = (): SqlError =>
  new SqlError(1329, '02000', 'No data - zero rows fetched, selected, or processed');

export const noDefault = (column: string): SqlError =>
  new SqlError(1364, 'HY000', `Field '${column}' doesn't have a default value`);

export const checkOptionFailed = (view: string): SqlError =>
  new SqlError(1369, 'HY000', `CHECK OPTION failed '${view}'`);

export const viewHasNoDefault = (view: string): SqlError =>
  new SqlError(1423, 'HY000', `Field of view '${view}' underlying table doesn't have a default value`);

export const statementTooComplex = (): SqlError =>
  new SqlError(1436, 'HY000', 'Thread stack overrun: the statement is nested too deeply');

export const autoIncrementExhausted = (): SqlError =>
  new SqlError(1467, 'HY000', 'Failed to read auto-increment value from storage engine');

export const checkViolated = (name: string): SqlError =>
  new SqlError(3819, 'HY000', `Check constraint '${name}' is violated.`);

export const viewHasInto = (): SqlError => new SqlError(1350, 'HY000', "View's SELECT contains a 'INTO' clause");

export const viewHasVariable = (): SqlError =>
  new SqlError(1351, 'HY000', "View's SELECT contains a variable or parameter");

export const viewHasTemporaryTable = (table: string): SqlError =>
  new SqlError(1352, 'HY000', `View's SELECT refers to a temporary table '${table}'`);

export const viewColumnCount = (): SqlError =>
  new SqlError(1353, 'HY000', "View's SELECT and view's field list have different column counts");
