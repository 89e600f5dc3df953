import { invariant } from '../common/errors';
import { encodeFrm } from '../format/frm/encode-frm';
import { encodeDatabaseOptions, encodeViewFile } from '../format/frm/text-files';
import { directoryOf, UNFINISHED } from '../io/disk';
import { encodeFileName, type QualifiedName, qualifiedNameOf, storedNameOf } from '../schema/file-names';
import { renameGenerated } from '../schema/generated-names';
import type { StoredDefinition } from '../schema/stored-definition';
import type { CheckSchema, DatabaseSchema, TableSchema, ViewSchema } from '../schema/table-schema';
import { type DefinitionFiles, frmPathOf, optionsPathOf, type TableChecks } from './definition-files';
import { duplicateForeignKey, fileNameTooLong, leftInDictionary, tablespaceMissing } from './errors';
import { Overlay } from './overlay';
import { hasOwnFile, ownSpaceFlags, type Placement } from './placement';
import {
  type Dictionary,
  foreignKeySchemaOf,
  foreignKeysWhere,
  NO_TREE,
  type StoredForeignKey,
  type StoredIndex,
  type StoredSpace,
  type StoredTable,
} from './stored-objects';

export type IdSource = (kind: 'table' | 'index' | 'space') => number;

/** File systems allow 255 bytes. */
const LONGEST_STEM = 255 - '.frm'.length - UNFINISHED.length;

/** What file managers and interrupted servers leave in a database's directory. */
const LITTER = /^(\.DS_Store|desktop\.ini|Thumbs\.db|#sql.*\.frm)$/;

export function newIndex(index: StoredDefinition['indexes'][number], id: number, pending: boolean): StoredIndex {
  return { ...index, id, rootPage: NO_TREE, pending, oddities: 0 };
}

export function newTable(
  name: string,
  { columns, indexes }: StoredDefinition,
  { flags, flags2, spaceId }: Placement,
  nextId: IdSource,
): StoredTable {
  return {
    id: nextId('table'),
    name,
    flags,
    flags2,
    columns,
    indexes: indexes.map((index) => newIndex(index, nextId('index'), false)),
    spaceId: spaceId ?? nextId('space'),
    virtualColumnCount: 0,
  };
}

/** One DDL statement's changes to the dictionary and to files, gathered so that they can be made all at once. */
export class SchemaDraft {
  readonly tables: Overlay<string, StoredTable>;
  readonly foreignKeys: Overlay<string, StoredForeignKey>;
  readonly spaces: Overlay<number, StoredSpace>;
  readonly checks: Overlay<number, TableChecks>;
  /** The new content of each path; null removes the file. */
  readonly files = new Map<string, Buffer | null>();
  newDirectory: string | undefined;
  droppedDirectory: string | undefined;

  constructor(
    dictionary: Dictionary,
    private readonly definitions: DefinitionFiles,
    readonly nextId: IdSource,
  ) {
    this.tables = new Overlay(dictionary.tables);
    this.foreignKeys = new Overlay(dictionary.foreignKeys);
    this.spaces = new Overlay(dictionary.spaces);
    this.checks = new Overlay(definitions.checks);
  }

  /** Whether a table or view has this name. */
  has(name: QualifiedName): boolean {
    const content = this.files.get(frmPathOf(name));
    return content === undefined ? this.definitions.has(name) : content !== null;
  }

  /** Whether the file system takes the name for that of another table, one that is not giving it up. */
  collides(name: QualifiedName): boolean {
    if (!this.definitions.ignoresCase) return false;
    const path = frmPathOf(name);
    const present = [...this.definitions.filesOf(name.database)].map((file) => `${directoryOf(path)}/${file}`);
    return [...present, ...this.files.keys()].some(
      (other) => other !== path && other.toLowerCase() === path.toLowerCase() && this.files.get(other) !== null,
    );
  }

  /** The files of a database's directory that the draft does not remove. */
  filesLeftIn(database: string): string[] {
    const removed = new Set([...this.spaces.before().map(({ path }) => path), ...this.files.keys()]);
    return [...this.definitions.filesOf(database)].filter(
      (file) => !removed.has(`${encodeFileName(database)}/${file}`),
    );
  }

  saveDatabase(database: string, schema: DatabaseSchema): void {
    checkFileName(database);
    if (!this.definitions.hasDatabase(database)) this.newDirectory = encodeFileName(database);
    this.files.set(optionsPathOf(database), encodeDatabaseOptions(schema));
  }

  /** Its tables and views must have been dropped. */
  dropDatabase(database: string): void {
    this.droppedDirectory = encodeFileName(database);
    this.files.set(optionsPathOf(database), null);
    for (const file of this.definitions.filesOf(database))
      if (LITTER.test(file)) this.files.set(`${this.droppedDirectory}/${file}`, null);
    // MySQL may have left tables that have no .frm file.
    for (const { name } of this.tables.values()) {
      if (!name.startsWith(`${this.droppedDirectory}/`)) continue;
      this.removeTable(name);
      this.removeForeignKeys(name);
    }
  }

  saveView(name: QualifiedName, view: ViewSchema, createdAt: Date): void {
    this.writeFrm(name, encodeViewFile(view, createdAt));
  }

  /** Adds an empty table to the dictionary. SQL sees it once it is described. */
  addTable(name: string, definition: StoredDefinition, placement: Placement): StoredTable {
    if (placement.spaceId && !this.spaces.get(placement.spaceId)) throw tablespaceMissing(qualifiedNameOf(name));
    const table = newTable(name, definition, placement, this.nextId);
    this.putTable(table);
    return table;
  }

  /** Adds or replaces a table of the dictionary, and names its own file after it. */
  putTable(table: StoredTable): void {
    const { name, spaceId, flags } = table;
    this.tables.set(name, table);
    if (!hasOwnFile(table) || this.spaces.get(spaceId)?.name === name) return;
    this.spaces.set(spaceId, {
      id: spaceId,
      name,
      flags: this.spaces.get(spaceId)?.flags ?? ownSpaceFlags(flags),
      path: `${name}.ibd`,
    });
  }

  table(name: string): StoredTable {
    const table = this.tables.get(name);
    invariant(table, `${name} is in the dictionary`);
    return table;
  }

  dropPendingIndexes(name: string): void {
    const table = this.table(name);
    this.putTable({ ...table, indexes: table.indexes.filter(({ pending }) => !pending) });
  }

  /** Takes a table and its pages out of the dictionary, and leaves its description. */
  removeTable(name: string): void {
    const table = this.table(name);
    this.tables.set(name, undefined);
    this.setChecks(table, []);
    if (hasOwnFile(table)) this.spaces.set(table.spaceId, undefined);
  }

  moveTable(from: string, to: QualifiedName): void {
    const table = this.table(from);
    this.tables.set(from, undefined);
    this.expectVacant(to);
    this.putTable({ ...table, name: storedNameOf(to) });
  }

  expectVacant(name: QualifiedName): void {
    if (this.tables.get(storedNameOf(name))) throw leftInDictionary(name);
  }

  /** Records what SQL knows of a table: its .frm file, its foreign keys and its checks. */
  describe(name: QualifiedName, schema: TableSchema): void {
    const table = this.table(storedNameOf(name));
    this.writeFrm(name, encodeFrm(schema));
    this.setChecks(table, schema.checks);
    this.removeForeignKeys(table.name);
    for (const { name: keyName, parentDatabase, parentTable, ...key } of schema.foreignKeys) {
      const parent = storedNameOf({ database: parentDatabase, name: parentTable });
      this.addForeignKey(name, keyName, { ...key, child: table.name, parent });
    }
  }

  /** Drops a table or a view. Keys that refer to it stay, and apply again to the next table of its name. */
  drop(name: QualifiedName): void {
    const storedName = storedNameOf(name);
    if (this.tables.get(storedName)) this.removeTable(storedName);
    this.removeForeignKeys(storedName);
    this.files.set(frmPathOf(name), null);
  }

  /** Renames a table or a view. */
  rename(from: QualifiedName, to: QualifiedName): void {
    const [oldName, newName] = [from, to].map(storedNameOf);
    this.writeFrm(to, this.files.get(frmPathOf(from)) ?? this.definitions.disk.readFile(frmPathOf(from)));
    this.files.set(frmPathOf(from), null);
    const table = this.tables.get(oldName);
    if (!table) return;
    this.moveTable(oldName, to);
    const checks = this.checks.get(table.id)?.checks ?? [];
    this.setChecks(
      table,
      checks.map((check) => ({ ...check, name: renameGenerated(check.name, 'chk', from.name, to.name) })),
    );
    for (const key of this.removeForeignKeys(oldName)) {
      this.addForeignKey(to, renameGenerated(foreignKeySchemaOf(key).name, 'ibfk', from.name, to.name), {
        ...key,
        child: newName,
      });
    }
    this.updateReferences(oldName, (key) => ({ ...key, parent: newName }));
  }

  /** Changes the foreign keys that refer to a table. */
  updateReferences(parent: string, update: (key: StoredForeignKey) => StoredForeignKey): void {
    for (const key of foreignKeysWhere(this.foreignKeys.values(), 'parent', parent))
      this.foreignKeys.set(key.id, update(key));
  }

  private addForeignKey(child: QualifiedName, name: string, key: Omit<StoredForeignKey, 'id'>): void {
    const id = `${encodeFileName(child.database)}/${name}`;
    if (this.foreignKeys.values().some((other) => other.id.toLowerCase() === id.toLowerCase()))
      throw duplicateForeignKey(child.name);
    this.foreignKeys.set(id, { ...key, id });
  }

  private removeForeignKeys(child: string): StoredForeignKey[] {
    const keys = foreignKeysWhere(this.foreignKeys.values(), 'child', child);
    for (const { id } of keys) this.foreignKeys.set(id, undefined);
    return keys;
  }

  private setChecks({ id }: StoredTable, checks: CheckSchema[]): void {
    if (checks.length > 0 || this.checks.get(id))
      this.checks.set(id, checks.length > 0 ? { tableId: id, checks } : undefined);
  }

  private writeFrm(name: QualifiedName, content: Buffer): void {
    checkFileName(name.name);
    this.files.set(frmPathOf(name), content);
  }
}

function checkFileName(name: string): void {
  if (encodeFileName(name).length > LONGEST_STEM) throw fileNameTooLong(name);
}
