import { Columns3, Database, Eye, KeyRound, ListTree, Table2 } from '@lucide/vue';
import type { Component } from 'vue';
import type { DatabaseListing, TableListing } from '../../../main/host/api/schema';
import type { Address } from '../../shared/address';

export interface SchemaNode {
  key: string;
  label: string;
  icon: Component;
  detail?: string;
  children?: SchemaNode[];
  /** Set for a database and for a table, which have a menu. */
  database?: DatabaseListing;
  table?: TableListing;
  to?: Address;
}

function tableNode(database: DatabaseListing, table: TableListing): SchemaNode {
  const key = `${database.sql}.${table.sql}`;
  const columns = table.columns.map(({ name, type, inKey }) => ({
    key: `${key} column ${name}`,
    label: name,
    icon: inKey ? KeyRound : Columns3,
    detail: type,
  }));
  const indexes = table.indexes.map(({ name, columns: parts, root }): SchemaNode => ({
    key: `${key} index ${name}`,
    label: name,
    icon: ListTree,
    detail: parts.join(', '),
    to: { view: 'pages', ...root },
  }));
  const icon = table.kind === 'view' ? Eye : Table2;
  const children = columns.length > 0 ? [...columns, ...indexes] : undefined;
  return { key, label: table.name, icon, detail: table.problem ?? undefined, database, table, children };
}

export function schemaNodes(databases: DatabaseListing[]): SchemaNode[] {
  return databases.map((database) => ({
    key: database.sql,
    label: database.name,
    icon: Database,
    database,
    children: database.tables.map((table) => tableNode(database, table)),
  }));
}
