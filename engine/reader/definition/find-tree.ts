import { indexIdOf, isCompact } from '../../format/index-page';
import { SDI_INDEX_ID } from '../../format/sdi/sdi-document';
import { findIndexRoots, rootAt } from '../index-roots';
import type { TablespaceFile } from '../tablespace-file';
import type { IndexDescription } from './description';
import type { TreeFacts } from './stored-index';

/** In a table's own file, after the header, bitmap and inode pages. MySQL 8 gives this page to the SDI. */
const FIRST_ROOT = 3;

/** The sound index page with the lowest wanted id. A table's clustered index is made before its others. */
function oldestTree(file: TablespaceFile, wanted: (id: number) => boolean): Omit<TreeFacts, 'rootPage'> | undefined {
  let oldest: Omit<TreeFacts, 'rootPage'> | undefined;
  for (let pageNo = 0, count = file.pageCount; pageNo < count; pageNo++) {
    const head = file.indexHead(pageNo);
    const id = head ? indexIdOf(head) : 0;
    if (!head || id === 0 || !wanted(id) || id >= (oldest?.id ?? SDI_INDEX_ID) || file.examine(pageNo).problem)
      continue;
    oldest = { id, compact: isCompact(head) };
  }
  return oldest;
}

/** The tree with an id, even one whose root is gone, as that of a dropped table is. */
export function treeWithId(file: TablespaceFile, id: number): TreeFacts | undefined {
  const root = findIndexRoots(file).find((found) => found.id === id);
  const tree = root ?? oldestTree(file, (found) => found === id);
  return tree && { rootPage: null, ...tree };
}

/** The clustered index of a table that has the file to itself, or whose place a dictionary gives. */
export function clusteredTree(file: TablespaceFile, { id, rootPage }: IndexDescription): TreeFacts {
  const first = rootAt(file, FIRST_ROOT);
  rootPage ??= (first?.sdi ?? file.traits.hasSdi) ? FIRST_ROOT + 1 : FIRST_ROOT;
  // The root's own id comes first: importing a tablespace renumbers its indexes.
  const root = rootAt(file, rootPage);
  if (root && !root.sdi) return root;
  const others = new Set(findIndexRoots(file).map((other) => other.id));
  const tree = oldestTree(file, (found) => (id === undefined ? !others.has(found) : found === id));
  const { bytes } = file.examine(rootPage);
  return { id: id ?? indexIdOf(bytes), compact: isCompact(bytes), ...tree, rootPage };
}
