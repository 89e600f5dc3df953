import type { ForeignKeySchema } from './table-schema';

/** As SHOW CREATE TABLE and errors 1451 and 1452 print it. `database` is that of the key's own table. */
export function foreignKeyText(
  key: ForeignKeySchema,
  database: string | undefined,
  quote: (name: string) => string,
): string {
  const list = (names: string[]): string => `(${names.map(quote).join(', ')})`;
  const parent = `${key.parentDatabase === database ? '' : `${quote(key.parentDatabase)}.`}${quote(key.parentTable)}`;
  const onDelete = key.onDelete === 'RESTRICT' ? '' : ` ON DELETE ${key.onDelete}`;
  const onUpdate = key.onUpdate === 'RESTRICT' ? '' : ` ON UPDATE ${key.onUpdate}`;
  return `CONSTRAINT ${quote(key.name)} FOREIGN KEY ${list(key.columns)} REFERENCES ${parent} ${list(key.parentColumns)}${onDelete}${onUpdate}`;
}
