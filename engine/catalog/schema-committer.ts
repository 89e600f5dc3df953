import { SqlError } from '../common/errors';
import { runNow, type Steps } from '../common/steps';
import { Table } from '../dictionary/table';
import type { Tablespace } from '../files/tablespace';
import { formatTablespace } from '../table/bootstrap';
import type { RowServices } from '../table/row-services';
import type { TimeSlice } from '../table/time-slice';
import { fileChange, type Journal, readJournal, settleJournal, waitingPathOf, writeJournal } from './ddl-journal';
import { CHECKS_FILE, type ComingFiles, encodeChecks } from './definition-files';
import { type DictionaryRow, foreignKeyRows, spaceRows, tableRows } from './dictionary-rows';
import { compareRows, type DictionaryStore, type RowChanges, signatureOf } from './dictionary-store';
import { tablespaceExists } from './errors';
import type { SchemaDraft } from './schema-draft';
import { NO_TREE, type StoredSpace, type StoredTable } from './stored-objects';

function* rowChangesOf({ tables, foreignKeys, spaces }: SchemaDraft, slice: TimeSlice): Steps<RowChanges> {
  function* rowsOf(side: 'before' | 'after'): Steps<DictionaryRow[]> {
    return [
      ...(yield* slice.flatMap(tables[side](), tableRows)),
      ...foreignKeys[side]().flatMap(foreignKeyRows),
      ...spaces[side]().flatMap(spaceRows),
    ];
  }
  return compareRows(yield* rowsOf('before'), yield* rowsOf('after'));
}

/** A new table's first row is that of SYS_TABLES, which is the same before its trees are made as after. */
function witnessOf({ inserted, updated, deleted }: RowChanges): Journal['witness'] {
  const present = inserted.at(0) ?? updated.at(0)?.row;
  const row = present ?? deleted.at(0);
  return row && { table: row.table, row: signatureOf(row), present: row === present };
}

const treesOf = (tables: StoredTable[]): Journal['trees'] =>
  tables.flatMap(({ spaceId, indexes }) => indexes.map(({ id, rootPage }) => ({ id, spaceId, rootPage })));

/** Gives each index that has no tree an empty one. */
export function plantTrees({ trees }: RowServices, stored: StoredTable, space: Tablespace): StoredTable {
  if (stored.indexes.every(({ rootPage }) => rootPage !== NO_TREE)) return stored;
  const { indexes } = new Table(stored, space);
  for (const index of indexes) if (index.rootPage === NO_TREE) trees.create(index);
  return { ...stored, indexes: stored.indexes.map((index, at) => ({ ...index, rootPage: indexes[at].rootPage })) };
}

/**
 * Carries out a draft so that a crash leaves all of it or none:
 *
 * 1. New trees are made in the tablespaces that exist, and the journal is written.
 * 2. New tablespaces are made, under a waiting name where an old file still has theirs.
 * 3. The dictionary's transaction commits. This decides.
 * 4. Old tablespaces and trees go, files are renamed, and definitions are written.
 *
 * Until step 3, MySQL too finds the old state; during step 4 it starts, and only the tables concerned need us first.
 */
export class SchemaCommitter {
  constructor(
    private readonly services: RowServices,
    private readonly store: DictionaryStore,
    /** Called before anybody else can look, whenever the dictionary or files have changed or are sure to. */
    private readonly changed: (coming?: ComingFiles) => void,
  ) {}

  *commit(draft: SchemaDraft): Steps {
    const { pages, slice } = this.services;
    const newSpaces = this.placeSpaces(draft);
    const journal = yield* this.plantAndList(draft, newSpaces);
    // Only the journal knows the new trees.
    yield* pages.completeBeforeLog(writeJournal(pages.env.disk, journal));
    try {
      yield* this.createSpaces(newSpaces);
      this.plant(draft);
      yield* this.store.write(yield* rowChangesOf(draft, slice));
    } catch (error) {
      if (error instanceof SqlError) yield* this.settle(journal, false);
      throw error;
    }
    for (const overlay of [draft.tables, draft.foreignKeys, draft.spaces]) overlay.publish();
    this.store.loaded.refresh(this.store.dictionary);
    // Others run while the files follow, and must never find a table whose dictionary entry and .frm file disagree.
    this.changed(draft);
    yield* this.settle(journal, true);
  }

  /** Settles the statement that a crash interrupted, once its transaction has been rolled back if it must be. */
  *recover(): Steps {
    const journal = readJournal(this.services.pages.env.disk);
    if (!journal) return;
    const { witness } = journal;
    yield* this.settle(journal, !witness || this.store.holds(witness.table, witness.row) === witness.present);
  }

  private *settle(journal: Journal, committed: boolean): Steps {
    try {
      yield* settleJournal(this.services, journal, this.store.dictionary, committed);
    } finally {
      this.changed();
    }
  }

  /** Checks that no stranger's file is in the way, and returns the new tablespaces with the paths they start at. */
  private placeSpaces({ spaces }: SchemaDraft): StoredSpace[] {
    const { disk } = this.services.pages.env;
    const vacated = new Set(spaces.before().map(({ path }) => path));
    const isOurs = (path: string): boolean =>
      vacated.has(path) ||
      (!this.services.pages.spaces.atPath(path) &&
        [...vacated].some((old) => old.toLowerCase() === path.toLowerCase()));
    return spaces.after().flatMap((space) => {
      const occupied = disk.exists(space.path);
      if (occupied && !isOurs(space.path)) throw tablespaceExists(space.path);
      if (this.store.dictionary.spaces.has(space.id) || this.services.pages.spaces.get(space.id)) return [];
      return [occupied ? { ...space, path: waitingPathOf(space.id, space.path) } : space];
    });
  }

  /** True if it made any tree. */
  private plant({ tables }: SchemaDraft): boolean {
    const { changeCount } = this.services.pages;
    for (const table of tables.after()) {
      const space = this.services.pages.spaces.get(table.spaceId);
      if (space) tables.set(table.name, plantTrees(this.services, table, space));
    }
    return this.services.pages.changeCount !== changeCount;
  }

  private *createSpaces(spaces: StoredSpace[]): Steps {
    const { pages } = this.services;
    // No file may carry an id that a crash could give out again.
    if (spaces.length > 0) yield* pages.complete(pages.log.flushing());
    for (const { id, path, flags } of spaces) formatTablespace(pages, yield* pages.createSpace(id, path, flags));
  }

  /** It does not pause once it has planted, since the log must not get ahead of the journal. */
  private *plantAndList(draft: SchemaDraft, newSpaces: StoredSpace[]): Steps<Journal> {
    const { pages, slice } = this.services;
    const { tables, spaces, checks, newDirectory, droppedDirectory } = draft;
    if (checks.before().length + checks.after().length > 0) draft.files.set(CHECKS_FILE, encodeChecks(checks.values()));
    const files = yield* slice.flatMap(draft.files, ([path, content]) => [fileChange(pages.env.disk, path, content)]);
    const planted = this.plant(draft);
    const comparing = rowChangesOf(draft, slice);
    const witness = witnessOf(planted ? runNow(comparing) : yield* comparing);
    const [before, after] = [tables.before(), tables.after()].map(treesOf);
    const notIn = (others: Journal['trees']): ((tree: Journal['trees'][number]) => boolean) => {
      const ids = new Set(others.map(({ id }) => id));
      return ({ id, spaceId, rootPage }) =>
        !ids.has(id) && rootPage !== NO_TREE && (spaceId === 0 || spaces.get(spaceId) !== undefined);
    };
    return {
      witness,
      spaces: [...spaces.before(), ...newSpaces].map(({ id, path }) => ({ id, path })),
      trees: [...before.filter(notIn(after)), ...after.filter(notIn(before))],
      files,
      newDirectory,
      droppedDirectory,
    };
  }
}
