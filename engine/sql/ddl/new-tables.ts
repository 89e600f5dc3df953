import type { OpenTable } from '../../catalog/open-table';
import type { Placement } from '../../catalog/placement';
import type { SchemaDraft } from '../../catalog/schema-draft';
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { type QualifiedName, storedNameOf } from '../../schema/file-names';
import { storedDefinitionOf } from '../../schema/stored-definition';
import type { TableSchema } from '../../schema/table-schema';
import type { SessionContext } from '../session/session-context';
import { openRenewed } from './targets';

export interface Replacement {
  name: QualifiedName;
  schema: TableSchema;
  placement: Placement;
  /** The table that gives way. */
  old?: OpenTable;
  nextAutoIncrement?: bigint;
  /** Puts rows into the new table, and commits them. */
  fill?: (scratch: OpenTable) => Steps;
  /** Further changes to make at the same moment. */
  finish?: (draft: SchemaDraft) => void;
}

function* installTemporary(context: SessionContext, scratch: OpenTable, old: OpenTable | undefined): Steps {
  if (old) context.temporaryTables.remove(old);
  context.temporaryTables.add(scratch);
  if (old) yield* context.catalog.dropTemporary(old);
}

/** Makes a table out of sight, fills it, and only then gives it its name, so that nobody ever finds it half done. */
export function* buildAside(
  context: SessionContext,
  { name, schema, placement, old, nextAutoIncrement = 0n, fill, finish }: Replacement,
): Steps {
  const { catalog } = context;
  const scratch = yield* catalog.createScratch(name, schema, placement);
  try {
    scratch.autoIncrement?.observe(nextAutoIncrement - 1n);
    if (fill) yield* fill(scratch);
    if (scratch.temporary) return yield* installTemporary(context, scratch, old);
    yield* catalog.change((draft) => {
      if (old) draft.removeTable(storedNameOf(old));
      draft.moveTable(scratch.table.name, old ?? name);
      draft.describe(old ?? name, schema);
      finish?.(draft);
    });
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    yield* scratch.temporary ? context.transactions.rollbackStatement() : context.transactions.rollback();
    yield* catalog.dropTemporary(scratch);
    throw error;
  }
  openRenewed(context, name);
}

/** A table that starts empty needs no hiding place: it comes, and the old one goes, in one change. */
export function* buildEmpty(context: SessionContext, replacement: Replacement): Steps {
  const { name, schema, placement, old, nextAutoIncrement } = replacement;
  if (placement.spaceId === context.storage.pages.spaces.temporary.id) return yield* buildAside(context, replacement);
  yield* context.catalog.change((draft) => {
    if (old) draft.removeTable(storedNameOf(old));
    draft.expectVacant(name);
    draft.addTable(storedNameOf(name), storedDefinitionOf(schema), placement);
    draft.describe(name, schema);
  });
  openRenewed(context, name, nextAutoIncrement);
}
