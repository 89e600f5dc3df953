import type { OpenTable } from '../../catalog/open-table';
import { notSupported } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { QualifiedName } from '../../schema/file-names';
import { renameGenerated } from '../../schema/generated-names';
import { storedDefinitionOf } from '../../schema/stored-definition';
import { positionOf, type TableSchema } from '../../schema/table-schema';
import { compileChecks } from '../execute/evaluate';
import { describeQuery } from '../execute/describe-query';
import { prepare } from '../execute/prepare';
import { CollectingSink, NO_CHANGE, type ResultColumn, type StatementResult } from '../result';
import type { SessionContext } from '../session/session-context';
import type { Insert } from '../syntax/ast';
import type { CreateTable } from '../syntax/ddl-ast';
import { duplicateAlias } from '../plan/errors';
import { addChecks, refuseChecksOnCascades } from './checks';
import { buildColumn } from './columns';
import { duplicateIndex } from './definition-errors';
import { cannotAddForeignKey, tableExists, wrongObject } from './errors';
import { addForeignKeys, conflictWithReferences } from './foreign-keys';
import { repeatedIndexes } from './indexes';
import { checkForeignKeys } from './row-checks';
import { buildAside, buildEmpty, type Replacement } from './new-tables';
import { columnFromQuery } from './query-columns';
import { checkEngine, checkRecordSizes, chooseStorage } from './storage-options';
import { applyOptions, assembleTable, defaultOptions, schemaOf } from './table-definitions';
import { isSameTable, qualify, requireDatabase, rulesOf } from './targets';

/** No name that SQL can spell ends in a space. */
const FILLING_NAME = 'new table ';

type Design = Pick<Replacement, 'schema' | 'placement'>;

function design(
  context: SessionContext,
  command: CreateTable,
  name: QualifiedName,
  selected: readonly ResultColumn[],
): Design {
  const { constraints, temporary } = command;
  const inherited = requireDatabase(context, name.database).collationId;
  const given = applyOptions(defaultOptions(inherited), command.options, name.name, inherited, rulesOf(context));
  checkEngine(context, given.engine, name.name);
  const options = { ...given, engine: 'InnoDB' };
  const { placement, rowFormat } = chooseStorage(context, name.name, options, command.options, temporary);
  const rules = { ...rulesOf(context), rowFormat };

  // A declared column that the query also yields takes its place among the query's.
  const declared = command.columns.map((column) => buildColumn(column, options.collationId, rules));
  const columns = [
    ...declared.filter((column) => positionOf(selected, column.name) < 0),
    ...selected.map((column) => declared[positionOf(declared, column.name)] ?? columnFromQuery(context, column)),
  ];
  const indexing = assembleTable(columns, constraints.keys, command.columns, rules);
  for (const index of repeatedIndexes(indexing, constraints.keys))
    context.warn(duplicateIndex(index.name, `${name.database}.${name.name}`));
  if (temporary && constraints.foreignKeys.length > 0) throw cannotAddForeignKey('a temporary table can have none');
  const keyed = addForeignKeys(context, name, schemaOf(indexing, options), constraints.foreignKeys);
  return { schema: { ...keyed, checks: addChecks([], constraints.checks, name.name, keyed.columns) }, placement };
}

function* designLike(
  context: SessionContext,
  command: CreateTable,
  name: QualifiedName,
  source: QualifiedName,
): Steps<Design> {
  const relation = yield* context.openRelation(source, 'read');
  if (relation.kind !== 'table') throw wrongObject(source, 'BASE TABLE');
  const { schema: original, unwritable } = relation.open;
  if (original.columns.some(({ generated, type }) => generated || type.kind === 'geometry'))
    throw notSupported(unwritable ?? '');
  requireDatabase(context, name.database);
  const schema: TableSchema = {
    ...original,
    foreignKeys: [],
    checks: original.checks.map((check) => ({
      ...check,
      name: renameGenerated(check.name, 'chk', source.name, name.name),
    })),
    options:
      command.temporary === relation.open.temporary ? original.options : { ...original.options, tablespace: undefined },
  };
  return {
    schema,
    placement: chooseStorage(context, name.name, schema.options, command.options, command.temporary).placement,
  };
}

/** The INSERT finds its table among the connection's temporary ones, where nobody else can. */
function* insertSelected(
  context: SessionContext,
  scratch: OpenTable,
  select: NonNullable<CreateTable['select']>,
  selected: readonly ResultColumn[],
): Steps<StatementResult> {
  const target = { ...scratch, name: FILLING_NAME };
  const insert: Insert = {
    kind: 'insert',
    replace: select.onDuplicate === 'REPLACE',
    ignore: select.onDuplicate === 'IGNORE',
    table: { database: target.database, name: target.name },
    columns: selected.map(({ name }) => ({ kind: 'column', database: undefined, table: undefined, name })),
    source: select.query,
    onDuplicate: [],
  };
  context.temporaryTables.add(target);
  try {
    const plan = yield* prepare(insert, context, []);
    return yield* plan.run(context, [], new CollectingSink());
  } finally {
    context.temporaryTables.remove(target);
  }
}

export function* createTable(context: SessionContext, command: CreateTable): Steps<StatementResult> {
  const { temporary, select, like } = command;
  const name = qualify(context, command.table);
  const [unsupported] = command.constraints.unsupported;
  if (unsupported) throw notSupported(unsupported);
  if (like && isSameTable(qualify(context, like), name) && !temporary) throw duplicateAlias(name.name);
  if (!temporary) yield* context.lockTablesExclusively([name]);
  const selected = select ? (yield* describeQuery(select.query, select.statementText, context)).columns : [];
  if (temporary ? context.temporaryTables.get(name.database, name.name) : context.catalog.files.isTaken(name)) {
    if (!command.ifNotExists) throw tableExists(name.name);
    context.warn(tableExists(name.name), 'Note');
    return NO_CHANGE;
  }

  const { schema, placement } = like
    ? yield* designLike(context, command, name, qualify(context, like))
    : design(context, command, name, selected);
  const definition = storedDefinitionOf(schema);
  refuseChecksOnCascades(schema);
  compileChecks(schema, name.name, context);
  checkRecordSizes(context, definition, placement.flags);
  const conflict = temporary ? undefined : conflictWithReferences(context, name, definition);
  if (conflict) throw cannotAddForeignKey(conflict);

  const replacement = { name, schema, placement, nextAutoIncrement: command.options.autoIncrement };
  let result = NO_CHANGE;
  function* fill(scratch: OpenTable): Steps {
    if (select) result = yield* insertSelected(context, scratch, select, selected);
    yield* checkForeignKeys(context, scratch, schema.foreignKeys);
    if (!temporary) yield* context.transactions.commit();
  }
  yield* select ? buildAside(context, { ...replacement, fill }) : buildEmpty(context, replacement);
  return result;
}
