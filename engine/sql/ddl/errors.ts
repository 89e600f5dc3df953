// What can stand in the way of a DDL statement, beyond the definition it gives.
import { label } from '../../catalog/errors';
import { SqlError } from '../../common/errors';
import type { QualifiedName } from '../../schema/file-names';

const general = (errno: number, message: string): SqlError => new SqlError(errno, 'HY000', message);

export const cannotCreateDatabase = (name: string): SqlError =>
  general(1006, `Can't create database '${name}': the name belongs to a file of the data directory`);
export const databaseExists = (name: string): SqlError =>
  general(1007, `Can't create database '${name}'; database exists`);
export const noDatabaseToDrop = (name: string): SqlError =>
  general(1008, `Can't drop database '${name}'; database doesn't exist`);
export const strangeFile = (name: string, file: string): SqlError =>
  general(
    1010,
    `Error dropping database (can't rmdir './${name}': it holds '${file}', which is not Innoscope's to remove)`,
  );

export const tableExists = (name: string): SqlError => new SqlError(1050, '42S01', `Table '${name}' already exists`);
export const noTablesToDrop = (names: QualifiedName[]): SqlError =>
  new SqlError(1051, '42S02', `Unknown table '${names.map(label).join(',')}'`);
export const nothingToRename = ({ database, name }: QualifiedName): SqlError =>
  general(1017, `Can't find file: './${database}/${name}.frm' (errno: 2 - No such file or directory)`);
export const cannotRename = (from: QualifiedName, to: QualifiedName, reason: string): SqlError =>
  general(1025, `Error on rename of './${from.database}/${from.name}' to './${to.database}/${to.name}' (${reason})`);
export const noDatabaseToRenameInto = (from: QualifiedName, to: QualifiedName): SqlError =>
  cannotRename(from, to, `there is no database '${to.database}'`);
export const wrongObject = (name: QualifiedName, wanted: 'BASE TABLE' | 'VIEW'): SqlError =>
  general(1347, `'${label(name)}' is not ${wanted}`);
export const viewChangesDatabase = (from: string, to: string): SqlError =>
  general(1450, `Changing schema from '${from}' to '${to}' is not allowed.`);
export const checkOnUnchangeableView = (name: QualifiedName): SqlError =>
  general(1368, `CHECK OPTION on non-updatable view '${label(name)}'`);
export const viewNotMergeable = (): SqlError =>
  general(1354, "View merge algorithm can't be used here for now (assumed undefined algorithm)");
export const noSuchTrigger = (): SqlError => general(1360, 'Trigger does not exist');
export const noSuchEvent = (name: string): SqlError => general(1539, `Unknown event '${name}'`);
export const noSuchRoutine = (type: string, name: QualifiedName): SqlError =>
  new SqlError(1305, '42000', `${type} ${label(name)} does not exist`);

export const cannotDropAllColumns = (): SqlError =>
  new SqlError(1090, '42000', "You can't delete all columns with ALTER TABLE; use DROP TABLE instead");
export const nothingToDrop = (name: string): SqlError =>
  new SqlError(1091, '42000', `Can't DROP '${name}'; check that column/key exists`);
export const unknownKey = (name: string, table: string): SqlError =>
  new SqlError(1176, '42000', `Key '${name}' doesn't exist in table '${table}'`);
export const invalidUseOfNull = (): SqlError => new SqlError(1138, '22004', 'Invalid use of NULL value');
export const methodRefused = (method: string, reason: string, instead: string): SqlError =>
  new SqlError(1846, '0A000', `${method} is not supported. Reason: ${reason}. Try ${instead}.`);

export const engineLacksOption = (table: string): SqlError =>
  general(1031, `Table storage engine for '${table}' doesn't have this option`);
export const illegalOption = (message: string): SqlError => general(1478, message);
export const engineSubstituted = (table: string): SqlError =>
  general(1266, `Using storage engine InnoDB for table '${table}'`);
export const unknownTablespace = (name: string): SqlError =>
  general(1812, `InnoDB: A general tablespace named \`${name}\` cannot be found.`);
export const tablespaceNameTaken = (name: string): SqlError =>
  general(1813, `InnoDB: A tablespace named \`${name}\` already exists.`);
export const cannotCreateTablespace = (name: string, reason: string): SqlError =>
  general(1528, `Failed to create TABLESPACE ${name}: ${reason}`);
export const cannotDropTablespace = (name: string, reason: string): SqlError =>
  general(1529, `Failed to drop TABLESPACE ${name}: ${reason}`);
export const wrongTablespaceName = (name: string): SqlError =>
  new SqlError(3119, '42000', `Incorrect tablespace name \`${name}\``);
export const wrongFileName = (name: string): SqlError =>
  general(
    3121,
    `Incorrect File Name '${name}': a tablespace's file lies directly in the data directory, and its name ends in .ibd`,
  );

export const cannotAddForeignKey = (reason: string): SqlError =>
  general(1215, `Cannot add foreign key constraint: ${reason}`);
export const tableIsReferenced = (child: QualifiedName): SqlError =>
  new SqlError(
    1217,
    '23000',
    `Cannot delete or update a parent row: a foreign key constraint fails (${label(child)} refers to the table)`,
  );
export const unevenForeignKey = (name = 'foreign key without name'): SqlError =>
  new SqlError(
    1239,
    '42000',
    `Incorrect foreign key definition for '${name}': Key reference and table reference don't match`,
  );
export const indexNeeded = (name: string): SqlError =>
  general(1553, `Cannot drop index '${name}': needed in a foreign key constraint`);
export const cannotTruncate = (key: string): SqlError =>
  new SqlError(1701, '42000', `Cannot truncate a table referenced in a foreign key constraint (${key})`);
export const noParentIndex = (key: string, parent: string): SqlError =>
  general(
    1822,
    `Failed to add the foreign key constaint. Missing index for constraint '${key}' in the referenced table '${parent}'`,
  );
export const wrongForeignKeyOption = (table: string, key: string): SqlError =>
  general(
    1825,
    `Failed to add the foreign key constraint on table '${table}'. Incorrect options in FOREIGN KEY constraint '${key}'`,
  );
export const foreignKeyNameTaken = (key: string): SqlError =>
  general(1823, `Failed to add the foreign key constraint '${key}' to system tables: the name is taken`);

const ofTable = (child: QualifiedName | undefined): string => (child ? ` of table '${label(child)}'` : '');
/** `child` is given where the key is another table's. */
export const cannotDropKeyColumn = (column: string, key: string, child?: QualifiedName): SqlError =>
  general(
    child ? 1829 : 1828,
    `Cannot drop column '${column}': needed in a foreign key constraint '${key}'${ofTable(child)}`,
  );
export const keyColumnMustBeNullable = (column: string, key: string): SqlError =>
  general(1830, `Column '${column}' cannot be NOT NULL: needed in a foreign key constraint '${key}' SET NULL`);
export const cannotChangeKeyColumn = (column: string, key: string, child?: QualifiedName): SqlError =>
  general(
    child ? 1833 : 1832,
    `Cannot change column '${column}': used in a foreign key constraint '${key}'${ofTable(child)}`,
  );
