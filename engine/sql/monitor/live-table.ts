import type { DateTime } from '../../values/datetime';
import { localTimeAt } from '../../values/time-zone';
import type { StatementContext, SystemTable } from '../context';
import { columnsOf, type Field, type Fields, MOMENT, rowOf } from '../metadata/schema-table';
import type { SessionContext } from '../session/session-context';

/**
 * A system table over the running server. Rows are made one at a time, so a million locks are never all in memory.
 * Null among the items allows a pause.
 */
export function liveTable<Item>(
  items: (context: SessionContext) => Iterable<Item | null>,
  fields: Fields<Item>,
): SystemTable {
  return {
    columns: columnsOf(fields),
    *rows(context) {
      // Only sessions hand out these tables.
      for (const item of items(context as SessionContext)) yield item === null ? null : rowOf(fields, item, context);
    },
  };
}

export function momentOf(wallTime: number, { timeZone }: StatementContext): DateTime {
  return localTimeAt(Math.floor(wallTime / 1000), 0, timeZone);
}

export function moment<Item>(wallTimeOf: (item: Item) => number | undefined): Field<Item> {
  return {
    type: MOMENT,
    read(item, context) {
      const wallTime = wallTimeOf(item);
      return wallTime === undefined ? null : momentOf(wallTime, context);
    },
  };
}
