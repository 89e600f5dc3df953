// A dead file is read as it lies. The directory around it can tell whether that differs from what was committed.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { directoryUser } from '../../io/directory-lock';
import { needsRecovery } from '../check';
import { viewUndo } from '../undo/undo-overview';
import { DeadFiles } from './dead-files';

export type Staleness = 'in-use' | 'needs-recovery' | 'open-transaction';

/** The data directory that a path is, or whose file it is. */
export function dataDirectoryOf(path: string): string | undefined {
  return [path, dirname(path), join(dirname(path), '..')].find((place) => existsSync(join(place, 'ibdata1')));
}

function unfinishedWork(directory: string): Staleness | null {
  const files = DeadFiles.open(directory, { withTables: false });
  try {
    if (needsRecovery(files)) return 'needs-recovery';
    return viewUndo(files).active.length > 0 ? 'open-transaction' : null;
  } finally {
    files.close();
  }
}

/** Why the rows in a tablespace file may not be the committed ones, if anything says so. */
export function stalenessOf(path: string): Staleness | null {
  // MySQL keeps this beside a table while FLUSH TABLES … FOR EXPORT holds its file complete.
  if (existsSync(path.replace(/(\.ibd|\.frm)?$/, '.cfg'))) return null;
  const directory = dataDirectoryOf(path);
  if (directory === undefined) return null;
  try {
    return directoryUser(directory) ? 'in-use' : unfinishedWork(directory);
  } catch {
    // A ruined log or system tablespace must not stand in the way of salvaging rows.
    return null;
  }
}
