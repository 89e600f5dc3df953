// From MySQL 8.0 on, a tablespace carries its tables' definitions: zlib-packed JSON in a B+tree of its own.
//
//   record   type (4) | id (8) | DB_TRX_ID | DB_ROLL_PTR | JSON length (4) | packed length (4) | packed JSON
//
// Page 0 names the tree's root, after the extent descriptors and the room for an encryption key.
import { createRequire } from 'node:module';
import type * as Zod from 'zod';
import { CorruptionError } from '../../common/errors';
import { defineLayout } from '../layout';

/** Offsets from the end of page 0's extent descriptors. */
export const SDI_HEADER = defineLayout({
  version: [115, 4, 'SDI_VERSION'],
  rootPage: [119, 4, 'SDI_ROOT_PAGE_NO', 'page'],
});
export const SDI_INDEX_ID = 2 ** 64;
export const SDI_TABLE_TYPE = 1;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types below are inferred from it
function defineSchemas() {
  // Loading zod takes as long as dumping 100,000 rows, so only files with SDI wait for it.
  const { z } = createRequire(import.meta.url)('zod') as typeof Zod;
  /** A list such as `id=157;root=4;`. */
  const properties = z
    .string()
    .default('')
    .transform((text): Record<string, string | undefined> => {
      return Object.fromEntries(
        [...text.matchAll(/(\w{1,64})=((?:\\.|[^;\\])*)/g)].map(([, key, value]) => [key, value]),
      );
    });
  const count = z.number().int().nonnegative();
  const text = z.string().default('');
  /** The server prints an expression, and then escapes it once more as if it were a string. */
  const expression = text.transform((escaped) =>
    escaped.replace(/\\(.)/gs, (_, char: string) => ({ n: '\n', r: '\r', 0: '\0', Z: '\x1a' })[char] ?? char),
  );
  const list = <Item extends Zod.ZodType>(item: Item): Zod.ZodDefault<Zod.ZodArray<Item>> => z.array(item).default([]);

  const column = z.object({
    name: z.string(),
    type: count,
    is_nullable: z.boolean(),
    is_zerofill: z.boolean(),
    is_unsigned: z.boolean(),
    is_auto_increment: z.boolean(),
    is_virtual: z.boolean(),
    /** A boolean before 8.0.13. */
    hidden: z.union([count, z.boolean().transform((hidden) => (hidden ? 2 : 1))]),
    char_length: count,
    numeric_scale: count,
    numeric_scale_null: z.boolean(),
    has_no_default: z.boolean(),
    default_value_null: z.boolean(),
    default_value: text,
    default_option: text,
    update_option: text,
    comment: text,
    generation_expression_utf8: expression,
    se_private_data: properties,
    elements: list(z.object({ name: z.string() })),
    collation_id: count,
  });

  const index = z.object({
    name: z.string(),
    hidden: z.boolean(),
    comment: text,
    se_private_data: properties,
    type: count,
    elements: list(z.object({ length: count, order: count, hidden: z.boolean(), column_opx: count })),
  });

  const partition = z.object({
    name: z.string(),
    se_private_data: properties,
    indexes: list(z.object({ index_opx: count, se_private_data: properties })),
  });

  const foreignKey = z.object({
    name: z.string(),
    update_rule: count,
    delete_rule: count,
    referenced_table_schema_name: z.string(),
    referenced_table_name: z.string(),
    elements: list(z.object({ column_opx: count, referenced_column_name: z.string() })),
  });

  const table = z.object({
    name: z.string(),
    schema_ref: text,
    mysql_version_id: count,
    comment: text,
    collation_id: count,
    options: properties,
    se_private_data: properties,
    columns: z.array(column).min(1),
    indexes: z.array(index).min(1),
    foreign_keys: list(foreignKey),
    check_constraints: list(z.object({ name: z.string(), state: count, check_clause_utf8: expression })),
    partitions: list(partition.extend({ subpartitions: list(partition) })),
  });

  const document = z.object({ dd_object_type: z.string(), dd_object: z.unknown() });
  /** What `ibd2sdi` prints. */
  const listing = z.array(z.union([z.string(), z.object({ object: document })]));

  return { table, documents: z.union([document, listing]) };
}

let schemas: ReturnType<typeof defineSchemas> | undefined;

export type SdiTable = Zod.infer<ReturnType<typeof defineSchemas>['table']>;
export type SdiColumn = SdiTable['columns'][number];
export type SdiIndex = SdiTable['indexes'][number];

/** The tables in one SDI document, or in the output of `ibd2sdi`. */
export function parseSdiTables(json: string): SdiTable[] {
  const { table } = (schemas ??= defineSchemas());
  try {
    const parsed = schemas.documents.parse(JSON.parse(json));
    const documents = Array.isArray(parsed)
      ? parsed.flatMap((entry) => (typeof entry === 'string' ? [] : [entry.object]))
      : [parsed];
    return documents.filter((entry) => entry.dd_object_type === 'Table').map((entry) => table.parse(entry.dd_object));
  } catch (error) {
    const place =
      error instanceof SyntaxError
        ? 'it is not JSON'
        : `'${(error as Zod.ZodError).issues?.[0].path.join('.')}' is wrong`;
    throw new CorruptionError(`the serialized definition (SDI) is damaged: ${place}`);
  }
}
