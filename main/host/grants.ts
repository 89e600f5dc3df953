import { randomBytes } from 'node:crypto';
import { mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import type { GrantedFile } from './protocol';
import type { Access } from './worker/context';

/** A folder that something still holds open, as Windows may report, is left to the system's own cleaning. */
export function removeScratchFolder(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}

/** The files that the user chose, each behind an id that cannot be guessed. */
export class Grants {
  private readonly granted = new Map<string, { path: string; access: Access }>();
  private scratchRoot: string | null = null;

  grant(path: string, access: Access): GrantedFile {
    const grant = randomBytes(24).toString('base64url');
    this.granted.set(grant, { path, access });
    return { grant, name: basename(path), size: statSync(path, { throwIfNoEntry: false })?.size ?? 0 };
  }

  pathOf(grant: string, access: Access): string {
    const entry = this.granted.get(grant);
    if (entry?.access !== access)
      throw new Error(`That file was not chosen for ${access === 'read' ? 'reading' : 'writing'}`);
    return entry.path;
  }

  /** An empty file that stands in for one on the browser's side. `name` must be a plain file name. */
  grantScratch(name: string, access: Access, beside?: string): GrantedFile {
    const folder = beside ? dirname(this.scratchPathOf(beside, access)) : this.newScratchFolder();
    const path = join(folder, name);
    writeFileSync(path, '', { flag: 'wx' });
    return this.grant(path, access);
  }

  /** Removed when the program ends, at the latest. */
  newScratchFolder(): string {
    this.scratchRoot ??= mkdtempSync(join(tmpdir(), 'innoscope-files-'));
    return mkdtempSync(this.scratchRoot + sep);
  }

  scratchPathOf(grant: string, access: Access): string {
    const path = this.pathOf(grant, access);
    if (!this.isScratch(path)) throw new Error('That file is not a scratch copy');
    return path;
  }

  /** The path of a scratch file that was written for the browser. Its grant ends here. */
  takeDownload(grant: string): string {
    const path = this.scratchPathOf(grant, 'write');
    this.granted.delete(grant);
    return path;
  }

  isScratch(path: string): boolean {
    return this.scratchRoot !== null && path.startsWith(this.scratchRoot + sep);
  }

  async removeScratch(): Promise<void> {
    if (this.scratchRoot) await removeScratchFolder(this.scratchRoot);
    this.scratchRoot = null;
  }
}
