import { type ColumnType, makeType, SYSTEM_COLLATION, UNSIGNED_BIGINT, varchar } from '../../values/column-type';
import type { DateTime } from '../../values/datetime';
import { localTimeAt } from '../../values/time-zone';
import type { Value } from '../../values/value';
import type { SystemTable } from '../context';
import type { SessionContext } from '../session/session-context';

export const NAME = varchar(192, SYSTEM_COLLATION);
export const TEXT = varchar(8192);
export const NUMBER = UNSIGNED_BIGINT;
export const MOMENT = makeType('datetime');

export type MonitorColumn<Item> = [type: ColumnType, read: (item: Item, context: SessionContext) => Value | undefined];

/** A system table with a row for each item. Items are taken one at a time, so a million locks are never all in memory. */
export function monitorTable<Item>(
  items: (context: SessionContext) => Iterable<Item>,
  columns: Record<string, MonitorColumn<Item>>,
): SystemTable {
  const readers = Object.values(columns).map(([, read]) => read);
  return {
    columns: Object.entries(columns).map(([name, [type]]) => ({ name, type, nullable: true })),
    *rows(statementContext) {
      // Only sessions hand out these tables.
      const context = statementContext as SessionContext;
      for (const item of items(context)) yield readers.map((read) => read(item, context) ?? null);
    },
  };
}

export function momentOf(wallTime: number, { timeZone }: SessionContext): DateTime {
  return localTimeAt(Math.floor(wallTime / 1000), 0, timeZone);
}
