// The files that define things beside InnoDB's dictionary: directories, db.opt, .frm, and our own for CHECK constraints.

import { CorruptionError } from '../common/errors';
import { SYSTEM_FILE } from '../files/tablespaces';
import { decodeFrm, type FrmContent } from '../format/frm/decode-frm';
import { decodeDatabaseOptions, isViewFile, VIEW_SIGNATURE_LENGTH } from '../format/frm/text-files';
import type { Disk } from '../io/disk';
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

/** Names are matched against directory listings, so letter case counts on every file system. */
export class DefinitionFiles {
  private readonly listings = new Map<string, Set<string>>();
  private checksById: Map<number, TableChecks> | undefined;

  constructor(readonly disk: Disk) {}

  /** To be called once files have changed. */
  refresh(): void {
    this.listings.clear();
    this.checksById = undefined;
  }

  databaseNames(): string[] {
    return [...this.listing('')].filter(isEncodedName).map(decodeFileName);
  }

  hasDatabase(database: string): boolean {
    return this.listing('').has(encodeFileName(database));
  }

  database(database: string): DatabaseSchema | undefined {
    if (!this.hasDatabase(database)) return undefined;
    const path = optionsPathOf(database);
    return (
      (this.disk.exists(path) && decodeDatabaseOptions(this.disk.readFile(path))) || { collationId: DEFAULT_COLLATION }
    );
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
    const start = Buffer.alloc(VIEW_SIGNATURE_LENGTH);
    this.disk.using(frmPathOf(name), 'read', (file) => file.read(start, 0));
    return isViewFile(start) ? 'view' : 'table';
  }

  read(name: QualifiedName): FrmContent | undefined {
    try {
      return this.has(name) ? decodeFrm(this.disk.readFile(frmPathOf(name))) : undefined;
    } catch (error) {
      throw error instanceof CorruptionError ? wrongDefinition(frmPathOf(name), error.message) : error;
    }
  }

  get checks(): Map<number, TableChecks> {
    const read = (): TableChecks[] =>
      this.disk.exists(CHECKS_FILE) ? decodeChecks(this.disk.readFile(CHECKS_FILE)) : [];
    return (this.checksById ??= new Map(read().map((table) => [table.tableId, table])));
  }

  /** Of the root, only its directories. */
  private listing(directory: string): Set<string> {
    let names = this.listings.get(directory);
    if (!names) {
      names = new Set(
        this.disk
          .list(directory)
          .filter(({ isDirectory }) => isDirectory || directory !== '')
          .map(({ name }) => name),
      );
      this.listings.set(directory, names);
    }
    return names;
  }
}
