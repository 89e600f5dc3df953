// A data directory in which no engine of ours runs, or one file of any server, read as it lies.
import fs from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { SqlError } from '../../common/errors';
import { NewerPageType } from '../../format/newer-pages';
import { pageTypeOf } from '../../format/fil-page';
import { SYSTEM_SPACE_ID, SystemPage } from '../../format/system-pages';
import { type FileSource, openFileSource } from '../../reader/file-source';
import { TablespaceFile } from '../../reader/tablespace-file';
import { rollbackSegmentSlots } from '../parts/system-parts';
import type { LogSource } from '../redo/log-source';
import {
  hasPage,
  HEAD_SIZE,
  type PageCopy,
  type RollbackSegmentPlace,
  type Source,
  type Space,
  type UnreadableFile,
} from '../source';
import { FileDefinitions, type OpenedFile } from './file-definitions';
import { fileLog } from './file-log';

const TABLESPACE_NAME = /^(ibdata1|ibtmp1|undo_?\d+)$|\.(ibd|ibu|ibt)$/;
const LOG_NAME = /^(ib_logfile\d{1,2}|#ib_redo\d+)$/;
const MAX_OPEN_FILES = 64;
/** Of a MySQL 8 undo tablespace. */
const SEGMENT_ARRAY_PAGE = 3;

const inNumericOrder = new Intl.Collator('en', { numeric: true }).compare;

/** The files of a directory and of the folders in it. One that cannot be listed, such as lost+found, is no database. */
function filesUnder(directory: string, depth = 1): string[] {
  return fs.readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (!entry.isDirectory()) return [path];
    try {
      return depth > 0 ? filesUnder(path, depth - 1) : [];
    } catch {
      return [];
    }
  });
}

function spaceOf(file: TablespaceFile, name: string): Space {
  const { spaceId, role, pageSize, physicalPageSize, compressedRows } = file.traits;
  const { version, checksum, compression, encrypted, declaredPageCount } = file.traits;
  const traits = { version, checksum, compression, encrypted, declaredPageCount };
  const onDisk = (pageNo: number): PageCopy => file.examine(pageNo);
  const whole = (bytes: Buffer, length: number): Buffer =>
    bytes.length < length ? Buffer.concat([bytes], length) : bytes;
  return {
    info: { id: spaceId, name, role, pageSize, physicalPageSize, compressedRows, pageCount: file.pageCount, traits },
    geometry: file.geometry,
    onDisk,
    newest: onDisk,
    stored: (pageNo) => whole(file.storedPage(pageNo), physicalPageSize),
    head: (pageNo) => (compression ? onDisk(pageNo).bytes : whole(file.head(pageNo, HEAD_SIZE), HEAD_SIZE)),
    residence: () => null,
  };
}

export class DeadFiles extends FileDefinitions implements Source {
  private redo: LogSource | null | undefined;

  private constructor(
    private readonly handles: Handles,
    private readonly byId: Map<number, OpenedFile & { space: Space }>,
    private readonly refused: UnreadableFile[],
    private readonly logPaths: string[],
  ) {
    super(byId);
  }

  /** A file that cannot be read is listed as such. A redo log file is opened with the others of its ring. */
  static open(path: string, { withTables = true } = {}): DeadFiles {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error(`There is no file or directory ${path}`);
    const root = stats.isDirectory() ? path : dirname(path);
    const isLog = (file: string): boolean => LOG_NAME.test(basename(file));
    let paths = [path];
    if (stats.isDirectory())
      paths = filesUnder(root).filter((file) => TABLESPACE_NAME.test(basename(file)) || isLog(file));
    else if (isLog(path)) paths = filesUnder(root, 0).filter(isLog);
    if (!withTables) paths = paths.filter((file) => !file.endsWith('.ibd'));
    paths.sort(inNumericOrder);

    const handles = new Handles();
    const opened: DeadFiles['byId'] = new Map();
    const refused: UnreadableFile[] = [];
    for (const each of paths.filter((file) => !isLog(file))) {
      const name = relative(root, each).replaceAll(sep, '/');
      try {
        const file = handles.tablespace(each);
        const rival = opened.get(file.traits.spaceId)?.space.info.name;
        if (rival) refused.push({ name, problem: `${name} has the same tablespace id as ${rival}: open it by itself` });
        else opened.set(file.traits.spaceId, { file, path: each, space: spaceOf(file, name) });
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        refused.push({ name, problem: error.message });
      }
    }
    return new DeadFiles(handles, opened, refused, paths.filter(isLog));
  }

  spaces(): Space[] {
    return [...this.byId.values()].map(({ space }) => space).sort((a, b) => a.info.id - b.info.id);
  }

  space(id: number): Space | null {
    return this.byId.get(id)?.space ?? null;
  }

  unreadable(): UnreadableFile[] {
    return this.refused;
  }

  rollbackSegments(): RollbackSegmentPlace[] {
    return this.spaces().flatMap((space) => {
      const { id, role } = space.info;
      const pageNo = id === SYSTEM_SPACE_ID ? SystemPage.TRX_SYS : SEGMENT_ARRAY_PAGE;
      if ((role !== 'system' && role !== 'undo') || !hasPage(space, pageNo)) return [];
      const { bytes, problem } = space.newest(pageNo);
      if (problem || (role === 'undo' && pageTypeOf(bytes) !== NewerPageType.RSEG_ARRAY)) return [];
      return rollbackSegmentSlots(bytes, id).map(({ start, end, ...place }) => place);
    });
  }

  transactions(): null {
    return null;
  }

  log(): LogSource | null {
    if (this.redo === undefined) {
      this.redo = this.logPaths.length > 0 ? fileLog(this.logPaths, (path) => this.handles.source(path)) : null;
    }
    return this.redo;
  }

  close(): void {
    this.handles.close();
  }
}

/** Opens files as they are read, and few at a time: a directory may have more of them than a process may hold. */
class Handles {
  private readonly open = new Map<string, FileSource>();
  private readonly kept: TablespaceFile[] = [];

  source(path: string): FileSource {
    const current = (): FileSource => {
      let source = this.open.get(path);
      if (!source && this.open.size === MAX_OPEN_FILES) this.closeSources();
      if (!source) this.open.set(path, (source = openFileSource(path)));
      return source;
    };
    return { size: () => current().size(), read: (into, position) => current().read(into, position), close() {} };
  }

  /** The system tablespace may go on in further files, which the reader joins. */
  tablespace(path: string): TablespaceFile {
    if (basename(path) !== 'ibdata1') return new TablespaceFile(this.source(path), basename(path));
    return this.kept[this.kept.push(TablespaceFile.open(path)) - 1];
  }

  close(): void {
    this.closeSources();
    for (const file of this.kept.splice(0)) file.close();
  }

  private closeSources(): void {
    for (const source of this.open.values()) source.close();
    this.open.clear();
  }
}
