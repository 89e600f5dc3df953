import { DeadFiles } from '../../../engine/inspect/sources/dead-files';

/** Opens a directory or file for the length of a call. Fails where nothing in it is InnoDB's. */
export function withFiles<T>(path: string, use: (files: DeadFiles) => T): T {
  const files = DeadFiles.open(path);
  try {
    if (files.spaces().length > 0 || files.log()) return use(files);
    throw new Error(files.unreadable().at(0)?.problem ?? `${path} holds no InnoDB files`);
  } finally {
    files.close();
  }
}
