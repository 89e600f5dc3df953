import { createReadStream, createWriteStream, renameSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { onceReleased } from '../../engine/io/held-files';
import type { Call } from './area';

export interface CopyProgress {
  copied: number;
  total: number;
}

interface Entry {
  relative: string;
  size: number;
  changedAt: number;
  isFolder: boolean;
}

/** A data directory is two levels deep. Links are followed, so that the copy never writes through one. */
async function survey(root: string, folder = ''): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const name of await readdir(join(root, folder))) {
    const relative = join(folder, name);
    const found = await stat(join(root, relative)).catch(() => null);
    if (found?.isFile()) entries.push({ relative, size: found.size, changedAt: found.mtimeMs, isFolder: false });
    if (found?.isDirectory() && !folder && name !== 'lost+found') {
      entries.push({ relative, size: 0, changedAt: 0, isFolder: true }, ...(await survey(root, relative)));
    }
  }
  return entries;
}

/** The copy appears whole or not at all. One taken while a server writes to the source would be inconsistent. */
export async function copyDirectory(source: string, destination: string, call: Call<CopyProgress>): Promise<void> {
  const entries = await survey(source);
  const total = entries.reduce((sum, entry) => sum + entry.size, 0);
  let copied = 0;
  await mkdir(dirname(destination), { recursive: true });
  const draft = await mkdtemp(join(dirname(destination), '.copying-'));
  try {
    for (const { relative, isFolder } of entries) {
      if (isFolder) {
        await mkdir(join(draft, relative));
        continue;
      }
      const input = createReadStream(join(source, relative), { highWaterMark: 1 << 20 });
      input.on('data', (chunk) => call.progress({ copied: (copied += chunk.length), total }));
      await pipeline(input, createWriteStream(join(draft, relative), { flush: true }), { signal: call.signal });
    }
    if (JSON.stringify(await survey(source)) !== JSON.stringify(entries)) {
      throw new Error(`${source} changed while it was copied. Stop the server that uses it, and try again.`);
    }
    onceReleased(() => renameSync(draft, destination));
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
