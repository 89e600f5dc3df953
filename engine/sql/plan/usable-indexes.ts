import type { Index } from '../../dictionary/table';
import { sameName } from '../../schema/table-schema';
import type { IndexHint } from '../syntax/ast';
import { type SortKey, SourceColumn, type StoredSource } from './model';

export type Purpose = NonNullable<IndexHint['purpose']>;

/** An index as one use of its table sees it. */
export interface UsableIndex {
  index: Index;
  /** Undefined for the hidden clustered index of a table without a key. */
  name: string | undefined;
  /** The columns that a search can fix. A non-unique index is extended by the clustered key. */
  searchColumns: number[];
  /** So many equalities find one row at most; Infinity if no number does. */
  uniqueCount: number;
  /** The columns by whose whole values it is sorted, and whether no two rows share them all. */
  sortColumns: number[];
  sortsFully: boolean;
  /** It holds every column that the statement reads. */
  covering: boolean;
  /** Bytes in an entry, at most. */
  width: number;
  allowed: Record<Purpose, boolean>;
}

/** In MySQL's order of preference: the primary key, unique keys, then the rest. */
export function usableIndexes(source: StoredSource, readColumns: readonly number[] | 'whole-row'): UsableIndex[] {
  const { open, hints } = source.origin;
  const indexes = open.table.hasRowId ? [open.table.clustered, ...open.indexes] : open.indexes;
  return indexes.map((index) => {
    const name = open.schema.indexes[open.indexes.indexOf(index)]?.name as string | undefined;
    const key = index.layout.fields.slice(0, index.layout.keyFieldCount);
    const declared = key.filter(({ column }) => column < open.schema.columns.length);
    const searched = index.unique ? declared.slice(0, index.layout.uniqueFieldCount) : declared;
    const repeated = searched.findIndex(
      ({ column }, at) => searched.findIndex((other) => other.column === column) < at,
    );
    const firstPrefix = declared.findIndex(({ prefixLength }) => prefixLength > 0);
    const sorted = firstPrefix < 0 ? declared : declared.slice(0, firstPrefix);
    const allows = (purpose: Purpose): boolean => name !== undefined && hintsAllow(hints, name, purpose);
    return {
      index,
      name,
      searchColumns: (repeated < 0 ? searched : searched.slice(0, repeated)).map(({ column }) => column),
      uniqueCount: index.unique ? index.layout.uniqueFieldCount : Infinity,
      sortColumns: sorted.map(({ column }) => column),
      sortsFully: sorted.length === key.length,
      covering: readColumns !== 'whole-row' && readColumns.every((column) => index.positionOfColumn[column] >= 0),
      width: key.reduce(
        (sum, field) => sum + (field.prefixLength || field.definition.length) + Number(field.nullable),
        0,
      ),
      allowed: { JOIN: allows('JOIN'), ORDER: allows('ORDER'), GROUP: allows('GROUP') },
    };
  });
}

function hintsAllow(hints: IndexHint[], name: string, purpose: Purpose): boolean {
  const relevant = hints.filter((hint) => (hint.purpose ?? purpose) === purpose);
  const names = (hint: IndexHint): boolean => hint.indexes.some((index) => sameName(index, name));
  const chosen = relevant.filter(({ action }) => action !== 'IGNORE');
  return (
    (chosen.length === 0 || chosen.some(names)) && !relevant.some((hint) => hint.action === 'IGNORE' && names(hint))
  );
}

export function isForced({ origin }: StoredSource, purpose: Purpose): boolean {
  return origin.hints.some((hint) => hint.action === 'FORCE' && (hint.purpose ?? purpose) === purpose);
}

/**
 * The direction in which an index gives rows in the order of the keys, if any. `fixed` columns have one value.
 * With `alone`, no join multiplies the rows, so keys after a unique run do not matter.
 */
export function directionOf(
  usable: UsableIndex,
  source: StoredSource,
  keys: readonly SortKey[],
  fixed: ReadonlySet<number>,
  alone: boolean,
): 'ascending' | 'descending' | undefined {
  const columns = usable.sortColumns.filter((column) => !fixed.has(column));
  let at = 0;
  let descending: boolean | undefined;
  for (const { value, descending: wanted } of keys) {
    const own = value instanceof SourceColumn && value.source === source;
    if (at === columns.length && usable.sortsFully && (own || alone)) continue;
    if (!own) return undefined;
    if (fixed.has(value.position)) continue;
    if (columns[at++] !== value.position || (descending ??= wanted) !== wanted) return undefined;
  }
  return descending ? 'descending' : 'ascending';
}
