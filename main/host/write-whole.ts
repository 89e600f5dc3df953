import { renameSync } from 'node:fs';
import fs from 'node:fs/promises';
import { dirname } from 'node:path';
import { UNFINISHED } from '../../engine/io/disk';
import { onceReleased } from '../../engine/io/held-files';

/** Writes under another name until the file is whole, so that a failed or cancelled run neither passes for one nor replaces one. */
export async function writeWhole<T>(
  path: string,
  fill: (write: (text: string | Buffer) => Promise<void>) => Promise<T>,
): Promise<T> {
  const unfinished = path + UNFINISHED;
  const file = await fs.open(unfinished, 'w').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? `there is no directory ${dirname(path)}` : cause.message;
    throw new Error(`Cannot write ${path}: ${reason}`, { cause });
  });
  try {
    const result = await fill((text) => file.appendFile(text));
    await file.datasync();
    await file.close();
    onceReleased(() => renameSync(unfinished, path));
    return result;
  } finally {
    await file.close();
    await fs.rm(unfinished, { force: true });
  }
}
