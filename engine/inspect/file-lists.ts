import { type FileAddress, LIST_BASE, LIST_NODE, listLength, readAddress } from '../format/file-list';
import { addressText } from './parts/part';
import { hasPage, type Space } from './source';

const LIST_NODE_SIZE = 12;

export interface ListWalk {
  /** What the list's base says. */
  length: number;
  nodes: FileAddress[];
  problem: string | null;
}

/** Follows a list for at most `limit` nodes. It ends on a cycle, and on a link that leaves the file. */
export function walkList(space: Space, basePage: Buffer, base: number, limit: number): ListWalk {
  const length = listLength(basePage, base);
  const nodes: FileAddress[] = [];
  const seen = new Set<string>();
  const stop = (problem: string | null): ListWalk => ({ length, nodes, problem });
  let page = basePage;
  let pageNo = -1;
  for (let at = readAddress(basePage, base + LIST_BASE.first); at; at = readAddress(page, at.offset + LIST_NODE.next)) {
    if (nodes.length === limit) return stop(null);
    const text = addressText(at);
    if (seen.has(text)) return stop(`The list comes back to ${text}`);
    if (!hasPage(space, at.pageNo) || at.offset === 0 || at.offset + LIST_NODE_SIZE > space.info.physicalPageSize) {
      return stop(length === 0 ? null : `The list leads to ${text}, which is not in the file`);
    }
    seen.add(text);
    nodes.push(at);
    if (at.pageNo !== pageNo) page = space.newest((pageNo = at.pageNo)).bytes;
  }
  return stop(nodes.length === length ? null : `The list has ${nodes.length} nodes, but its base says ${length}`);
}
