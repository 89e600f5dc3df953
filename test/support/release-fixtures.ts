// What the script that makes a release's fixture shares with the test that opens it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { TextRow } from './client';

export const RELEASES = resolve(import.meta.dirname, '../fixtures/releases');

/** Stands in the saved preferences for the directory that they were made with. */
export const DIRECTORY_PLACEHOLDER = '"DIRECTORY"';

export interface Recorded {
  /** By archive: the queries that describe it, each with its rows. */
  directories: Record<string, Record<string, TextRow[]>>;
  /** What the workbench must show again. */
  workbench: { script: string; historyEntry: string; theme: string; language: string };
}

/** A tar archive under Brotli, which packs pages of zeros five times as tightly as gzip. */
export function pack(directory: string): Buffer {
  const archive = execFileSync('tar', ['--numeric-owner', '-cf', '-', '.'], { cwd: directory, maxBuffer: 2 ** 28 });
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
  return brotliCompressSync(archive, { params });
}

export function unpack(packed: Buffer, directory: string): void {
  execFileSync('tar', ['-xf', '-'], { cwd: directory, input: brotliDecompressSync(packed) });
}

const LONGEST_RECORDED = 2000;

/** Overflow values are recorded by their digest. */
export const abridged = (rows: TextRow[]): TextRow[] =>
  rows.map((row) =>
    row.map((value) =>
      value && value.length > LONGEST_RECORDED ? `sha256:${createHash('sha256').update(value).digest('hex')}` : value,
    ),
  );
