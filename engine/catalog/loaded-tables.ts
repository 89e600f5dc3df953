import { isDeepStrictEqual } from 'node:util';
import { type ForeignKey, type ForeignKeyAction, type Index, Table } from '../dictionary/table';
import type { TableDefinition } from '../dictionary/table-definition';
import { type QualifiedName, qualifiedNameOf } from '../schema/file-names';
import { foreignKeyText } from '../schema/foreign-key-text';
import { quoteName } from '../schema/quote-name';
import type { ForeignKeySchema, ReferentialAction } from '../schema/table-schema';
import type { RowServices } from '../table/row-services';
import { areComparable, indexStartingWith } from './key-indexes';
import {
  type Dictionary,
  foreignKeySchemaOf,
  IndexType,
  type StoredForeignKey,
  type StoredTable,
  TableFlag2,
  usableIndexes,
} from './stored-objects';

const ACTIONS: Record<ReferentialAction, ForeignKeyAction> = {
  RESTRICT: 'restrict',
  'NO ACTION': 'restrict',
  CASCADE: 'cascade',
  'SET NULL': 'set-null',
};

/** Why not even rollback and purge may change the table's rows. */
export function obstacleIn({ indexes, flags2 }: StoredTable): string | undefined {
  const oddities = indexes.reduce((bits, index) => bits | index.oddities, 0);
  if (oddities & IndexType.SPATIAL) return 'spatial indexes';
  if (oddities & IndexType.VIRTUAL) return 'indexes on generated columns';
  if (oddities & IndexType.CORRUPT || !indexes[0]?.clustered) return 'a table that MySQL marked as corrupt';
  return flags2 & TableFlag2.DISCARDED ? 'a discarded tablespace' : undefined;
}

const definitionOf = (stored: StoredTable): TableDefinition => ({ ...stored, indexes: usableIndexes(stored) });

export function indexFor(table: Table | undefined, columns: string[]): Index | undefined {
  const found = table && indexStartingWith(table.definition, columns);
  return table?.indexes.find(({ id }) => id === found?.id);
}

/** What errors 1451 and 1452 print in parentheses. */
export function describeForeignKey({ database, name }: QualifiedName, key: ForeignKeySchema): string {
  return `${quoteName(database)}.${quoteName(name)}, ${foreignKeyText(key, database, quoteName)}`;
}

/** The `Table` objects through which rows are reached, made on first use. Tables joined by foreign keys load together. */
export class LoadedTables {
  private readonly loaded = new Map<number, { stored: StoredTable; table: Table }>();
  private storedById = new Map<number, StoredTable>();
  private readonly links = new WeakMap<StoredForeignKey, ForeignKey>();

  constructor(
    private readonly services: RowServices,
    private dictionary: Dictionary,
  ) {
    this.refresh(dictionary);
  }

  stored(id: number): StoredTable | undefined {
    return this.storedById.get(id);
  }

  /** Undefined if the table is gone, its file is, or we cannot maintain it. */
  get(id: number): Table | undefined {
    const known = this.loaded.get(id);
    if (known) return known.table;
    const table = this.load(this.storedById.get(id));
    if (table) this.link();
    return table;
  }

  /** Follows a change of the dictionary. A table whose definition changed gets a new object. */
  refresh(dictionary: Dictionary): void {
    this.dictionary = dictionary;
    this.storedById = new Map([...dictionary.tables.values()].map((table) => [table.id, table]));
    for (const [id, entry] of [...this.loaded]) {
      const stored = this.storedById.get(id);
      if (stored && (stored === entry.stored || isDeepStrictEqual(definitionOf(stored), entry.table.definition))) {
        entry.stored = stored;
        continue;
      }
      for (const index of entry.table.indexes) this.services.trees.forget(index);
      this.loaded.delete(id);
      const successor = this.load(stored);
      if (!successor) continue;
      successor.builtBy = entry.table.builtBy;
      for (const index of successor.indexes)
        index.builtBy = entry.table.indexes.find((old) => old.id === index.id)?.builtBy ?? 0;
    }
    this.link();
  }

  private load(stored: StoredTable | undefined): Table | undefined {
    if (!stored) return undefined;
    const known = this.loaded.get(stored.id);
    const space = this.services.pages.spaces.get(stored.spaceId);
    if (known || !space || obstacleIn(stored)) return known?.table;
    const table = new Table(definitionOf(stored), space);
    this.loaded.set(stored.id, { stored, table });
    return table;
  }

  private link(): void {
    const { tables, foreignKeys } = this.dictionary;
    const keys = [...foreignKeys.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    const isLoaded = (name: string): boolean => this.loaded.has(tables.get(name)?.id ?? 0);
    for (let count = 0; count < this.loaded.size;) {
      count = this.loaded.size;
      for (const { child, parent } of keys) {
        if (isLoaded(child) || isLoaded(parent)) [child, parent].forEach((name) => this.load(tables.get(name)));
      }
    }
    // A statement that is going through the old lists keeps them.
    for (const { table } of this.loaded.values()) [table.foreignKeys, table.referencedBy] = [[], []];
    for (const key of keys) {
      const link = isLoaded(key.child) ? this.linkFor(key) : undefined;
      link?.child.table.foreignKeys.push(link);
      link?.parent?.table.referencedBy.push(link);
    }
  }

  /** The same object for as long as nothing about it changes, because a running cascade knows its key by identity. */
  private linkFor(key: StoredForeignKey): ForeignKey | undefined {
    const child = indexFor(this.load(this.dictionary.tables.get(key.child)), key.columns);
    const named = indexFor(this.load(this.dictionary.tables.get(key.parent)), key.parentColumns);
    const comparable =
      child &&
      named &&
      key.columns.every((_, at) =>
        areComparable(child.layout.fields[at].definition, named.layout.fields[at].definition),
      );
    const parent = comparable ? named : null;
    const known = this.links.get(key);
    if (!child || (known?.child === child && known.parent === parent)) return child && known;
    const link = {
      child,
      parent,
      fieldCount: key.columns.length,
      onDelete: ACTIONS[key.onDelete],
      onUpdate: ACTIONS[key.onUpdate],
      description: describeForeignKey(qualifiedNameOf(key.child), foreignKeySchemaOf(key)),
    };
    this.links.set(key, link);
    return link;
  }
}
