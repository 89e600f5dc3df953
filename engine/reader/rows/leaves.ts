// The leaves of an index in key order. They are reached through the tree while it holds; where it is broken, the
// whole file is searched for leaves with the index's id, and the runs that their links form are put in order.
import { FIL_HEADER_SIZE, nextPageOf, NO_PAGE, pageNoOf, previousPageOf } from '../../format/fil-page';
import { indexIdOf, levelOf } from '../../format/index-page';
import type { IndexDecoder } from '../definition/index-decoder';
import type { TablespaceFile } from '../tablespace-file';
import { listedRecords, possibleRecords } from './page-records';

/** Something that could not be read. */
export interface Problem {
  pageNo: number | null;
  message: string;
}
export type Report = (problem: Problem) => void;

export interface Leaf {
  pageNo: number;
  bytes: Buffer;
  /** Its checksum is wrong. Given only on request. */
  damaged: boolean;
}

/** Runs are told apart long before this many bytes of their first keys. */
const KEY_SAMPLE = 128;

class PageSet {
  private readonly bits: Uint8Array;

  constructor(pageCount: number) {
    this.bits = new Uint8Array((pageCount >>> 3) + 1);
  }

  has(pageNo: number): boolean {
    return (this.bits[pageNo >>> 3] & (1 << (pageNo & 7))) !== 0;
  }

  add(pageNo: number): void {
    this.bits[pageNo >>> 3] |= 1 << (pageNo & 7);
  }
}

export class LeafWalk {
  /** The pages that the walk has given out or given up. */
  readonly seen: PageSet;
  private broken = false;

  constructor(
    private readonly file: TablespaceFile,
    private readonly decoder: IndexDecoder,
    private readonly report: Report = () => {},
    private readonly withDamaged = false,
  ) {
    this.seen = new PageSet(file.pageCount);
  }

  *leaves(): Generator<Leaf> {
    const first = this.edgeLeaf(0);
    const stoppedAt = first === NO_PAGE ? NO_PAGE : yield* this.run(first, NO_PAGE);
    const last = this.broken || first === NO_PAGE ? NO_PAGE : this.edgeLeaf(-1);
    if (last !== NO_PAGE && !this.seen.has(last))
      this.fail(last, 'the tree has this leaf, but the leaves before it do not lead to it');
    if (this.broken || first === NO_PAGE) yield* this.strayRuns(stoppedAt);
  }

  /** By its header alone. */
  claimsToBeLeaf(pageNo: number): boolean {
    const head = this.file.indexHead(pageNo);
    return head !== null && indexIdOf(head) === this.decoder.index.id && levelOf(head) === 0;
  }

  private fail(pageNo: number, problem: string): null {
    this.broken = true;
    // That a file is truncated is said once, not for each page that it lost.
    if (pageNo < this.file.pageCount || !this.file.truncated) this.report({ pageNo, message: problem });
    return null;
  }

  private load(pageNo: number): Leaf | null {
    const { bytes, problem, checksum } = this.file.examine(pageNo);
    const ours = this.file.isTreePage(bytes) && indexIdOf(bytes) === this.decoder.index.id;
    if (problem) this.fail(pageNo, problem);
    else if (!ours)
      this.fail(pageNo, checksum ? `it is not a page of ${this.decoder.index.name}` : 'it holds only zeros');
    const usable = ours && (!problem || (this.withDamaged && bytes.length === this.file.traits.pageSize));
    return usable ? { pageNo, bytes, damaged: problem !== null } : null;
  }

  /** The first leaf or the last, by the pages above them. */
  private edgeLeaf(edge: 0 | -1): number {
    let pageNo = this.decoder.index.rootPage ?? NO_PAGE;
    for (let above = Infinity; pageNo !== NO_PAGE && !this.claimsToBeLeaf(pageNo);) {
      const page = this.load(pageNo)?.bytes;
      if (!page) this.seen.add(pageNo);
      if (!page || levelOf(page) >= above) return NO_PAGE;
      above = levelOf(page);
      const pointer = listedRecords(page).at(edge);
      pageNo = pointer ? this.decoder.locate(page, pointer).childPage() : NO_PAGE;
    }
    return pageNo;
  }

  /** Follows the links from a leaf, and returns the page at which they failed. */
  private *run(pageNo: number, previous?: number): Generator<Leaf, number> {
    while (pageNo !== NO_PAGE) {
      if (this.seen.has(pageNo)) {
        if (!this.broken) this.fail(pageNo, 'the leaves are linked in a circle that leads back to it');
        break;
      }
      const leaf = this.load(pageNo);
      this.seen.add(pageNo);
      if (!leaf) break;
      if (levelOf(leaf.bytes) !== 0) {
        this.fail(pageNo, 'it is linked in as a leaf, but is none');
        break;
      }
      if (previous !== undefined && previous !== previousPageOf(leaf.bytes)) {
        this.fail(pageNo, "its links disagree with its neighbour's, as in a file copied while the server ran");
      }
      yield leaf;
      previous = pageNo;
      pageNo = nextPageOf(leaf.bytes);
    }
    return pageNo;
  }

  private *strayRuns(stoppedAt: number): Generator<Leaf> {
    const { file } = this;
    const strays = new PageSet(file.pageCount);
    const eachPage = function* (wanted: (pageNo: number) => boolean): Generator<number> {
      for (let pageNo = 0, count = file.pageCount; pageNo < count; pageNo++) if (wanted(pageNo)) yield pageNo;
    };
    const unseen = (pageNo: number): boolean => !this.seen.has(pageNo);
    for (const pageNo of eachPage((at) => unseen(at) && !file.isFree(at))) {
      if (this.claimsToBeLeaf(pageNo)) strays.add(pageNo);
      // A page in use that has lost even its own number may have been a leaf, if the file has no other table.
      else if (
        file.traits.role === 'table' &&
        file.isFree(pageNo) === false &&
        pageNoOf(file.head(pageNo, FIL_HEADER_SIZE)) !== pageNo
      ) {
        this.load(pageNo);
        this.seen.add(pageNo);
      }
    }

    const previousOf = (pageNo: number): number => previousPageOf(file.indexHead(pageNo)!);
    const starts = [...eachPage((pageNo) => strays.has(pageNo) && !strays.has(previousOf(pageNo)))];
    const after = new Map(starts.map((pageNo) => [previousOf(pageNo), pageNo]));
    const keys = new Map(starts.map((pageNo) => [pageNo, this.firstKey(pageNo)]));
    const direction = this.decoder.index.fields[0].descending ? -1 : 1;
    starts.sort((a, b) => direction * Buffer.compare(keys.get(a)!, keys.get(b)!));

    // A run that names the lost page as its predecessor is known to come next, whatever the keys' collation.
    for (const start of starts) {
      while (unseen(start)) {
        const next = after.get(stoppedAt) ?? start;
        stoppedAt = yield* this.run(unseen(next) ? next : start);
      }
    }
    for (const pageNo of eachPage((at) => strays.has(at) && unseen(at))) yield* this.run(pageNo);
  }

  private firstKey(pageNo: number): Buffer {
    const { bytes } = this.file.examine(pageNo);
    const [origin] = possibleRecords(this.decoder, bytes, listedRecords(bytes).slice(0, 2));
    if (!origin) return Buffer.alloc(0);
    const end = this.decoder.locate(bytes, origin).end(this.decoder.index.keyFieldCount - 1);
    return Buffer.from(bytes.subarray(origin, Math.min(end, origin + KEY_SAMPLE)));
  }
}
