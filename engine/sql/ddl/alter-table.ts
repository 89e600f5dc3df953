import type { OpenTable } from '../../catalog/open-table';
import type { SchemaDraft } from '../../catalog/schema-draft';
import { notSupported } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { type QualifiedName, storedNameOf } from '../../schema/file-names';
import { storedDefinitionOf } from '../../schema/stored-definition';
import { compileChecks } from '../execute/evaluate';
import { NO_CHANGE, type StatementResult } from '../result';
import type { SessionContext } from '../session/session-context';
import type { AlterTable } from '../syntax/ddl-ast';
import { renameColumns } from './alter-constraints';
import { alterInPlace } from './alter-in-place';
import { type Alteration, planAlteration } from './alter-plan';
import { copyRows } from './copy-rows';
import { engineLacksOption, methodRefused, noDatabaseToRenameInto, tableExists } from './errors';
import { buildAside } from './new-tables';
import { renameInDraft } from './rename';
import { checkChecks, checkForeignKeys, eachRow } from './row-checks';
import { checkRecordSizes } from './storage-options';
import { isSameTable, qualify, takeTable } from './targets';

function changesDefinition({
  actions,
  constraints,
  options,
  convertTo,
  rebuild,
  orderBy,
  algorithm,
}: AlterTable): boolean {
  const counts = [actions, constraints.keys, constraints.checks, Object.keys(options.values)].map(
    ({ length }) => length,
  );
  const given = [convertTo, rebuild, orderBy, options.charset, options.collation, options.autoIncrement];
  return counts.some((count) => count > 0) || given.some((item) => item !== undefined) || algorithm === 'COPY';
}

function checkMethod({ algorithm, lock }: AlterTable, { copyReason }: Alteration): void {
  if (copyReason && algorithm === 'INPLACE') throw methodRefused('ALGORITHM=INPLACE', copyReason, 'ALGORITHM=COPY');
  if (copyReason && lock === 'NONE') throw methodRefused('LOCK=NONE', copyReason, 'LOCK=SHARED');
}

function* renameOnly(context: SessionContext, old: OpenTable, target: QualifiedName): Steps {
  if (isSameTable(old, target)) return;
  if (!old.temporary) return yield* context.catalog.change((draft) => renameInDraft(context, draft, old, target));
  context.temporaryTables.remove(old);
  context.temporaryTables.add({ ...old, ...target });
}

/** Returns how many rows MySQL would count as affected. */
function* carryOut(
  context: SessionContext,
  old: OpenTable,
  target: QualifiedName,
  plan: Alteration,
  given: bigint | undefined,
): Steps<number> {
  const { schema, placement } = plan;
  const finish = (draft: SchemaDraft): void => {
    const name = storedNameOf(old);
    draft.updateReferences(name, (key) =>
      key.child === name ? key : { ...key, parentColumns: renameColumns(key.parentColumns, plan.successor) },
    );
    if (!isSameTable(old, target)) renameInDraft(context, draft, old, target);
  };
  let count = 0;
  if (placement) {
    function* fill(scratch: OpenTable): Steps {
      count = yield* copyRows(context, old, scratch, plan);
      yield* checkForeignKeys(context, { ...scratch, database: old.database, name: old.name }, plan.addedForeignKeys);
      yield* checkChecks(context, scratch);
    }
    const nextAutoIncrement =
      given ??
      (schema.columns.some(
        ({ autoIncrement }, at) => autoIncrement && plan.columnSources[at] === old.autoIncrement?.column,
      )
        ? old.autoIncrement?.next
        : undefined);
    yield* buildAside(context, { name: target, schema, placement, old, nextAutoIncrement, fill, finish });
    return count;
  }
  if (plan.copyReason) yield* eachRow(context, old.table.clustered, [], () => void count++);
  yield* alterInPlace(context, old, plan, finish);
  if (given !== undefined) context.catalog.restartCounter(target, given);
  return count;
}

export function* alterTable(context: SessionContext, command: AlterTable): Steps<StatementResult> {
  const [unsupported] = command.constraints.unsupported;
  if (unsupported) throw notSupported(unsupported);
  const name = qualify(context, command.table);
  const target = command.renameTo ? qualify(context, command.renameTo) : name;
  const old = yield* takeTable(context, name, ...(command.renameTo ? [target] : []));
  if (!isSameTable(name, target)) {
    if (!context.catalog.database(target.database)) throw noDatabaseToRenameInto(name, target);
    if (old.temporary ? context.temporaryTables.get(target.database, target.name) : context.catalog.files.has(target))
      throw tableExists(target.name);
  }
  if (command.togglesKeys) context.warn(engineLacksOption(old.name), 'Note');
  if (!changesDefinition(command)) {
    yield* renameOnly(context, old, target);
    return NO_CHANGE;
  }

  const plan = planAlteration(context, old, command);
  checkMethod(command, plan);
  compileChecks(plan.schema, old.name, context);
  checkRecordSizes(context, storedDefinitionOf(plan.schema), (plan.placement ?? old.table.definition).flags);
  const copied = yield* carryOut(context, old, target, plan, command.options.autoIncrement);
  const affectedRows = plan.copyReason ? copied : 0;
  return {
    affectedRows,
    insertId: 0,
    info: `Records: ${affectedRows}  Duplicates: 0  Warnings: ${context.warningCount}`,
  };
}
