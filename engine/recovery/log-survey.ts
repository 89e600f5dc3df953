import type { Tablespace } from '../files/tablespace';
import type { Tablespaces } from '../files/tablespaces';
import { FIL_HEADER_SIZE, pageLsnOf, PageType, pageTypeOf } from '../format/fil-page';
import type { LogNote, PageChange } from '../format/redo-record';
import { SpaceFlag } from '../format/space-pages';
import { damaged, needsMysql } from './errors';
import type { PageRecords, RedoBatch } from './redo-batch';

/** On a compressed page, any other change goes through the modification log, and may compress the page again. */
const NEEDS_NO_ZLIB = new Set<PageChange['kind']>([
  'write-number',
  'write-bytes',
  'init-page',
  'init-bitmap',
  'zip-write',
  'zip-image',
]);

/** The log has './db/t.ibd', and from Windows '.\db\t.ibd'. */
const relative = (path: string): string => path.replaceAll('\\', '/').replace(/^\.\//, '');

/** A first reading of the log, which learns what happened to the files and refuses what we cannot replay. */
export class LogSurvey {
  /** The tablespaces that have records. */
  private readonly changed = new Set<number>();
  private readonly names = new Map<number, string>();
  private readonly deleted = new Set<number>();
  private readonly renames = new Map<number, { from: string; to: string }>();
  private readonly truncations = new Map<number, number>();
  private readonly obstacles = new Map<number, { lsn: number; what: string }>();

  constructor(private readonly spaces: Tablespaces) {}

  readonly takeNote = (spaceId: number, note: LogNote): void => {
    if (note.kind === 'truncate') this.truncations.set(spaceId, note.lsn);
    else if (note.kind === 'file-delete') this.deleted.add(spaceId);
    else if (note.kind === 'file-name') this.names.set(spaceId, relative(note.path));
    else if (note.kind === 'file-rename')
      this.renames.set(spaceId, { from: relative(note.path), to: relative(note.newPath) });
  };

  takeBatch(batch: RedoBatch): void {
    const head = Buffer.alloc(FIL_HEADER_SIZE);
    for (const page of batch.pages()) {
      this.changed.add(page.spaceId);
      const space = this.spaces.get(page.spaceId);
      if (space?.role !== 'user') continue;
      const obstacle = this.obstacleOn(space, space.readPage(page.pageNo, head), batch, page);
      if (obstacle && obstacle.lsn > (this.obstacles.get(space.id)?.lsn ?? 0)) this.obstacles.set(space.id, obstacle);
    }
  }

  /** Throws unless all of the log can be applied. */
  conclude(): void {
    for (const id of this.changed) {
      if (this.deleted.has(id)) continue;
      const obstacle = this.obstacles.get(id);
      if (obstacle && obstacle.lsn >= this.truncatedAt(id)) throw needsMysql(obstacle.what);
      if (this.spaces.get(id)) continue;
      const name = this.names.get(id);
      if (name && /^(\/|\w:|\.\.\/)/.test(name)) throw needsMysql(`redo for '${name}', outside the directory`);
      throw damaged(`the redo log changes tablespace ${id}${name ? ` ('${name}')` : ''}, whose file is missing`);
    }
  }

  /** Undefined for a tablespace that was dropped later on. */
  spaceFor(id: number): Tablespace | undefined {
    return this.deleted.has(id) ? undefined : this.spaces.get(id);
  }

  changedSpaces(): Tablespace[] {
    return [...this.changed].flatMap((id) => this.spaceFor(id) ?? []);
  }

  /** MySQL truncates a table in its file; the records before this LSN are for the pages that it had. */
  truncatedAt(id: number): number {
    return this.truncations.get(id) ?? 0;
  }

  /** The renames that were logged and not carried out. */
  unfinishedRenames(): { space: Tablespace; to: string }[] {
    return [...this.renames].flatMap(([id, { from, to }]) => {
      const space = this.spaceFor(id);
      return space?.path === from ? { space, to } : [];
    });
  }

  private obstacleOn(
    space: Tablespace,
    head: Buffer,
    batch: RedoBatch,
    page: PageRecords,
  ): { lsn: number; what: string } | undefined {
    const lsn = batch.groupLsn(page.last);
    if (space.flags & SpaceFlag.ENCRYPTED) return { lsn, what: `redo for the encrypted tablespace '${space.path}'` };
    if (pageTypeOf(head) === PageType.COMPRESSED)
      return { lsn, what: `redo for '${space.path}', which uses page compression` };
    if (!space.compressed) return undefined;
    let lastZlibLsn = 0;
    for (let row = page.first; row <= page.last; row++) {
      const record = batch.record(row);
      if (record.changesPage && !NEEDS_NO_ZLIB.has(record.body.kind)) lastZlibLsn = batch.groupLsn(row);
    }
    if (lastZlibLsn === 0 || lastZlibLsn < pageLsnOf(head)) return undefined;
    return {
      lsn: lastZlibLsn,
      what: `redo for the COMPRESSED table '${space.path}' that needs MySQL's exact zlib output`,
    };
  }
}
