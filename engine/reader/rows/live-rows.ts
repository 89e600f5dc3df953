import { CorruptionError } from '../../common/errors';
import { isDeleteMarked } from '../../format/record-header';
import type { IndexDecoder } from '../definition/index-decoder';
import type { TablespaceFile } from '../tablespace-file';
import { type Leaf, LeafWalk, type Report } from './leaves';
import { listedRecords, possibleRecords, verifiedRecords } from './page-records';

export type RowMark = 'delete-marked' | 'garbage' | 'unlinked' | 'damaged';

/** Rows of one page, and how far the search has come. */
export interface RowBatch {
  leaf: Buffer;
  origins: number[];
  mark?: RowMark;
  /** From 0 to 1. */
  progress: number;
}

export interface RowSearch {
  file: TablespaceFile;
  decoder: IndexDecoder;
  report: Report;
  /** Also take what can be had from pages that are not sound. */
  force: boolean;
}

/** A leaf's records in key order, and whether they are known to be intact. */
export function recordsOf({ decoder, report, force }: RowSearch, leaf: Leaf): { origins: number[]; intact: boolean } {
  try {
    return { origins: verifiedRecords(decoder, leaf.bytes), intact: !leaf.damaged };
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    if (!leaf.damaged) report({ pageNo: leaf.pageNo, message: error.message });
    return { origins: force ? possibleRecords(decoder, leaf.bytes, listedRecords(leaf.bytes)) : [], intact: false };
  }
}

/** The table's rows in key order. */
export function* liveRows(search: RowSearch): Generator<RowBatch> {
  const { file, decoder, report, force } = search;
  const { pageCount } = file;
  let walked = 0;
  for (const leaf of new LeafWalk(file, decoder, report, force).leaves()) {
    const { origins, intact } = recordsOf(search, leaf);
    yield {
      leaf: leaf.bytes,
      origins: origins.filter((origin) => !isDeleteMarked(leaf.bytes, origin, decoder.index.compact)),
      mark: intact ? undefined : 'damaged',
      progress: ++walked / pageCount,
    };
  }
}
