// A table of information_schema is a list of items, and for each column a way to read it off an item.
import {
  BIGINT,
  type ColumnType,
  makeType,
  SYSTEM_COLLATION,
  UNSIGNED_BIGINT,
  varchar,
} from '../../values/column-type';
import { toInteger, type Value } from '../../values/value';
import type { StatementContext, SystemTable } from '../context';
import type { ResultColumn } from '../result';

/** What the query asks of some columns, by their upper-case names. Items that differ may be left out. */
export type Hints = ReadonlyMap<string, string> | undefined;

type Reader<Item, Result> = (item: Item, context: StatementContext) => Result | null | undefined;

export interface Field<Item> {
  type: ColumnType;
  read: Reader<Item, Value>;
}

export type Fields<Item> = Record<string, Field<Item>>;

const TEXT = varchar(512, SYSTEM_COLLATION);
const LONG_TEXT = makeType('longtext', { collation: SYSTEM_COLLATION });

export function text<Item>(read: string | Reader<Item, string>, type = TEXT): Field<Item> {
  return { type, read: typeof read === 'string' ? () => read : read };
}

export const longText = <Item>(read: string | Reader<Item, string>): Field<Item> => text(read, LONG_TEXT);

export function number<Item>(read: Reader<Item, number | bigint>, type = UNSIGNED_BIGINT): Field<Item> {
  return {
    type,
    read(item, context) {
      const value = read(item, context);
      return typeof value === 'bigint' ? toInteger(value) : value;
    },
  };
}

export const signed = <Item>(read: Reader<Item, number>): Field<Item> => number(read, BIGINT);

/** Columns that are NULL in every row. */
export function nulls(names: string, type = TEXT): Fields<unknown> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, { type, read: () => null }]));
}

export const MOMENT = makeType('datetime');

export function columnsOf<Item>(fields: Fields<Item>): ResultColumn[] {
  return Object.entries(fields).map(([name, { type }]) => ({ name, type, nullable: true }));
}

export function rowOf<Item>(fields: Fields<Item>, item: Item, context: StatementContext): Value[] {
  return Object.values(fields).map(({ read }) => read(item, context) ?? null);
}

export function schemaTable<Item>(
  items: (context: StatementContext, hints: Hints) => Iterable<Item>,
  fields: Fields<Item>,
): SystemTable {
  return {
    columns: columnsOf(fields),
    // All rows are made at once, so that they show the catalog as it was at one moment.
    rows: (context, hints) => [...items(context, hints)].map((item) => rowOf(fields, item, context)),
  };
}

/** With no pause. */
export const allRowsOf = (table: SystemTable, context: StatementContext): Value[][] =>
  [...table.rows(context)].filter((row) => row !== null);

/** For things of which there are never any. Tools still ask. */
export const emptyTable = (names: string): SystemTable => schemaTable(() => [], nulls(names));
