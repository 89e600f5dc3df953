// The layers below the B+tree on a simulated disk, with pages that hold nothing but test bytes.
import { createHash } from 'node:crypto';
import type { Tablespace } from '../../engine/files/tablespace';
import { makeSettings, type Settings } from '../../engine/common/settings';
import { runNow } from '../../engine/common/steps';
import { read32 } from '../../engine/format/bytes';
import { PAGE_SIZE } from '../../engine/format/fil-page';
import { DOUBLEWRITE, DOUBLEWRITE_FROM_END, DOUBLEWRITE_MAGIC, SystemPage } from '../../engine/format/system-pages';
import type { Disk } from '../../engine/io/disk';
import { type Environment, simulatedEnvironment } from '../../engine/io/environment';
import type { PageStore } from '../../engine/mtr/page-store';
import { DataDirectory, type OpenOptions } from '../../engine/recovery/data-directory';

export const SPACE_ID = 9;
export const SPACE_PAGES = 300;
const VALUE_OFFSETS = [100, 16000];

export function openDirectory(env: Environment, overrides: Partial<Settings> = {}, options: OpenOptions = {}) {
  const settings = makeSettings({ logFileSize: 256 * 1024, logBufferSize: 256 * 1024, ...overrides });
  const directory = DataDirectory.open(env, settings, options);
  if (directory.report.outcome !== 'created') return directory;
  directory.pages.run((mtr) => {
    const frame = mtr.newPage(directory.pages.spaces.system, SystemPage.TRX_SYS);
    const header = PAGE_SIZE - DOUBLEWRITE_FROM_END;
    mtr.write32(frame, header + DOUBLEWRITE.magic, DOUBLEWRITE_MAGIC);
    mtr.write32(frame, header + DOUBLEWRITE.firstBlock, 64);
    mtr.write32(frame, header + DOUBLEWRITE.secondBlock, 128);
  });
  directory.finishCreation();
  return directory;
}

/** A directory with one tablespace of blank pages, all durable. */
export function newPages(overrides: Partial<Settings> = {}, seed = 1) {
  const env = simulatedEnvironment(seed);
  const directory = openDirectory(env, overrides);
  const { pages } = directory;
  env.disk.makeDirectory('db');
  env.disk.syncDirectory('');
  const space = runNow(pages.createSpace(SPACE_ID, 'db/t.ibd', 0, SPACE_PAGES));
  for (let pageNo = 1; pageNo < SPACE_PAGES; pageNo++) pages.run((mtr) => mtr.newPage(space, pageNo));
  pages.flushPages();
  pages.checkpoint();
  env.clock.advance(10);
  return { env, directory, pages, space };
}

/** Writes a value near both ends of each page, in one mini-transaction. Returns its end LSN. */
export function setValue(pages: PageStore, space: Tablespace, pageNos: number[], value: number, padding = 0) {
  const mtr = pages.begin();
  for (const pageNo of pageNos) {
    const frame = mtr.page(space, pageNo);
    for (const offset of VALUE_OFFSETS) mtr.write32(frame, offset, value);
    if (padding > 0) mtr.writeBytes(frame, 200, Buffer.alloc(padding, value));
  }
  return mtr.commit();
}

export function valueOf(pages: PageStore, pageNo: number) {
  const bytes = pages.pool.peek(pages.spaces.get(SPACE_ID)!, pageNo);
  const [head, tail] = VALUE_OFFSETS.map((offset) => read32(bytes, offset));
  if (head !== tail) throw new Error(`Page ${pageNo} starts with ${head} and ends with ${tail}`);
  return head;
}

export function patchFile(disk: Disk, path: string, position: number, bytes: number[] | Buffer) {
  disk.using(path, 'write', (file) => {
    file.write(Buffer.from(bytes), position);
    file.sync();
  });
}

/** The names and contents of all files. */
export function digestOf(disk: Disk, directory = ''): string[] {
  return disk.list(directory).flatMap(({ name, isDirectory }) => {
    const path = directory ? `${directory}/${name}` : name;
    return isDirectory
      ? digestOf(disk, path)
      : `${path} ${createHash('md5').update(disk.readFile(path)).digest('hex')}`;
  });
}
