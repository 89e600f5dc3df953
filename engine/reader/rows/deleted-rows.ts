// A deleted row lingers in three places: delete-marked on its leaf until purge, then on the leaf's garbage list, and
// on leaves that a merge freed. Splits, merges and updates leave copies of live rows in the same places, so a record
// counts only if no live row has its key, and of several with one key only the newest counts.
import { read48 } from '../../format/bytes';
import { pageNoOf } from '../../format/fil-page';
import { isDeleteMarked } from '../../format/record-header';
import { doubtAbout } from '../definition/doubts';
import type { IndexDecoder } from '../definition/index-decoder';
import { LeafWalk } from './leaves';
import { recordsOf, type RowBatch, type RowMark, type RowSearch } from './live-rows';
import { NewestCopies } from './newest-copies';
import { garbageRecords, listedRecords, possibleRecords } from './page-records';

/** More remains than this are sorted out in several rounds, each for a share of the keys. It bounds the memory. */
const KEYS_PER_ROUND = 1_000_000;

/** Records of one leaf; with no mark, its live rows. */
type Group = Omit<RowBatch, 'progress'>;

/** 53 bits of two independent hashes. */
function keyHash(decoder: IndexDecoder, leaf: Buffer, origin: number): number {
  const record = decoder.locate(leaf, origin);
  let [low, high] = [0x811c9dc5, 0x2545f491];
  for (let field = 0; field < decoder.index.keyFieldCount; field++) {
    // The last step mixes in the field's length, which keeps ('a', 'bc') apart from ('ab', 'c').
    for (let at = record.start(field), end = record.end(field); at <= end; at++) {
      const next = at < end ? leaf[at] : 256 + end - record.start(field);
      low = Math.imul(low ^ next, 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ next, 0x85ebca6b);
    }
  }
  return (high >>> 11) * 2 ** 32 + ((low ^ (low >>> 16)) >>> 0);
}

/** MariaDB 10.5 and later wipe a record as they purge it. */
function isWiped(decoder: IndexDecoder, leaf: Buffer, origin: number): boolean {
  return leaf.subarray(origin, decoder.locate(leaf, origin).last).every((byte) => byte === 0);
}

function* groups(search: RowSearch): Generator<Group> {
  const { file, decoder, report, force } = search;
  const remains = (leaf: Buffer, origins: number[], mark: RowMark): Group => ({
    leaf,
    origins: possibleRecords(decoder, leaf, origins).filter((origin) => !isWiped(decoder, leaf, origin)),
    mark,
  });
  const walk = new LeafWalk(file, decoder, report, force);
  for (const found of walk.leaves()) {
    const { origins } = recordsOf(search, found);
    const leaf = found.bytes;
    const marked = (origin: number): boolean => isDeleteMarked(leaf, origin, decoder.index.compact);
    yield { leaf, origins: origins.filter((origin) => !marked(origin)) };
    yield { leaf, origins: origins.filter(marked), mark: 'delete-marked' };
    yield remains(leaf, garbageRecords(leaf), 'garbage');
  }
  for (let pageNo = 0, count = file.pageCount; pageNo < count; pageNo++) {
    if (walk.seen.has(pageNo) || !walk.claimsToBeLeaf(pageNo)) continue;
    const { bytes, problem } = file.examine(pageNo);
    if (!problem) yield remains(bytes, [...listedRecords(bytes), ...garbageRecords(bytes)], 'unlinked');
  }
}

/** Deleted rows, each once: leaf by leaf in key order, then those of unlinked leaves. */
export function* deletedRows(search: RowSearch, keysPerRound = KEYS_PER_ROUND): Generator<RowBatch> {
  const { decoder } = search;
  let [remainCount, groupCount] = [0, 0];
  for (const { leaf, origins, mark } of groups(search)) {
    groupCount++;
    if (mark) remainCount += origins.length;
    yield { leaf, origins: [], progress: 0 };
  }

  const rounds = Math.ceil(remainCount / keysPerRound);
  const quietly = { ...search, report: () => {} };
  const copies = new NewestCopies(Math.min(remainCount, keysPerRound));
  let done = 0;
  for (let round = 0; round < rounds; round++, copies.clear()) {
    /** One pass over the file, which gives out the records that `visit` accepts. */
    const pass = function* (
      live: boolean,
      visit: (hash: number, place: number, leaf: Buffer, origin: number) => boolean | void,
    ): Generator<RowBatch> {
      for (const { leaf, origins, mark } of groups(quietly)) {
        const accepted = (live === !mark ? origins : []).filter((origin) => {
          const hash = keyHash(decoder, leaf, origin);
          return (
            Math.floor(hash / 2 ** 32) % rounds === round &&
            visit(hash, pageNoOf(leaf) * 0x10000 + origin, leaf, origin)
          );
        });
        yield { leaf, origins: accepted, mark, progress: ++done / (3 * rounds * groupCount) };
      }
    };
    yield* pass(false, (hash, place, leaf, origin) => {
      if (doubtAbout(decoder, leaf, origin)) return;
      const trxId = read48(leaf, decoder.locate(leaf, origin).start(decoder.index.keyFieldCount));
      copies.offer(hash, place, 2 * trxId + Number(isDeleteMarked(leaf, origin, decoder.index.compact)));
    });
    yield* pass(true, (hash) => copies.strike(hash));
    yield* pass(false, (hash, place) => copies.placeOf(hash) === place);
  }
}
