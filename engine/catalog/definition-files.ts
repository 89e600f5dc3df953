// The files that define things beside InnoDB's dictionary: directories, db.opt, .frm, and our own for CHECK constraints.

import { CorruptionError } from '../common/errors';
import { SYSTEM_FILE } from '../files/tablespaces';
import { decodeFrm, type FrmContent } from '../format/frm/decode-frm';
import { decodeDatabaseOptions, isViewFile, VIEW_SIGNATURE_LENGTH } from '../format/frm/text-files';
import { directoryOf, type Disk } from '../io/disk';
import { decodeFileName, encodeFileName, isEncodedName, type QualifiedName, storedNameOf } from '../schema/file-names';
import type { CheckSchema, DatabaseSchema } from '../schema/table-schema';
import { DEFAULT_COLLATION } from '../values/column-type';
import { wrongDefinition } from './errors';

export interface CatalogEntry {
  name: string;
  kind: 'table' | 'view';
}

/** MySQL ignores it. It lies outside the databases, because DROP DATABASE there stops at a file it does not know. */
export const CHECKS_FILE = 'innoscope-checks.json';
const FRM = '.frm';

export const frmPathOf = (name: QualifiedName): string => storedNameOf(name) + FRM;
export const optionsPathOf = (database: string): string => `${encodeFileName(database)}/db.opt`;

/** A table's checks go by its id, so they follow a rename by MySQL and never pass to a new table of the same name. */
export interface TableChecks {
  tableId: number;
  checks: CheckSchema[];
}

export const encodeChecks = (tables: TableChecks[]): Buffer | null =>
  tables.length === 0 ? null : Buffer.from(`${JSON.stringify(tables, null, 2)}\n`);

function decodeChecks(file: Buffer): TableChecks[] {
  try {
    return (JSON.parse(file.toString()) as TableChecks[]).map(({ tableId, checks }) => ({
      tableId,
      checks: [...checks],
    }));
  } catch {
    throw wrongDefinition(CHECKS_FILE, 'it is not the JSON that Innoscope wrote');
  }
}

/** The changes of a statement that has committed. */
export interface ComingFiles {
  /** The new content of each path; null for a file that goes. */
  files: ReadonlyMap<string, Buffer | null>;
  newDirectory: string | undefined;
  droppedDirectory: string | undefined;
}

/** Names are matched against directory listings, so letter case counts on every file system. */
export class DefinitionFiles {
  private readonly listings = new Map<string, Set<string>>();
  private checksById: Map<number, TableChecks> | undefined;
  private coming: ComingFiles | undefined;

  constructor(readonly disk: Disk) {}

  /** To be called once files have changed. */
  refresh(): void {
    this.listings.clear();
    this.checksById = undefined;
  }

  /** Answers as if these changes were on the disk already, until it is called without any. */
  expect(coming: ComingFiles | undefined): void {
    this.coming = coming;
    this.refresh();
  }

  databaseNames(): string[] {
    return [...this.listing('')].filter(isEncodedName).map(decodeFileName);
  }

  hasDatabase(database: string): boolean {
    return this.listing('').has(encodeFileName(database));
  }

  database(database: string): DatabaseSchema | undefined {
    if (!this.hasDatabase(database)) return undefined;
    const options = this.contentOf(optionsPathOf(database));
    return (options && decodeDatabaseOptions(options)) ?? { collationId: DEFAULT_COLLATION };
  }

  /** All files in a database's directory. */
  filesOf(database: string): ReadonlySet<string> {
    return this.hasDatabase(database) ? this.listing(encodeFileName(database)) : new Set();
  }

  names(database: string): string[] {
    const stems = [...this.filesOf(database)]
      .filter((file) => file.endsWith(FRM))
      .map((file) => file.slice(0, -FRM.length));
    return stems.filter(isEncodedName).map(decodeFileName);
  }

  has({ database, name }: QualifiedName, extension = FRM): boolean {
    return this.filesOf(database).has(encodeFileName(name) + extension);
  }

  /** As the usual file systems of Windows and macOS do. */
  get ignoresCase(): boolean {
    return this.disk.exists(SYSTEM_FILE.toUpperCase());
  }

  /** Where the file system ignores letter case, the other spellings of a table's name are taken too. */
  isTaken(name: QualifiedName): boolean {
    return (
      this.has(name) ||
      (encodeFileName(name.name).length < 250 && this.hasDatabase(name.database) && this.disk.exists(frmPathOf(name)))
    );
  }

  kindOf(name: QualifiedName): CatalogEntry['kind'] | undefined {
    if (!this.has(name)) return undefined;
    const path = frmPathOf(name);
    return isViewFile(this.coming?.files.get(path) ?? this.startOf(path)) ? 'view' : 'table';
  }

  read(name: QualifiedName): FrmContent | undefined {
    try {
      const content = this.has(name) ? this.contentOf(frmPathOf(name)) : null;
      return content ? decodeFrm(content) : undefined;
    } catch (error) {
      throw error instanceof CorruptionError ? wrongDefinition(frmPathOf(name), error.message) : error;
    }
  }

  get checks(): Map<number, TableChecks> {
    const read = (): TableChecks[] => {
      const content = this.contentOf(CHECKS_FILE);
      return content ? decodeChecks(content) : [];
    };
    return (this.checksById ??= new Map(read().map((table) => [table.tableId, table])));
  }

  private contentOf(path: string): Buffer | null {
    const coming = this.coming?.files.get(path);
    if (coming !== undefined) return coming;
    return this.disk.exists(path) ? this.disk.readFile(path) : null;
  }

  private startOf(path: string): Buffer {
    const start = Buffer.alloc(VIEW_SIGNATURE_LENGTH);
    this.disk.using(path, 'read', (file) => file.read(start, 0));
    return start;
  }

  /** Of the root, only its directories. */
  private listing(directory: string): Set<string> {
    let names = this.listings.get(directory);
    if (!names) this.listings.set(directory, (names = this.list(directory)));
    return names;
  }

  private list(directory: string): Set<string> {
    const { coming, disk } = this;
    const isRoot = directory === '';
    const entries = directory === coming?.newDirectory ? [] : disk.list(directory);
    const names = new Set(entries.filter(({ isDirectory }) => isDirectory || !isRoot).map(({ name }) => name));
    if (!coming) return names;
    if (isRoot) {
      if (coming.newDirectory !== undefined) names.add(coming.newDirectory);
      if (coming.droppedDirectory !== undefined) names.delete(coming.droppedDirectory);
    } else {
      for (const [path, content] of coming.files)
        if (directoryOf(path) === directory) names[content ? 'add' : 'delete'](path.slice(directory.length + 1));
    }
    return new Set([...names].sort());
  }
}
