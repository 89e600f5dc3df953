// SHOW CREATE TABLE, VIEW and DATABASE.
import { quoteName } from '../../schema/quote-name';
import type { ViewSchema } from '../../schema/table-schema';
import { collationOf } from '../../values/collation';
import { SYSTEM_COLLATION } from '../../values/column-type';
import type { StatementContext } from '../context';
import { RESERVED_WORDS } from '../syntax/reserved-words';
import { createTableText } from './create-table-text';
import { databaseCollation } from './relation-tables';
import { columnsOfListed, type Listed } from './relations';

/** A result's only row, by heading. */
export type Creation = Record<string, string>;

function quoterFor({ sqlMode, variables }: StatementContext): (name: string) => string {
  return (name) => {
    if (!variables.quoteShowCreate && /^[a-z_$][\w$]*$/i.test(name) && !RESERVED_WORDS.has(name.toUpperCase()))
      return name;
    return sqlMode.has('ANSI_QUOTES') ? `"${name.replaceAll('"', '""')}"` : quoteName(name);
  };
}

export function viewCreation(context: StatementContext, { database, name }: Listed, view: ViewSchema): Creation {
  const quote = quoterFor(context);
  const qualified = `${database === context.database ? '' : `${quote(database)}.`}${quote(name)}`;
  const traits = `ALGORITHM=${view.algorithm} DEFINER=${quote(view.definer.user)}@${quote(view.definer.host)} SQL SECURITY ${view.security}`;
  const check = view.checkOption === 'NONE' ? '' : ` WITH ${view.checkOption} CHECK OPTION`;
  return {
    View: name,
    'Create View': `CREATE ${traits} VIEW ${qualified} AS ${view.query}${check}`,
    character_set_client: view.clientCharset,
    collation_connection: view.connectionCollation,
  };
}

export function tableCreation(context: StatementContext, table: Listed): Creation {
  const { name, database, open } = table;
  const options = { engine: 'MEMORY', collationId: SYSTEM_COLLATION, comment: '' };
  const schema = table.schema ?? {
    columns: columnsOfListed(context, table),
    indexes: [],
    foreignKeys: [],
    checks: [],
    options,
  };
  const temporary = open?.temporary ?? !table.schema;
  const how = { database, context, temporary, quote: quoterFor(context), autoIncrement: open?.autoIncrement?.next };
  return { Table: name, 'Create Table': createTableText(name, schema, how) };
}

export function databaseCreation(context: StatementContext, database: string, ifNotExists: boolean): Creation {
  const { name, charset, isDefault } = collationOf({ collation: databaseCollation(context, database) });
  const options = `/*!40100 DEFAULT CHARACTER SET ${charset.name}${isDefault ? '' : ` COLLATE ${name}`} */`;
  return {
    Database: database,
    'Create Database': `CREATE DATABASE ${ifNotExists ? '/*!32312 IF NOT EXISTS*/ ' : ''}${quoterFor(context)(database)} ${options}`,
  };
}
