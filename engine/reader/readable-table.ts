// A definition held against a file: nothing is decoded with one that the records contradict.
import { CorruptionError } from '../common/errors';
import { recordCountOf } from '../format/index-page';
import { isStored } from '../schema/stored-definition';
import { type DefinitionChoice, describeTable } from './definition/describe-table';
import type { TableDescription } from './definition/description';
import { doubtsAbout } from './definition/doubts';
import { clusteredTree, treeWithId } from './definition/find-tree';
import { type Guess, guessesFor } from './definition/guesses';
import { IndexDecoder, isInstantRecord, type StoredIndex } from './definition/index-decoder';
import { originalShapeIn, withHiddenRow } from './definition/mariadb-instant';
import { storedIndexOf, type TreeFacts } from './definition/stored-index';
import { UnreadableFileError } from './errors';
import { findIndexRoots, rootAt } from './index-roots';
import { LeafWalk } from './rows/leaves';
import { listedRecords, verifiedRecords } from './rows/page-records';
import type { TablespaceFile } from './tablespace-file';

const SAMPLED_LEAVES = 8;
/** How many rows of each have their values looked at: the more, the likelier the definition is another table's. */
const SAMPLED_ROWS = { sdi: 0, frm: 20, ddl: Infinity };
const MOST_FIELDS = 1023;

export interface TableChoice extends DefinitionChoice {
  /** The clustered index, where no dictionary can say which it is. */
  indexId?: number;
  /** Accept a definition whose fields have the right sizes, though some values look wrong. */
  force?: boolean;
}

export interface ReadableTable {
  description: TableDescription;
  clustered: IndexDecoder;
  /** What had to be inferred. */
  notes: string[];
}

interface Trial extends ReadableTable {
  leaves: number;
  rows: number;
  /** One for each sampled leaf whose records cannot have these fields. */
  misfits: string[];
  doubts: string[];
}

function sampleLeaves(file: TablespaceFile, index: StoredIndex): Buffer[] {
  const leaves: Buffer[] = [];
  for (const { bytes } of new LeafWalk(file, new IndexDecoder(index)).leaves()) {
    if (recordCountOf(bytes) > 0 && leaves.push(bytes) === SAMPLED_LEAVES) break;
  }
  return leaves;
}

/** The message of the `CorruptionError` that an action throws, if it does. */
function faultOf(action: () => void): string[] {
  try {
    action();
    return [];
  } catch (error) {
    if (error instanceof CorruptionError) return [error.message];
    throw error;
  }
}

function trial(file: TablespaceFile, { table, notes }: Guess, index: StoredIndex, leaves: Buffer[]): Trial {
  const storedColumns = table.columns.flatMap((column, at) => (isStored(column) ? [at] : []));
  const [mapFault] = faultOf(() => (index = leaves[0] ? withHiddenRow(file, index, leaves[0], storedColumns) : index));
  const clustered = new IndexDecoder(index);
  const doubts: string[] = [];
  let rows = 0;
  const check = (leaf: Buffer): void => {
    const origins = verifiedRecords(clustered, leaf).slice(0, SAMPLED_ROWS[table.source]);
    rows += origins.length;
    doubts.push(...doubtsAbout(clustered, leaf, origins));
  };
  const misfits = leaves.flatMap((leaf) => (mapFault ? [mapFault] : faultOf(() => check(leaf))));
  return { description: table, clustered, notes, leaves: leaves.length, rows, misfits, doubts };
}

function* trials(file: TablespaceFile, table: TableDescription, tree: TreeFacts): Generator<Trial> {
  const indexOf = (guessed: TableDescription): StoredIndex => {
    const index = storedIndexOf(guessed, guessed.indexes[0], tree);
    return { ...index, ...originalShapeIn(file, index) };
  };
  const guesses = guessesFor(table, !file.traits.pagesAreTyped && !file.traits.headerDamaged);
  const index = indexOf(table);
  const leaves = sampleLeaves(file, index);
  for (const guess of guesses) yield trial(file, guess, indexOf(guess.table), leaves);

  // How many columns a table had before some were added instantly is kept in the SDI, or in MariaDB's root.
  const rootLost = tree.rootPage === null || !rootAt(file, tree.rootPage);
  if (table.source === 'sdi' || !(file.traits.hasSdi || (rootLost && file.traits.vendor === 'MariaDB'))) return;
  const notes = ['Columns were added instantly; rows that lack them are taken to have their defaults.'];
  const anyRowSays = leaves.some((leaf) => listedRecords(leaf).some((at) => isInstantRecord(leaf, at, tree.compact)));
  for (let count = index.keyFieldCount + 2; anyRowSays && count <= MOST_FIELDS; count++) {
    yield trial(file, { table, notes }, { ...index, originalFieldCount: count }, leaves);
  }
}

const fits = ({ misfits, leaves }: Trial): boolean => misfits.length === 0 || 2 * misfits.length < leaves;
const isFlawless = ({ misfits, doubts }: Trial): boolean => misfits.length + doubts.length === 0;

function bestTrial(file: TablespaceFile, table: TableDescription, tree: TreeFacts): Trial {
  let best: Trial | undefined;
  for (const tried of trials(file, table, tree)) {
    if (isFlawless(tried)) return tried;
    if (!best || (tried.misfits.length - best.misfits.length || tried.doubts.length - best.doubts.length) < 0)
      best = tried;
  }
  return best!;
}

/** In a shared tablespace with no dictionary at hand, the table's tree is the one that its definition fits. */
function onlyFittingTree(file: TablespaceFile, table: TableDescription): TreeFacts {
  const fitting = findIndexRoots(file).filter((root) => {
    const tried = bestTrial(file, table, root);
    return tried.leaves > 0 && isFlawless(tried);
  });
  if (fitting.length === 1) return fitting[0];
  const which = fitting.length > 0 ? `several indexes (${fitting.map(({ id }) => id).join(', ')})` : 'no index';
  throw new UnreadableFileError('no-table', `The definition fits ${which} in ${file.name}. Name one with --index-id.`);
}

function treeOf(file: TablespaceFile, table: TableDescription, indexId: number | undefined): TreeFacts {
  const placed = file.traits.role === 'table' || table.indexes[0].rootPage !== undefined;
  if (indexId === undefined) return placed ? clusteredTree(file, table.indexes[0]) : onlyFittingTree(file, table);
  const tree = treeWithId(file, indexId);
  if (!tree) throw new UnreadableFileError('no-table', `${file.name} has no page of index ${indexId}`);
  return tree;
}

/** Finds the definition of a table in a file at `path`, and checks it. Throws `UnreadableFileError`. */
export function openTable(file: TablespaceFile, path: string, choice: TableChoice = {}): ReadableTable {
  const { encrypted, role } = file.traits;
  if (encrypted && !choice.force)
    throw new UnreadableFileError('encrypted', `${file.name} is encrypted, so its rows cannot be read`);
  if (role === 'undo')
    throw new UnreadableFileError('no-table', `${file.name} is an undo tablespace, which holds no tables`);
  const table = describeTable(file, path, choice);
  const best = bestTrial(file, table, treeOf(file, table, choice.indexId));
  // A server's own definition is not given up for a few odd values, which old servers did let in.
  const doubted = !choice.force && best.doubts.length > (table.source === 'ddl' ? 0 : best.rows / 2);
  if (fits(best) && !doubted) return best;
  const advice =
    file.traits.hasSdi && choice.ddl
      ? 'This file carries its own definition: try without --ddl.'
      : 'Check the columns, their types, NOT NULL, the character sets and the primary key.';
  const reason = fits(best) ? `${best.doubts[0]} (--force reads them anyway)` : `on a leaf, ${best.misfits[0]}`;
  throw new UnreadableFileError(
    'bad-definition',
    `The definition does not fit the records of ${file.name}: ${reason}. ${advice}`,
  );
}

/** The table's other indexes. Where no dictionary gives their roots, each takes the first tree that it fits. */
export function secondaryIndexes(file: TablespaceFile, { description, clustered }: ReadableTable): IndexDecoder[] {
  const unclaimed = new Set(findIndexRoots(file).filter((root) => !root.sdi && root.id !== clustered.index.id));
  return description.indexes.slice(1).flatMap((index) => {
    for (const root of unclaimed) {
      if (index.rootPage === undefined ? file.traits.role !== 'table' : index.rootPage !== root.rootPage) continue;
      const decoder = new IndexDecoder(storedIndexOf(description, index, root));
      const check = (): void => sampleLeaves(file, decoder.index).forEach((leaf) => verifiedRecords(decoder, leaf));
      if (index.rootPage === undefined && faultOf(check).length > 0) continue;
      unclaimed.delete(root);
      return [decoder];
    }
    return [];
  });
}
