// What the explorers' tests share.
import fs from 'node:fs';
import path from 'node:path';
import { liveSource } from '../../engine/inspect/live-source';
import { reportPage } from '../../engine/inspect/page-report';
import type { Part } from '../../engine/inspect/parts/part';
import { requireIndex, type Source } from '../../engine/inspect/source';
import { locateRecord, parseKey } from '../../engine/inspect/tree-search';
import type { Disk } from '../../engine/io/disk';
import { scratchDirectory } from './server-process';
import type { TestDatabase } from './sql';

export const live = (db: TestDatabase) => liveSource(db.server.storage);

export const allParts = (parts: readonly Part[]): Part[] =>
  parts.flatMap((part) => [part, ...allParts(part.parts ?? [])]);

/** The first part of that name, or the column of that label. */
export function partNamed(parts: readonly Part[], name: string) {
  const part = allParts(parts).find((each) => (each.name === 'column' ? each.label : each.name) === name);
  if (!part) throw new Error(`There is no part named ${name}`);
  return part;
}

/** The page of a row's clustered record, with the record decoded. */
export function rowPage(source: Source, table: string, key: string) {
  const index = requireIndex(source, table);
  const report = reportPage(source, locateRecord(source, index, parseKey(index, key))!);
  const [view] = report.copies;
  const record = partNamed(view.parts, 'heap').parts!.find((part) => part.parts)!;
  const part = (name: string) => partNamed(record.parts!, name);
  const hex = (name: string) => Buffer.from(view.bytes).toString('hex', part(name).start, part(name).end);
  return { report, view, record, part, hex };
}

/** The simulated disk's files as they are now, in a real directory: what a kill would leave. */
export function copyOutDirectory({ env: { disk } }: { env: { disk: Disk } }) {
  const directory = scratchDirectory();
  const copy = (folder: string) => {
    for (const { name, isDirectory } of disk.list(folder)) {
      const entry = path.posix.join(folder, name);
      if (isDirectory) {
        fs.mkdirSync(path.join(directory, entry));
        copy(entry);
      } else fs.writeFileSync(path.join(directory, entry), disk.readFile(entry));
    }
  };
  copy('');
  return directory;
}
