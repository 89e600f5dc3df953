// Which index serves each end of a foreign key.
import type { ColumnDefinition, IndexDefinition } from '../dictionary/table-definition';
import { sameName } from '../schema/table-schema';
import { BINARY_COLLATION } from '../values/column-type';
import { collationOfPrtype, MType, PrType } from '../values/stored-type';

interface Indexed<Index> {
  columns: readonly ColumnDefinition[];
  /** The clustered index first. */
  indexes: readonly Index[];
}

const STRING_TYPES: number[] = [
  MType.Varchar,
  MType.Char,
  MType.FixedBinary,
  MType.Binary,
  MType.Blob,
  MType.VarMysql,
  MType.Mysql,
];

/** Whether InnoDB can compare the stored bytes of two columns with each other. */
export function areComparable(a: ColumnDefinition, b: ColumnDefinition): boolean {
  const orderOf = ({ mtype, prtype, length }: ColumnDefinition): string => {
    if (mtype === MType.Int) return `integer ${length} ${prtype & PrType.Unsigned}`;
    if (!STRING_TYPES.includes(mtype)) return `type ${mtype}`;
    return `string ${mtype === MType.FixedBinary ? BINARY_COLLATION : collationOfPrtype(prtype)}`;
  };
  return orderOf(a) === orderOf(b);
}

/** The first index that begins with these whole columns. The key that a secondary index carries along counts too. */
export function indexStartingWith<Index extends Pick<IndexDefinition, 'fields'>>(
  { columns, indexes }: Indexed<Index>,
  names: readonly string[],
): Index | undefined {
  return indexes.find(({ fields: own }) => {
    const fields = [...own, ...indexes[0].fields.filter(({ column }) => !own.some((field) => field.column === column))];
    return names.every((name, at) => fields[at]?.prefixLength === 0 && sameName(columns[fields[at].column].name, name));
  });
}
