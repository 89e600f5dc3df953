import { EventEmitter } from 'node:events';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { onceReleased } from '../../engine/io/held-files';

const RECENT_LIMIT = 10;

/** What the window remembers. It is kept here because a browser's own storage is lost with each new port. */
export const memoryKey = z.enum(['appearance', 'console', 'history']);

type Key = z.infer<typeof memoryKey> | 'recent' | 'window';

/** Small JSON files in the home directory. They are read each time, since several workbenches may run at once. */
export class Preferences extends EventEmitter<{ written: [Key] }> {
  private readonly folder: string;

  constructor(home: string) {
    super();
    this.folder = join(home, 'preferences');
  }

  /** Null for a file that is missing or damaged: losing a preference must not stop the program. */
  read(key: Key): unknown {
    try {
      return JSON.parse(readFileSync(join(this.folder, `${key}.json`), 'utf8'));
    } catch {
      return null;
    }
  }

  write(key: Key, value: unknown): void {
    const path = join(this.folder, `${key}.json`);
    const draft = `${path}.${process.pid}`;
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, JSON.stringify(value), { flush: true });
    onceReleased(() => renameSync(draft, path));
    this.emit('written', key);
  }

  /** Paths that the user opened, the latest first. */
  recent(): string[] {
    return z.array(z.string()).catch([]).parse(this.read('recent'));
  }

  noteOpened(path: string): void {
    this.writeIfPossible('recent', [path, ...this.recent().filter((other) => other !== path)].slice(0, RECENT_LIMIT));
  }

  writeIfPossible(key: Key, value: unknown): void {
    try {
      this.write(key, value);
    } catch {
      // A home that cannot be written is no reason to refuse a path, or to keep a window open.
    }
  }
}
