// What can be wrong with a table's definition.
import { SqlError } from '../../common/errors';

const rule = (errno: number, message: string): SqlError => new SqlError(errno, '42000', message);
const general = (errno: number, message: string): SqlError => new SqlError(errno, 'HY000', message);

export const nameTooLong = (name: string): SqlError =>
  rule(1059, `Identifier name '${name.slice(0, 100)}' is too long`);
export const wrongDatabaseName = (name: string): SqlError =>
  rule(1102, `Incorrect database name '${name.slice(0, 100)}'`);
export const wrongTableName = (name: string): SqlError => rule(1103, `Incorrect table name '${name.slice(0, 100)}'`);
export const wrongColumnName = (name: string): SqlError => rule(1166, `Incorrect column name '${name.slice(0, 100)}'`);
export const wrongIndexName = (name: string): SqlError => rule(1280, `Incorrect index name '${name}'`);
export const invalidName = (name: string): SqlError =>
  general(1300, `Invalid utf8 character string: '${name.slice(0, 64).replace(/[\ud800-\udfff]+/g, '?')}'`);

export const wrongColumnSpecifier = (name: string): SqlError =>
  rule(1063, `Incorrect column specifier for column '${name}'`);
export const invalidDefault = (name: string): SqlError => rule(1067, `Invalid default value for '${name}'`);
export const blobDefault = (name: string): SqlError =>
  rule(1101, `BLOB, TEXT, GEOMETRY or JSON column '${name}' can't have a default value`);
export const invalidOnUpdate = (name: string): SqlError =>
  general(1294, `Invalid ON UPDATE clause for '${name}' column`);
export const columnTooLong = (name: string, most: number): SqlError =>
  rule(1074, `Column length too big for column '${name}' (max = ${most}); use BLOB or TEXT instead`);
export const columnConverted = (name: string, binary: boolean): SqlError =>
  general(1246, `Converting column '${name}' from ${binary ? 'VARBINARY to BLOB' : 'VARCHAR to TEXT'}`);
export const displayTooWide = (name: string, most: number): SqlError =>
  rule(1439, `Display width out of range for column '${name}' (max = ${most})`);
export const scaleTooBig = (scale: number, name: string, most: number): SqlError =>
  rule(1425, `Too big scale ${scale} specified for column '${name}'. Maximum is ${most}.`);
export const precisionTooBig = (precision: number, name: string, most: number): SqlError =>
  rule(1426, `Too-big precision ${precision} specified for '${name}'. Maximum is ${most}.`);
export const scaleAbovePrecision = (name: string): SqlError =>
  rule(1427, `For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '${name}').`);
export const invalidSize = (name: string): SqlError => general(3013, `Invalid size for column '${name}'.`);
export const invalidYearWidth = (): SqlError => general(1818, 'Supports only YEAR or YEAR(4) column.');
export const duplicateMember = (name: string, member: string, kind: string): SqlError =>
  general(1291, `Column '${name}' has duplicated value '${member}' in ${kind.toUpperCase()}`);
export const illegalMember = (member: string): SqlError =>
  new SqlError(1367, '22007', `Illegal set '${member}' value found during parsing`);
export const tooManyMembers = (name: string): SqlError => general(1097, `Too many strings for column ${name} and SET`);

const COMMENT_ERRNOS = { table: 1628, field: 1629, index: 1688 };
export const commentTooLong = (of: keyof typeof COMMENT_ERRNOS, name: string, most: number): SqlError =>
  general(COMMENT_ERRNOS[of], `Comment for ${of} '${name}' is too long (max = ${most})`);

export const noColumns = (): SqlError => rule(1113, 'A table must have at least 1 column');
export const tooManyColumns = (): SqlError => general(1117, 'Too many columns');
export const rowTooLarge = (most: number): SqlError =>
  rule(
    1118,
    `Row size too large. The maximum row size for the used table type, not counting BLOBs, is ${most}. This includes storage overhead, check the manual. You have to change some columns to TEXT or BLOBs`,
  );
export const recordTooLarge = (most: number, prefix: number): SqlError =>
  rule(
    1118,
    `Row size too large (> ${most}). Changing some columns to TEXT or BLOB ${prefix > 0 ? 'or using ROW_FORMAT=DYNAMIC or ROW_FORMAT=COMPRESSED ' : ''}may help. In current row format, BLOB prefix of ${prefix} bytes is stored inline.`,
  );

export const duplicateKeyName = (name: string): SqlError => rule(1061, `Duplicate key name '${name}'`);
export const multiplePrimaryKeys = (): SqlError => rule(1068, 'Multiple primary key defined');
export const tooManyKeys = (most: number): SqlError => rule(1069, `Too many keys specified; max ${most} keys allowed`);
export const tooManyKeyParts = (most: number): SqlError =>
  rule(1070, `Too many key parts specified; max ${most} parts allowed`);
export const keyTooLong = (most: number): SqlError =>
  rule(1071, `Specified key was too long; max key length is ${most} bytes`);
export const unknownKeyColumn = (name: string): SqlError => rule(1072, `Key column '${name}' doesn't exist in table`);
export const wrongAutoKey = (): SqlError =>
  rule(1075, 'Incorrect table definition; there can be only one auto column and it must be defined as a key');
export const wrongPrefix = (): SqlError =>
  general(
    1089,
    "Incorrect prefix key; the used key part isn't a string, the used length is longer than the key part, or the storage engine doesn't support unique prefix keys",
  );
export const emptyKeyColumn = (name: string): SqlError =>
  rule(1167, `The used storage engine can't index column '${name}'`);
export const blobKeyWithoutLength = (name: string): SqlError =>
  rule(1170, `BLOB/TEXT column '${name}' used in key specification without a key length`);
export const nullablePrimaryKey = (): SqlError =>
  rule(1171, 'All parts of a PRIMARY KEY must be NOT NULL; if you need NULL in a key, use UNIQUE instead');
export const jsonKey = (name: string): SqlError =>
  rule(3152, `JSON column '${name}' cannot be used in key specification.`);
export const duplicateIndex = (name: string, table: string): SqlError =>
  general(
    1831,
    `Duplicate index '${name}' defined on the table '${table}'. This is deprecated and will be disallowed in a future release.`,
  );

export const checkOnOtherColumn = (name: string): SqlError =>
  general(3813, `Column check constraint '${name}' references other column.`);
export const checkWithFunction = (name: string, callee: string): SqlError =>
  general(3814, `An expression of a check constraint '${name}' contains disallowed function: ${callee.toLowerCase()}.`);
export const checkWithQuery = (name: string): SqlError =>
  general(3815, `An expression of a check constraint '${name}' contains disallowed function.`);
export const checkWithVariable = (name: string): SqlError =>
  general(3816, `An expression of a check constraint '${name}' cannot refer to a user or system variable.`);
export const checkOnUnknownColumn = (name: string, column: string): SqlError =>
  general(3820, `Check constraint '${name}' refers to non-existing column '${column}'.`);
export const unknownCheck = (name: string): SqlError =>
  general(3821, `Check constraint '${name}' is not found in the table.`);
export const duplicateCheck = (name: string): SqlError => general(3822, `Duplicate check constraint name '${name}'.`);
export const checkOnCascadingColumn = (column: string, name: string, key: string): SqlError =>
  general(
    3823,
    `Column '${column}' cannot be used in a check constraint '${name}': needed in a foreign key constraint '${key}' referential action.`,
  );
export const columnInCheck = (name: string, column: string): SqlError =>
  general(3959, `Check constraint '${name}' uses column '${column}', hence column cannot be dropped or renamed.`);
