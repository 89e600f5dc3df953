import { SqlError } from '../../common/errors';

const MODE = 'this is incompatible with sql_mode=only_full_group_by';

export const ambiguousColumn = (name: string, clause: string): SqlError =>
  new SqlError(1052, '23000', `Column '${name}' in ${clause} is ambiguous`);

export const unknownColumn = (name: string, clause: string): SqlError =>
  new SqlError(1054, '42S22', `Unknown column '${name}' in '${clause}'`);

export const unknownStarTable = (name: string): SqlError => new SqlError(1051, '42S02', `Unknown table '${name}'`);

export const notInGroupBy = (position: number, clause: string, column: string): SqlError =>
  new SqlError(
    1055,
    '42000',
    `Expression #${position} of ${clause} is not in GROUP BY clause and contains nonaggregated column '${column}' ` +
      `which is not functionally dependent on columns in GROUP BY clause; ${MODE}`,
  );

export const cannotGroupOn = (name: string): SqlError => new SqlError(1056, '42000', `Can't group on '${name}'`);

export const duplicateColumnName = (name: string): SqlError =>
  new SqlError(1060, '42S21', `Duplicate column name '${name}'`);

export const duplicateAlias = (alias: string): SqlError =>
  new SqlError(1066, '42000', `Not unique table/alias: '${alias}'`);

export const targetIsRead = (table: string): SqlError =>
  new SqlError(1093, 'HY000', `You can't specify target table '${table}' for update in FROM clause`);

export const noTablesUsed = (): SqlError => new SqlError(1096, 'HY000', 'No tables used');

export const unknownDeleteTarget = (name: string): SqlError =>
  new SqlError(1109, '42S02', `Unknown table '${name}' in MULTI DELETE`);

export const columnSpecifiedTwice = (name: string): SqlError =>
  new SqlError(1110, '42000', `Column '${name}' specified twice`);

export const misplacedAggregate = (): SqlError => new SqlError(1111, 'HY000', 'Invalid use of group function');

export const wrongValueCount = (row: number): SqlError =>
  new SqlError(1136, '21S01', `Column count doesn't match value count at row ${row}`);

export const notAggregated = (position: number, clause: string, column: string): SqlError =>
  new SqlError(
    1140,
    '42000',
    `In aggregated query without GROUP BY, expression #${position} of ${clause} contains nonaggregated column ` +
      `'${column}'; ${MODE}`,
  );

export const unknownIndex = (index: string, table: string): SqlError =>
  new SqlError(1176, '42000', `Key '${index}' doesn't exist in table '${table}'`);

export const differentColumnCounts = (): SqlError =>
  new SqlError(1222, '21000', 'The used SELECT statements have a different number of columns');

export const wrongOperandWidth = (width: number): SqlError =>
  new SqlError(1241, '21000', `Operand should contain ${width} column(s)`);

export const illegalReference = (name: string, reason: string): SqlError =>
  new SqlError(1247, '42S22', `Reference '${name}' not supported (${reason})`);

export const tableInUnionOrder = (table: string): SqlError =>
  new SqlError(1250, '42000', `Table '${table}' from one of the SELECTs cannot be used in field list`);

export const notUpdatable = (table: string, command: string): SqlError =>
  new SqlError(1288, 'HY000', `The target table ${table} of the ${command} is not updatable`);

export const columnNotUpdatable = (name: string): SqlError =>
  new SqlError(1348, 'HY000', `Column '${name}' is not updatable`);

export const invalidView = (view: string): SqlError =>
  new SqlError(
    1356,
    'HY000',
    `View '${view}' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them`,
  );

export const changesSeveralViewTables = (view: string): SqlError =>
  new SqlError(1393, 'HY000', `Can not modify more than one base table through a join view '${view}'`);

export const joinViewNeedsColumns = (view: string): SqlError =>
  new SqlError(1394, 'HY000', `Can not insert into join view '${view}' without fields list`);

export const deletesFromJoinView = (view: string): SqlError =>
  new SqlError(1395, 'HY000', `Can not delete from join view '${view}'`);

export const viewReadsTarget = (view: string, command: string, table: string): SqlError =>
  new SqlError(1443, 'HY000', `The definition of table '${view}' prevents operation ${command} on table '${table}'.`);

export const recursiveView = (view: string): SqlError => new SqlError(1462, 'HY000', `${view} contains view recursion`);

export const notInsertable = (table: string): SqlError =>
  new SqlError(1471, 'HY000', `The target table ${table} of the INSERT is not insertable-into`);

export const keyUpdatedTwice = (first: string, second: string): SqlError =>
  new SqlError(
    1706,
    'HY000',
    `Primary key/partition key update is not allowed since the table is updated both as '${first}' and '${second}'.`,
  );

export const aggregateOrdersUnion = (position: number): SqlError =>
  new SqlError(3028, 'HY000', `Expression #${position} of ORDER BY contains aggregate function and applies to a UNION`);

export const aggregateOrdersPlainQuery = (position: number): SqlError =>
  new SqlError(
    3029,
    'HY000',
    `Expression #${position} of ORDER BY contains aggregate function and applies to the result of a non-aggregated query`,
  );

export const distinctOrderedByColumn = (position: number, column: string): SqlError =>
  new SqlError(
    3065,
    'HY000',
    `Expression #${position} of ORDER BY clause is not in SELECT list, references column '${column}' which is not in ` +
      'SELECT list; this is incompatible with DISTINCT',
  );

export const distinctOrderedByAggregate = (position: number): SqlError =>
  new SqlError(
    3066,
    'HY000',
    `Expression #${position} of ORDER BY clause is not in SELECT list, contains aggregate function; ` +
      'this is incompatible with DISTINCT',
  );
