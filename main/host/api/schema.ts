import { setImmediate } from 'node:timers/promises';
import type { Catalog } from '../../../engine/catalog/catalog';
import type { CatalogEntry } from '../../../engine/catalog/definition-files';
import { messageOf } from '../../../engine/common/errors';
import { quoteName } from '../../../engine/schema/quote-name';
import { clusteringKey } from '../../../engine/schema/table-schema';
import { FUNCTIONS } from '../../../engine/sql/expression/functions/catalog';
import { RESERVED_WORDS } from '../../../engine/sql/syntax/reserved-words';
import { typeName } from '../../../engine/values/type-name';
import { defineArea, nothing, procedure } from '../area';

interface Named {
  name: string;
  /** As a statement must write it. */
  sql: string;
}

export interface TableListing extends Named {
  kind: CatalogEntry['kind'];
  columns: (Named & { type: string; inKey: boolean })[];
  /** The clustered index first. */
  indexes: { name: string; columns: string[]; root: { space: number; page: number } }[];
  /** Why the engine cannot use it. */
  problem: string | null;
}

export interface DatabaseListing extends Named {
  tables: TableListing[];
}

function named(name: string): Named {
  const isPlain = /^[\p{L}_][\p{L}\p{N}_$]*$/u.test(name) && !RESERVED_WORDS.has(name.toUpperCase());
  return { name, sql: isPlain ? name : quoteName(name) };
}

function listTable(catalog: Catalog, database: string, { name, kind }: CatalogEntry): TableListing {
  const bare = { ...named(name), kind, columns: [], indexes: [], problem: null };
  try {
    const open = catalog.openTable(database, name);
    if (!open) return bare;
    const { schema, table } = open;
    const key = clusteringKey(schema)?.parts.map(({ column }) => column) ?? [];
    return {
      ...bare,
      columns: schema.columns.map((column, at) => ({
        ...named(column.name),
        type: typeName(column.type),
        inKey: key.includes(at),
      })),
      indexes: table.indexes.map((index) => ({
        name: index.name,
        columns: index.definition.fields.map(({ column }) => table.columns[column].name),
        root: { space: table.space.id, page: index.rootPage },
      })),
    };
  } catch (error) {
    return { ...bare, problem: messageOf(error) };
  }
}

export default defineArea('schema', {
  functions: procedure(nothing, () => [...FUNCTIONS.keys()].map((name) => name.toUpperCase())),

  databases: procedure(nothing, async (context, _, { signal }) => {
    const { catalog } = context.engine().storage;
    const databases: DatabaseListing[] = [];
    for (const database of catalog.databaseNames()) {
      const tables: TableListing[] = [];
      // A table may have to be read from its files first, so other work gets a turn after each.
      for (const entry of catalog.entries(database)) {
        tables.push(listTable(catalog, database, entry));
        await setImmediate(null, { signal });
      }
      databases.push({ ...named(database), tables });
    }
    return databases;
  }),
});
