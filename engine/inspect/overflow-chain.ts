import { CorruptionError } from '../common/errors';
import { PageType, pageTypeOf } from '../format/fil-page';
import { readOverflow } from '../format/lob/read-overflow';
import type { OverflowPointer } from '../format/overflow';
import { hasPage, type Space } from './source';

/** A value of a gigabyte is not read to the end for the sake of a picture. */
const MAX_PAGES = 256;

export interface OverflowChain {
  column: string;
  /** Of the part outside the record. */
  length: number;
  pages: number[];
  /** The chain goes on past `pages`. */
  cut: boolean;
  problem: string | null;
}

export function overflowChain(space: Space, column: string, pointer: OverflowPointer): OverflowChain {
  const pages = new Set<number>();
  let problem: string | null = null;
  function readPage(pageNo: number): Buffer {
    if (!hasPage(space, pageNo)) throw new CorruptionError(`page ${pageNo} is not in the file`);
    if (pages.add(pageNo).size > MAX_PAGES) throw new CorruptionError('the chain is too long to follow');
    return space.newest(pageNo).bytes;
  }
  try {
    const typed = pageTypeOf(space.head(0)) === PageType.FSP_HDR;
    readOverflow(pointer, readPage, () => {}, typed);
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    problem = error.message;
  }
  const cut = pages.size > MAX_PAGES;
  return { column, length: pointer.length, pages: [...pages], cut, problem: cut ? null : problem };
}
