// The changes that wait in the change buffer's tree. Looking at their pages does not merge them.
import type { ChangeBuffer } from '../btree/change-buffer/change-buffer';
import type { BufferPool } from '../buffer/buffer-pool';
import type { Index } from '../dictionary/table';
import { read32 } from '../format/bytes';
import { type BufferedOperation, decodeBufferedChange } from '../format/change-buffer-record';
import { nextPageOf, NO_PAGE } from '../format/fil-page';
import { indexIdOf, infimumOf, isUserRecord, levelOf } from '../format/index-page';
import { RecordFields } from '../format/record';
import { fieldCountOf, isDeleteMarked, nextRecord } from '../format/record-header';
import { valueText } from './index-info';
import { hasPage, type Source } from './source';
import type { RecordAddress } from './tree-search';

const CHANGES_LISTED = 500;

export interface WaitingChange {
  target: { space: number; page: number };
  owner: string;
  operation: BufferedOperation;
  entry: string;
  storedAt: RecordAddress;
}

export interface ChangeBufferReport {
  root: { space: number; page: number };
  treePages: number;
  buffered: number;
  merged: number;
  discarded: number;
  merges: number;
  changes: WaitingChange[];
  more: boolean;
}

interface StoredRecord {
  pageNo: number;
  page: Buffer;
  offset: number;
}

/** The tree's records are always in the REDUNDANT format. */
function* leafRecords(pool: BufferPool, { space, rootPage, layout }: Index): Generator<StoredRecord> {
  const firstOf = (page: Buffer): number => nextRecord(page, infimumOf(false), false);
  let pageNo = rootPage;
  for (let page; levelOf((page = pool.peek(space, pageNo))) > 0;) {
    const pointer = firstOf(page);
    pageNo = read32(page, new RecordFields().parse(page, pointer, layout).start(fieldCountOf(page, pointer) - 1));
  }
  while (pageNo !== NO_PAGE) {
    const page = pool.peek(space, pageNo);
    for (let offset = firstOf(page); isUserRecord(offset); offset = nextRecord(page, offset, false)) {
      if (!isDeleteMarked(page, offset, false)) yield { pageNo, page, offset };
    }
    pageNo = nextPageOf(page);
  }
}

function describe(source: Source, tree: Index, stored: StoredRecord): WaitingChange {
  const fields = new RecordFields().parse(stored.page, stored.offset, tree.layout).copyFields();
  const { spaceId, pageNo, operation, entry } = decodeBufferedChange(fields);
  const space = source.space(spaceId);
  const index = space && hasPage(space, pageNo) ? source.index(spaceId, indexIdOf(space.head(pageNo))) : null;
  return {
    target: { space: spaceId, page: pageNo },
    owner: index ? `${index.table} ${index.name}` : (space?.info.name ?? ''),
    operation,
    entry: entry.map((value, at) => valueText(index?.fields[at], value)).join(', '),
    storedAt: { space: tree.space.id, page: stored.pageNo, offset: stored.offset },
  };
}

export function changeBufferReport(buffer: ChangeBuffer, pool: BufferPool, source: Source): ChangeBufferReport {
  const { index, counters } = buffer;
  const total = (counts: Record<BufferedOperation, number>): number => Object.values(counts).reduce((a, b) => a + b);
  const changes: WaitingChange[] = [];
  for (const stored of leafRecords(pool, index))
    if (changes.push(describe(source, index, stored)) > CHANGES_LISTED) break;
  return {
    root: { space: index.space.id, page: index.rootPage },
    treePages: buffer.spare.inUse,
    buffered: total(counters.buffered),
    merged: total(counters.merged),
    discarded: total(counters.discarded),
    merges: counters.merges,
    changes: changes.slice(0, CHANGES_LISTED),
    more: changes.length > CHANGES_LISTED,
  };
}
