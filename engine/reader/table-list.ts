import fs from 'node:fs';
import { basename, join } from 'node:path';
import { SqlError } from '../common/errors';
import { decodeFileName } from '../schema/file-names';
import { listTables } from './definition/describe-table';
import { TablespaceFile } from './tablespace-file';

export interface TablePlace {
  /** `database.table`, and the partition if it is one. */
  label: string;
  path: string;
  /** Set where the file holds several. */
  table?: string;
}

/** The tables in which InnoDB keeps a FULLTEXT index. */
const FULLTEXT_FILE = /^fts_[\da-f]{16}_/i;

/** A shared tablespace that cannot list its tables is offered as a whole, so that opening it says why. */
function tablesInFile(path: string): TablePlace[] {
  try {
    const names = TablespaceFile.using(path, (file) => listTables(file, path));
    if (names.length > 0) return names.map((table) => ({ label: table, path, table }));
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
  }
  return [{ label: basename(path), path }];
}

function tablespacesIn(directory: string): string[] {
  try {
    return fs.readdirSync(directory).filter((name) => name.endsWith('.ibd') && !FULLTEXT_FILE.test(name));
  } catch {
    // Such as lost+found, which only root may list.
    return [];
  }
}

/** The tables of a tablespace file, or of a whole data directory. */
export function tablesAt(path: string): TablePlace[] {
  if (!fs.statSync(path).isDirectory()) return tablesInFile(path);
  const own = fs.readdirSync(path).flatMap((database) =>
    tablespacesIn(join(path, database)).map((name) => ({
      label: `${decodeFileName(database)}.${decodeFileName(basename(name, '.ibd'))}`,
      path: join(path, database, name),
    })),
  );
  const shared = ['ibdata1', ...tablespacesIn(path)].flatMap((name) => tablesInFile(join(path, name)));
  return [...own, ...shared.filter(({ table }) => table)].sort((a, b) => a.label.localeCompare(b.label));
}
