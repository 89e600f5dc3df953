// ALTER TABLE without moving a row: new indexes are built beside the old ones, and one change then swaps them in.
import { joinDefinitions, type OpenTable } from '../../catalog/open-table';
import { newIndex, type SchemaDraft } from '../../catalog/schema-draft';
import type { StoredIndex } from '../../catalog/stored-objects';
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { Index, Table } from '../../dictionary/table';
import { storedDefinitionOf } from '../../schema/stored-definition';
import { positionOf } from '../../schema/table-schema';
import type { SessionContext } from '../session/session-context';
import type { Alteration } from './alter-plan';
import { buildIndexes } from './copy-rows';
import { checkChecks, checkForeignKeys } from './row-checks';

function addPending(draft: SchemaDraft, { table }: OpenTable, { schema, indexSources }: Alteration): void {
  const stored = draft.table(table.name);
  const wanted = storedDefinitionOf(schema).indexes.filter(
    ({ name, clustered }) => !clustered && !indexSources[positionOf(schema.indexes, name)],
  );
  draft.putTable({
    ...stored,
    indexes: [...stored.indexes, ...wanted.map((index) => newIndex(index, draft.nextId('index'), true))],
  });
}

function swapIn(draft: SchemaDraft, old: OpenTable, { schema, indexSources }: Alteration): void {
  const stored = draft.table(old.table.name);
  const indexes = stored.indexes.flatMap((index): StoredIndex[] => {
    if (index.pending || index.fields.length === 0) return [{ ...index, pending: false }];
    const successor =
      schema.indexes[indexSources.findIndex((source) => source && positionOf([index], source.name) === 0)];
    return successor ? [{ ...index, name: successor.name }] : [];
  });
  // Types that an older server recorded stay as it recorded them.
  const columns = storedDefinitionOf(schema).columns.map(({ name, length }, at) => ({
    ...stored.columns[at],
    name,
    length,
  }));
  draft.putTable({ ...stored, columns, indexes });
  draft.describe(old, schema);
}

/** The table as it will be, for checking its rows before it is. */
function preview(old: OpenTable, { schema }: Alteration, built: Index[]): OpenTable {
  const { definition, space } = old.table;
  const columns = storedDefinitionOf(schema).columns;
  const table = new Table(
    { ...definition, columns, indexes: [...definition.indexes, ...built.map((index) => index.definition)] },
    space,
  );
  return { ...joinDefinitions(old, schema, table, undefined), autoIncrement: undefined };
}

export function* alterInPlace(
  context: SessionContext,
  old: OpenTable,
  plan: Alteration,
  finish: (draft: SchemaDraft) => void,
): Steps {
  const { catalog } = context;
  const { name, id } = old.table;
  const adds = plan.indexSources.includes(undefined);
  if (adds) yield* catalog.change((draft) => addPending(draft, old, plan));
  const pending = catalog.dictionary.tables.get(name)?.indexes.filter((index) => index.pending) ?? [];
  const built = pending.map((definition) => new Index(old.table, definition));
  try {
    yield* buildIndexes(context, { ...old, schema: plan.schema }, built);
    const coming = preview(old, plan, built);
    yield* checkForeignKeys(context, coming, plan.addedForeignKeys);
    if (plan.addsChecks) yield* checkChecks(context, coming);
    for (const index of coming.table.indexes) context.storage.trees.forget(index);
    yield* catalog.change((draft) => {
      swapIn(draft, old, plan);
      finish(draft);
    });
  } catch (error) {
    if (adds && error instanceof SqlError) yield* catalog.change((draft) => draft.dropPendingIndexes(name));
    throw error;
  }
  for (const index of catalog.tableById(id)?.indexes ?? [])
    index.builtBy ||= built.find((other) => other.id === index.id)?.builtBy ?? 0;
}
