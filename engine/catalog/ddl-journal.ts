/**
 * A DDL statement changes the dictionary in one transaction, and files and trees outside any. The journal, written
 * first, lists what lies outside, so that it can be brought into line with the dictionary whichever way that
 * transaction ended, and however often a crash interrupts. MySQL ignores the file.
 */
import { createHash } from 'node:crypto';
import type { Steps } from '../common/steps';
import { directoryOf, type Disk, type DiskSteps, syncNow, UNFINISHED } from '../io/disk';
import type { PageStore } from '../mtr/page-store';
import type { RowServices } from '../table/row-services';
import type { DictionaryTable } from './dictionary-rows';
import type { Dictionary } from './stored-objects';

const JOURNAL_FILE = 'innoscope-ddl.journal';
const DIGEST_LENGTH = 64;

export interface FileChange {
  path: string;
  /** The digest of what the file held, or null if it was not there. */
  before: string | null;
  /** In base 64; null removes the file. */
  after: string | null;
}

export interface Journal {
  /** A row whose presence, or absence, shows that the transaction committed. Without one the journal itself commits. */
  witness: { table: DictionaryTable; row: string; present: boolean } | undefined;
  /** The tablespaces that come, go or move, each with the path that it starts from. */
  spaces: { id: number; path: string }[];
  /** The trees that come or go in tablespaces that stay. */
  trees: { id: number; spaceId: number; rootPage: number }[];
  files: FileChange[];
  newDirectory: string | undefined;
  droppedDirectory: string | undefined;
}

const digestOf = (content: Buffer | string): string => createHash('sha256').update(content).digest('hex');
const digestOfFile = (disk: Disk, path: string): string | null =>
  disk.exists(path) ? digestOf(disk.readFile(path)) : null;

export function fileChange(disk: Disk, path: string, content: Buffer | null): FileChange {
  return { path, before: digestOfFile(disk, path), after: content && content.toString('base64') };
}

/** Where a tablespace's file waits while another still has its name. */
export const waitingPathOf = (id: number, path: string): string => `${directoryOf(path)}/#sql-ib${id}.ibd`;

export function* writeJournal(disk: Disk, journal: Journal): DiskSteps {
  const text = JSON.stringify(journal);
  yield* disk.createSynced(JOURNAL_FILE, (file) => file.write(Buffer.from(digestOf(text) + text), 0));
  yield disk.directory('');
}

/** Undefined if there is none. A torn one is removed: nothing that it was to list has been done. */
export function readJournal(disk: Disk): Journal | undefined {
  if (!disk.exists(JOURNAL_FILE)) return undefined;
  const content = disk.readFile(JOURNAL_FILE).toString();
  const text = content.slice(DIGEST_LENGTH);
  if (content.startsWith(digestOf(text))) return JSON.parse(text) as Journal;
  syncNow(removeFile(disk, JOURNAL_FILE));
  return undefined;
}

function* removeFile(disk: Disk, path: string): DiskSteps {
  if (!disk.exists(path)) return;
  disk.remove(path);
  yield disk.directory(directoryOf(path));
}

function* settleSpaces(pages: PageStore, { spaces: listed }: Journal, dictionary: Dictionary): Steps {
  const { spaces, env } = pages;
  for (const { id, path } of listed.filter(({ id }) => !dictionary.spaces.has(id))) {
    const space = spaces.get(id);
    if (space) yield* pages.removeSpace(space);
    // A file that a crash caught half made or half removed has no header to be found by.
    else if (!spaces.atPath(path)) yield* pages.complete(removeFile(env.disk, path));
  }
  const moves = listed.flatMap(({ id }) => {
    const [space, path] = [spaces.get(id), dictionary.spaces.get(id)?.path];
    return space && path !== undefined && space.path !== path ? [{ space, path }] : [];
  });
  for (const { space } of moves) {
    const inTheWay = moves.some((move) => move.space !== space && move.path.toLowerCase() === space.path.toLowerCase());
    if (inTheWay) yield* pages.renameSpace(space, waitingPathOf(space.id, space.path));
  }
  for (const { space, path } of moves) yield* pages.renameSpace(space, path);
}

function* settleTrees(services: RowServices, { trees: listed }: Journal, dictionary: Dictionary): Steps {
  const { pages, trees, slice } = services;
  if (listed.length === 0) return;
  const kept = new Set([...dictionary.tables.values()].flatMap(({ indexes }) => indexes.map(({ id }) => id)));
  for (const { id, spaceId, rootPage } of listed) {
    const space = pages.spaces.get(spaceId);
    if (space && !kept.has(id)) yield* slice.spread(trees.dropInSteps({ id, space, rootPage }));
  }
  yield* pages.complete(pages.log.flushing());
}

function* applyFiles(disk: Disk, { files, newDirectory, droppedDirectory }: Journal): DiskSteps {
  if (newDirectory !== undefined && !disk.exists(newDirectory)) {
    disk.makeDirectory(newDirectory);
    yield disk.directory('');
  }
  // Removals go first, because on some file systems a name that differs only in case is the same file.
  for (const { path, before, after } of files.toSorted((a, b) => Number(a.after !== null) - Number(b.after !== null))) {
    yield* removeFile(disk, path + UNFINISHED);
    const found = digestOfFile(disk, path);
    // Any other content is the new one, or the work of a MySQL that had the directory after our crash.
    if (found !== before && found !== null) continue;
    if (after === null) yield* removeFile(disk, path);
    else if (disk.exists(directoryOf(path))) yield* disk.replaceFile(path, Buffer.from(after, 'base64'));
  }
  if (droppedDirectory !== undefined && disk.exists(droppedDirectory) && disk.list(droppedDirectory).length === 0) {
    disk.removeDirectory(droppedDirectory);
    yield disk.directory('');
  }
}

/** Finishes the journal's statement if it committed, otherwise takes back its preparations; then removes the journal. */
export function* settleJournal(
  services: RowServices,
  journal: Journal,
  dictionary: Dictionary,
  committed: boolean,
): Steps {
  const { pages } = services;
  yield* settleSpaces(pages, journal, dictionary);
  if (committed) yield* pages.complete(applyFiles(pages.env.disk, journal));
  yield* settleTrees(services, journal, dictionary);
  yield* pages.complete(removeFile(pages.env.disk, JOURNAL_FILE));
}
