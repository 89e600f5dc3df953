import { invariant, notSupported, SqlError } from '../common/errors';
import { runNow, Signal, type Steps } from '../common/steps';
import { LAST_RESERVED_ID } from '../dictionary/system-tables';
import { Table } from '../dictionary/table';
import { encodeFileName, type QualifiedName, qualifiedNameOf, storedNameOf } from '../schema/file-names';
import { storedDefinitionOf } from '../schema/stored-definition';
import type { DatabaseSchema, TableSchema, ViewSchema } from '../schema/table-schema';
import type { RowStore } from '../table/row-store';
import { type AutoIncrement, counterFor } from './auto-increment';
import { type CatalogEntry, type ComingFiles, DefinitionFiles, frmPathOf } from './definition-files';
import { DictionaryStore } from './dictionary-store';
import { notInDictionary, tablespaceMissing, wrongDefinition } from './errors';
import { FURTHER_SYSTEM_TABLES, SYSTEM_PLACEMENT } from './further-system-tables';
import { obstacleIn } from './loaded-tables';
import { joinDefinitions, type OpenTable } from './open-table';
import type { Placement } from './placement';
import { plantTrees, SchemaCommitter } from './schema-committer';
import { type IdSource, newTable, SchemaDraft } from './schema-draft';
import { type Dictionary, foreignKeySchemaOf, foreignKeysWhere } from './stored-objects';
import { agree, whyUnreadable, whyUnwritable } from './support';

/** Of a table that is being filled before it takes its name. */
const SCRATCH_PREFIX = '#sql-innoscope-';

/** Every database, table and view of a data directory, by name. Reading it is synchronous and takes no locks. */
export class Catalog {
  /** Grows with every DDL statement. Whatever holds an `OpenTable` across statements compares it. */
  version = 0;
  readonly files: DefinitionFiles;
  private openedStore: DictionaryStore | undefined;
  private readonly opened = new Map<string, Map<string, OpenTable>>();
  private readonly counters = new Map<number, AutoIncrement>();
  private readonly temporary = new Map<number, OpenTable>();
  /** Fires when the change under way has ended. */
  private changing: Signal | undefined;
  private scratchCount = 0;

  constructor(private readonly services: RowStore) {
    this.files = new DefinitionFiles(services.pages.env.disk);
  }

  get dictionary(): Dictionary {
    return this.store.dictionary;
  }

  /** Once recovered dictionary transactions are rolled back: settles an interrupted statement and clears its traces. */
  start(): void {
    this.openedStore?.reload();
    runNow(this.committer.recover());
    const { tables } = this.dictionary;
    const missing = Object.entries(FURTHER_SYSTEM_TABLES).filter(([name]) => !tables.has(name));
    const scratch = [...tables.keys()].filter((name) => name.includes(`/${SCRATCH_PREFIX}`));
    const unfinished = [...tables.values()].filter(({ indexes }) => indexes.some(({ pending }) => pending));
    if (missing.length + scratch.length + unfinished.length === 0) return;
    const tidy = (draft: SchemaDraft): void => {
      for (const [name, definition] of missing) draft.addTable(name, definition, SYSTEM_PLACEMENT);
      for (const { name } of unfinished) draft.dropPendingIndexes(name);
      for (const name of scratch) draft.removeTable(name);
    };
    runNow(this.change(tidy));
  }

  databaseNames(): string[] {
    return this.files.databaseNames();
  }

  database(name: string): DatabaseSchema | undefined {
    return this.files.database(name);
  }

  entries(database: string): CatalogEntry[] {
    return this.files.names(database).map((name) => ({ name, kind: this.files.kindOf({ database, name }) ?? 'table' }));
  }

  view(database: string, name: string): ViewSchema | undefined {
    const content = this.files.read({ database, name });
    return content?.kind === 'view' ? content.view : undefined;
  }

  /** The definition of any table, also of one that cannot be opened. */
  schemaOf(name: QualifiedName): TableSchema | undefined {
    const content = this.files.read(name);
    if (content?.kind !== 'table') return undefined;
    const storedName = storedNameOf(name);
    const foreignKeys = foreignKeysWhere(this.dictionary.foreignKeys.values(), 'child', storedName).map(
      foreignKeySchemaOf,
    );
    const checks = this.files.checks.get(this.dictionary.tables.get(storedName)?.id ?? 0)?.checks ?? [];
    return { ...content.schema, foreignKeys, checks };
  }

  /** Undefined for a view or an unknown name. Throws 1235 for a table that we cannot use. */
  openTable(database: string, name: string): OpenTable | undefined {
    let open = this.opened.get(database)?.get(name);
    if (open || !(open = this.open({ database, name }))) return open;
    if (!this.opened.get(database)?.set(name, open)) this.opened.set(database, new Map([[name, open]]));
    return open;
  }

  /** For rollback, purge and the explorers; undefined once the table is dropped. */
  tableById(id: number): Table | undefined {
    if (id <= LAST_RESERVED_ID) return Object.values(this.services.dictionary.tables).find((table) => table.id === id);
    return this.temporary.get(id)?.table ?? this.store.loaded.get(id);
  }

  /** The feature that keeps us from changing a table's rows even to roll them back. */
  obstacleTo(tableId: number): string | undefined {
    const stored = this.store.loaded.stored(tableId);
    return stored && obstacleIn(stored);
  }

  /** The stored definitions of all tables, SYS_* and temporary ones included. */
  storedTables(): Table[] {
    const lasting = [...this.dictionary.tables.values()].flatMap(({ id }) => this.tableById(id) ?? []);
    return [
      ...Object.values(this.services.dictionary.tables),
      ...lasting,
      ...[...this.temporary.values()].map(({ table }) => table),
    ];
  }

  /** The SQL definition of a stored table; undefined for SYS_* and for tables that we cannot use. */
  definitionOf(table: Table): OpenTable | undefined {
    if (table.space.temporary) return this.temporary.get(table.id);
    const { database, name } = qualifiedNameOf(table.name);
    try {
      const open = this.openTable(database, name);
      return open?.table.id === table.id ? open : undefined;
    } catch (error) {
      if (error instanceof SqlError) return undefined;
      throw error;
    }
  }

  /** Sets a table's counter to a value, or just above the largest stored one if that is more. */
  restartCounter({ database, name }: QualifiedName, next: bigint): void {
    const open = this.openTable(database, name);
    const restarted = open && counterFor(open, this.store);
    restarted?.observe(next - 1n);
    if (restarted && open.autoIncrement) open.autoIncrement.next = restarted.next;
  }

  /** Makes the changes that `build` drafts, all or none, durably. One change runs at a time. */
  *change<Result>(build: (draft: SchemaDraft) => Result): Steps<Result> {
    while (this.changing) yield this.changing;
    const changing = (this.changing = new Signal());
    try {
      const draft = new SchemaDraft(this.dictionary, this.files, this.nextId);
      const result = build(draft);
      yield* this.committer.commit(draft);
      return result;
    } finally {
      this.changing = undefined;
      changing.fire();
    }
  }

  /** An empty table that no name leads to, and that a crash does not outlive. Nor does a temporary one. */
  *createScratch(name: QualifiedName, schema: TableSchema, placement: Placement): Steps<OpenTable> {
    const storedName = `${encodeFileName(name.database)}/${SCRATCH_PREFIX}${++this.scratchCount}`;
    const definition = storedDefinitionOf(schema);
    const { temporary } = this.services.pages.spaces;
    if (placement.spaceId === temporary.id) {
      const stored = plantTrees(this.services, newTable(storedName, definition, placement, this.nextId), temporary);
      const open = this.join(name, schema, new Table(stored, temporary), undefined);
      this.temporary.set(stored.id, open);
      return open;
    }
    const { id } = yield* this.change((draft) => draft.addTable(storedName, definition, placement));
    const table = this.tableById(id);
    invariant(table, 'a new table can be loaded');
    return this.join(name, schema, table, undefined);
  }

  /** Drops a temporary table, or another that `createScratch` made. */
  *dropTemporary({ table }: OpenTable): Steps {
    if (!this.temporary.delete(table.id)) return yield* this.change((draft) => draft.removeTable(table.name));
    this.counters.delete(table.id);
    for (const index of table.indexes) {
      this.services.trees.forget(index);
      yield* this.services.slice.spread(this.services.trees.dropInSteps(index));
    }
  }

  private get store(): DictionaryStore {
    return (this.openedStore ??= new DictionaryStore(this.services));
  }

  private get committer(): SchemaCommitter {
    return new SchemaCommitter(this.services, this.store, (coming) => this.forgetDefinitions(coming));
  }

  private readonly nextId: IdSource = (kind) => {
    const { dictionary } = this.services;
    return kind === 'table'
      ? dictionary.newTableId()
      : kind === 'index'
        ? dictionary.newIndexId()
        : dictionary.newSpaceId();
  };

  private forgetDefinitions(coming: ComingFiles | undefined): void {
    this.version++;
    this.opened.clear();
    this.files.expect(coming);
    for (const id of this.counters.keys())
      if (!this.temporary.has(id) && !this.store.loaded.stored(id)) this.counters.delete(id);
  }

  private open(name: QualifiedName): OpenTable | undefined {
    const schema = this.schemaOf(name);
    if (!schema) return undefined;
    const stored = this.dictionary.tables.get(storedNameOf(name));
    const obstacle = whyUnreadable(schema, stored);
    if (obstacle) throw notSupported(obstacle);
    if (!stored) throw notInDictionary(name);
    if (!agree(schema, stored)) throw wrongDefinition(frmPathOf(name), "it does not match InnoDB's dictionary");
    const table = this.tableById(stored.id);
    if (!table) throw tablespaceMissing(name);
    return this.join(
      name,
      schema,
      table,
      this.files.has(name, '.TRG') ? 'triggers' : whyUnwritable(schema, stored, this.dictionary),
    );
  }

  private join(name: QualifiedName, schema: TableSchema, table: Table, unwritable: string | undefined): OpenTable {
    const open = joinDefinitions(name, schema, table, unwritable);
    const autoIncrement = this.counters.get(table.id) ?? counterFor(open, this.store);
    if (autoIncrement) this.counters.set(table.id, autoIncrement);
    return { ...open, autoIncrement };
  }
}
