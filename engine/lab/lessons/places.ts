import type { RowAddress } from '../../inspect/row-address';
import { requireIndex, requireSpace, type Source } from '../../inspect/source';
import { locateRecord, parseKey } from '../../inspect/tree-search';
import type { Action } from '../../scenario/scenario';

const POOL_SECTIONS = ['lru', 'flushList', 'changeBuffer', 'hashIndex'] as const;

/** Where in the workbench an `@open` leads. */
export type Destination =
  | { view: 'console'; connection?: string }
  | { view: 'pages'; space: number; page: number; offset?: number; tree?: boolean; key?: string }
  | { view: 'tablespaces'; space: number; page?: number; extent?: number; segment?: number }
  | { view: 'redo'; table?: string; type?: string }
  | { view: 'undo'; trx?: number; row?: Omit<RowAddress, 'key'> & { key: string } }
  | { view: 'locks'; holder?: string; deadlock?: number }
  | { view: 'bufferPool'; section?: (typeof POOL_SECTIONS)[number] };

export type OpenAction = Extract<Action, { kind: 'open' }>;

/** A scenario names things as its SQL does. This finds where they lie now. It throws if they are not there. */
export function destinationOf(
  { view, place }: OpenAction,
  source: Source,
  transactionOf: (connection: string) => number | undefined,
): Destination {
  const { table, key, connection } = place;
  const index = table === undefined ? undefined : requireIndex(source, table, place.index);
  const number = (name: string): number | undefined => {
    if (place[name] !== undefined && !/^\d{1,10}$/.test(place[name])) throw new Error(`${name} must be a whole number`);
    return place[name] === undefined ? undefined : Number(place[name]);
  };
  const space = requireSpace(source, index?.space ?? number('space') ?? 0).info.id;

  switch (view) {
    case 'console':
      return { view, connection };
    case 'pages': {
      const tree = place.tree === 'yes';
      const record = index && key !== undefined ? locateRecord(source, index, parseKey(index, key)) : undefined;
      if (record === null) throw new Error(`${table} has no record with the key ${key}`);
      const page = record?.page ?? number('page') ?? index?.rootPage ?? 0;
      return tree
        ? { view, space, page, tree, key }
        : { view, space, page, offset: record?.offset ?? number('offset') };
    }
    case 'tablespaces':
      return { view, space, page: number('page'), extent: number('extent'), segment: number('segment') };
    case 'redo':
      return { view, table: index?.table, type: place.type };
    case 'undo': {
      if (index && key !== undefined) return { view, row: { space, index: index.id, key } };
      const trx = connection === undefined ? undefined : transactionOf(connection);
      if (connection !== undefined && !trx) throw new Error(`${connection} has no transaction that has written`);
      return { view, trx };
    }
    case 'locks':
      return { view, holder: connection, deadlock: number('deadlock') };
    case 'buffer-pool':
      return { view: 'bufferPool', section: POOL_SECTIONS.find((section) => section === place.section) };
    default:
      throw new Error(`There is no view named ${view}`);
  }
}
