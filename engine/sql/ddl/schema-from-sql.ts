// Table definitions out of a script, for reading files that carry none.
import type { TableSchema } from '../../schema/table-schema';
import { DEFAULT_COLLATION } from '../../values/column-type';
import { detachedContext } from '../expression/detached-context';
import type { CreateTable } from '../syntax/ddl-ast';
import { parseDdl } from '../syntax/ddl-parser';
import { splitScript } from '../syntax/session-script';
import { TokenCursor } from '../syntax/token-cursor';
import { buildColumn } from './columns';
import type { Rules } from './rules';
import { applyOptions, assembleTable, defaultOptions, schemaOf } from './table-definitions';

const RULES: Rules = { context: detachedContext({ sqlMode: new Set() }), explicitTimestamps: true, foreign: true };

function schemaFrom(
  { table, columns: written, constraints, options: given }: CreateTable,
  collation: number,
): TableSchema {
  const options = applyOptions(defaultOptions(collation), given, table.name, collation, RULES);
  const columns = written.map((column) => buildColumn(column, options.collationId, RULES));
  return schemaOf(assembleTable(columns, constraints.keys, written, RULES), options);
}

/**
 * The tables that a script's CREATE TABLE statements define, in the dialect of any MySQL or MariaDB; other statements
 * are passed over. `collation` is assumed for a table that names none.
 */
export function schemasFromSql(script: string, collation = DEFAULT_COLLATION): { name: string; schema: TableSchema }[] {
  return splitScript(script).flatMap(({ sql }) => {
    const cursor = new TokenCursor(sql);
    if (!cursor.at('CREATE', 'TABLE')) return [];
    const command = parseDdl(cursor)?.command;
    if (command?.kind !== 'create-table' || command.columns.length === 0) return [];
    return [{ name: command.table.name, schema: schemaFrom(command, collation) }];
  });
}
