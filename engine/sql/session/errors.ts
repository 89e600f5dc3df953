import { SqlError } from '../../common/errors';

export const noDatabaseSelected = (): SqlError => new SqlError(1046, '3D000', 'No database selected');

export const unknownDatabase = (name: string): SqlError => new SqlError(1049, '42000', `Unknown database '${name}'`);

export const unknownTable = (database: string, name: string): SqlError =>
  new SqlError(1146, '42S02', `Table '${database}.${name}' doesn't exist`);

export const unknownSystemTable = (database: string, name: string): SqlError =>
  new SqlError(1109, '42S02', `Unknown table '${name}' in ${database}`);

export const systemTableIsReadOnly = (database: string): SqlError =>
  new SqlError(1044, '42000', `Access denied for user 'root'@'localhost' to database '${database}'`);

export const shuttingDown = (): SqlError => new SqlError(1053, '08S01', 'Server shutdown in progress');

export const engineStopped = (cause: string): SqlError =>
  new SqlError(1030, 'HY000', `The storage engine has stopped: ${cause}`);

export const internalError = (cause: string): SqlError => new SqlError(1815, 'HY000', `Internal error: ${cause}`);

export const connectionBusy = (): SqlError =>
  new SqlError(2014, 'HY000', "Commands out of sync; you can't run this command now");

export const connectionClosed = (): SqlError => new SqlError(2006, 'HY000', 'The connection is closed');

export const interrupted = (): SqlError => new SqlError(1317, '70100', 'Query execution was interrupted');

export const executionTimeExceeded = (): SqlError =>
  new SqlError(3024, 'HY000', 'Query execution was interrupted, maximum statement execution time exceeded');

export const unknownConnection = (id: string): SqlError => new SqlError(1094, 'HY000', `Unknown thread id: ${id}`);

export const localFilesRefused = (): SqlError =>
  new SqlError(1148, '42000', 'LOAD DATA LOCAL is not allowed: this client offers no files, or local_infile is OFF');

export const unknownSavepoint = (name: string): SqlError =>
  new SqlError(1305, '42000', `SAVEPOINT ${name} does not exist`);

export const readOnlyTransaction = (): SqlError =>
  new SqlError(1792, '25006', 'Cannot execute statement in a READ ONLY transaction.');

export const transactionInProgress = (): SqlError =>
  new SqlError(1568, '25001', "Transaction characteristics can't be changed while a transaction is in progress");

export const metadataDeadlock = (): SqlError =>
  new SqlError(1213, '40001', 'Deadlock found when trying to get lock; try restarting transaction');

export const metadataTimeout = (): SqlError =>
  new SqlError(1205, 'HY000', 'Lock wait timeout exceeded; try restarting transaction');

export const namedLockDeadlock = (): SqlError =>
  new SqlError(3058, 'HY000', 'Deadlock found when trying to get user-level lock; try releasing locks and restarting');

export const tableNotLocked = (name: string): SqlError =>
  new SqlError(1100, 'HY000', `Table '${name}' was not locked with LOCK TABLES`);

export const tableLockedForRead = (name: string): SqlError =>
  new SqlError(1099, 'HY000', `Table '${name}' was locked with a READ lock and can't be updated`);

export const lockedTablesInTheWay = (): SqlError =>
  new SqlError(
    1192,
    'HY000',
    "Can't execute the given command because you have active locked tables or an active transaction",
  );

export const conflictingReadLock = (): SqlError =>
  new SqlError(1223, 'HY000', "Can't execute the query because you have a conflicting read lock");

export const unknownVariable = (name: string): SqlError =>
  new SqlError(1193, 'HY000', `Unknown system variable '${name}'`);

export const wrongVariableKind = (name: string, kind: 'read only' | 'GLOBAL' | 'SESSION'): SqlError =>
  new SqlError(1238, 'HY000', `Variable '${name}' is a ${kind} variable`);

export const variableIsGlobal = (name: string): SqlError =>
  new SqlError(1229, 'HY000', `Variable '${name}' is a GLOBAL variable and should be set with SET GLOBAL`);

export const variableIsSession = (name: string): SqlError =>
  new SqlError(1228, 'HY000', `Variable '${name}' is a SESSION variable and can't be used with SET GLOBAL`);

export const sessionValueIsReadOnly = (name: string): SqlError =>
  new SqlError(1621, 'HY000', `SESSION variable '${name}' is read-only. Use SET GLOBAL to assign the value`);

export const wrongVariableValue = (name: string, value: string): SqlError =>
  new SqlError(1231, '42000', `Variable '${name}' can't be set to the value of '${value}'`);

export const wrongVariableType = (name: string): SqlError =>
  new SqlError(1232, '42000', `Incorrect argument type to variable '${name}'`);

export const variableTruncated = (name: string, value: string): SqlError =>
  new SqlError(1292, '22007', `Truncated incorrect ${name} value: '${value}'`);

export const unknownEngine = (name: string): SqlError =>
  new SqlError(1286, '42000', `Unknown storage engine '${name}'`);

export const unknownPreparedStatement = (name: string, command: string): SqlError =>
  new SqlError(1243, 'HY000', `Unknown prepared statement handler (${name}) given to ${command}`);

export const wrongArguments = (command: string): SqlError =>
  new SqlError(1210, 'HY000', `Incorrect arguments to ${command}`);

export const notPreparable = (): SqlError =>
  new SqlError(1295, 'HY000', 'This command is not supported in the prepared statement protocol yet');

export const tooManyPreparedStatements = (limit: number): SqlError =>
  new SqlError(1461, '42000', `Can't create more than max_prepared_stmt_count statements (current value: ${limit})`);

export const noBinaryLog = (): SqlError => new SqlError(1381, 'HY000', 'You are not using binary logging');
