import { makeSettings, type Settings } from '../../engine/common/settings';
import { PAGE_SIZE } from '../../engine/format/fil-page';
import type { Random } from '../../engine/io/random';

const KIB = 1024;

/** Drawn anew for each start, so a log is often recovered under other settings than it was written with. */
export function randomSettings(random: Random, first: boolean): Settings {
  const resizesLog = first || random.chance(0.05);
  return makeSettings({
    bufferPoolSize: random.pick([24, 40, 64, 128, 1024]) * PAGE_SIZE,
    logFileSize: resizesLog ? random.pick([512, 1024, 4096]) * KIB : 0,
    logFilesInGroup: resizesLog ? random.int(2, 3) : 0,
    logBufferSize: random.pick([256, 1024]) * KIB,
    flushLogAtTrxCommit: random.pick([1, 1, 1, 1, 0, 2]),
    doublewrite: random.chance(0.9),
    filePerTable: random.chance(0.8),
    undoTablespaces: random.pick([0, 0, 2]),
    openFiles: random.pick([3, 200]),
    changeBuffering: random.pick(['all', 'all', 'inserts', 'changes', 'none'] as const),
    adaptiveHashIndex: random.chance(0.7),
    maxDirtyPagesPct: random.pick([10, 75]),
    oldBlocksTime: random.pick([0, 1000]),
    purgeBatchSize: random.pick([1, 300]),
    sortBufferSize: random.pick([64, 1024]) * KIB,
    lockWaitTimeout: 1,
  });
}

export const ROW_FORMATS = ['DYNAMIC', 'COMPACT', 'REDUNDANT', 'COMPRESSED'];

/** Table options: any row format, in its own file, the system tablespace or a general one. */
export function randomStorage(random: Random): { format: string; options: string } {
  const format = random.pick(ROW_FORMATS);
  const options =
    format === 'COMPRESSED'
      ? `KEY_BLOCK_SIZE=${random.pick([4, 8, 16])} TABLESPACE=innodb_file_per_table`
      : `KEY_BLOCK_SIZE=0 ${random.pick(['', '', '', 'TABLESPACE=innodb_system', 'TABLESPACE=shared'])}`;
  return { format, options: `ROW_FORMAT=${format} ${options}` };
}
