// What an ALTER TABLE makes of a table, and how much work that takes.
import { isDeepStrictEqual } from 'node:util';
import type { OpenTable } from '../../catalog/open-table';
import { type Placement, placementOf, rowFormatOf } from '../../catalog/placement';

import {
  clusteringKey,
  type ColumnSchema,
  type ForeignKeySchema,
  type IndexSchema,
  positionOf,
  type TableOptions,
  type TableSchema,
} from '../../schema/table-schema';
import { lengthBytesOf } from '../../schema/stored-definition';
import { hasMembers, isIntegerKind } from '../../values/column-type';
import { packLength } from '../../values/stored-type';
import type { SessionContext } from '../session/session-context';
import type { AlterTable, ColumnDefinition } from '../syntax/ddl-ast';
import { unknownColumn } from '../plan/errors';
import { alterColumns, convertColumn } from './alter-columns';
import * as kept from './alter-constraints';
import { addChecks, refuseChecksOnCascades } from './checks';
import { duplicateIndex } from './definition-errors';
import * as errors from './errors';
import { addForeignKeys, type FaultWording, referencesTo } from './foreign-keys';
import { repeatedIndexes } from './indexes';
import { isStrict } from './rules';
import { checkEngine, chooseStorage } from './storage-options';
import { applyOptions, assembleTable, schemaOf } from './table-definitions';
import { requireDatabase, rulesOf } from './targets';

export interface Alteration {
  schema: TableSchema;
  /** For each column, its position in the old table. */
  columnSources: (number | undefined)[];
  /** For each index, the old one whose tree can serve it. */
  indexSources: (IndexSchema | undefined)[];
  successor: kept.Successor;
  addedForeignKeys: ForeignKeySchema[];
  addsChecks: boolean;
  /** Where the rows move to; undefined if they stay as they are. */
  placement: Placement | undefined;
  /** Why MySQL would use ALGORITHM=COPY, which counts the rows as affected. */
  copyReason: string | undefined;
}

/** Whether every stored value of the old column is one of the new, byte for byte and in the same order. */
function keepsValues(
  { type: old, autoIncrement }: ColumnSchema,
  { type, autoIncrement: counts }: ColumnSchema,
): boolean {
  if (old.kind !== type.kind || old.unsigned !== type.unsigned || old.collation !== type.collation) return false;
  if (old.oldTemporal !== type.oldTemporal || counts !== autoIncrement) return false;
  if (isIntegerKind(type.kind)) return true;
  if (hasMembers(type))
    return packLength(old) === packLength(type) && old.members.every((member, at) => member === type.members[at]);
  if (type.kind === 'varchar') return type.length >= old.length && lengthBytesOf(type) === lengthBytesOf(old);
  return old.length === type.length && old.scale === type.scale;
}

function alterOptions(
  context: SessionContext,
  old: OpenTable,
  { options: given, convertTo }: AlterTable,
): TableOptions {
  const inherited = requireDatabase(context, old.database).collationId;
  const options = applyOptions(old.schema.options, { ...convertTo, ...given }, old.name, inherited, rulesOf(context));
  checkEngine(context, options.engine, old.name);
  return { ...options, engine: 'InnoDB' };
}

function copyReasonOf(
  context: SessionContext,
  old: OpenTable,
  command: AlterTable,
  columns: ColumnSchema[],
  sources: (number | undefined)[],
  indexes: IndexSchema[],
): string | undefined {
  const pairs = sources.flatMap((source, at) =>
    source === undefined ? [] : [[old.schema.columns[source], columns[at]]],
  );
  if (pairs.some(([before, after]) => !keepsValues(before, after))) return 'Cannot change column type INPLACE';
  if (clusteringKey(old.schema) && !clusteringKey({ columns, indexes }))
    return 'Dropping a primary key is not allowed without also adding a new primary key';
  if (command.constraints.foreignKeys.length > 0 && context.variables.foreignKeyChecks)
    return 'Adding foreign keys needs foreign_key_checks=OFF';
  if (!isStrict(context) && pairs.some(([before, after]) => before.nullable && !after.nullable))
    return 'cannot silently convert NULL values, as required in this SQL_MODE';
  return old.temporary || command.orderBy || command.algorithm === 'COPY' ? 'The table must be copied' : undefined;
}

function inPlaceWording(table: OpenTable): FaultWording {
  return (fault, { name, parentTable }) => {
    if (fault === 'index') return errors.noParentIndex(name, parentTable);
    return fault === 'name'
      ? errors.foreignKeyNameTaken(`${table.database}/${name}`)
      : errors.wrongForeignKeyOption(table.name, `${table.database}/${name}`);
  };
}

export function planAlteration(context: SessionContext, old: OpenTable, command: AlterTable): Alteration {
  const { constraints, options: given } = command;
  const options = alterOptions(context, old, command);
  const refusal = errors.illegalOption(
    "Table storage engine 'InnoDB' does not support the create option 'ROW_FORMAT' or 'KEY_BLOCK_SIZE' as given",
  );
  const restored =
    command.rebuild || ['engine', 'rowFormat', 'keyBlockSize', 'tablespace'].some((option) => option in given.values);
  const chosen = restored ? chooseStorage(context, old.name, options, given, old.temporary, refusal) : undefined;
  const rules = { ...rulesOf(context), rowFormat: chosen?.rowFormat ?? rowFormatOf(old.table.definition.flags) };

  const actions = kept.resolveDrops(old.schema, command.actions);
  const altered = alterColumns(old.schema.columns, actions, old.name, options.collationId, rules);
  if (command.convertTo)
    for (const entry of altered) entry.column = convertColumn(entry.column, options.collationId, rules);
  const successor = kept.successorIn(old.schema.columns, altered);
  const oldKeys = kept.keptKeys(old, actions, successor);
  const written = actions.flatMap((action): ColumnDefinition[] => ('column' in action ? [action.column] : []));
  const indexing = assembleTable(
    altered.map(({ column }) => column),
    [...oldKeys.keys(), ...constraints.keys],
    written,
    rules,
  );
  const { columns, indexes } = indexing;
  for (const index of repeatedIndexes(indexing, constraints.keys))
    context.warn(duplicateIndex(index.name, `${old.database}.${old.name}`));
  const unsortable = command.orderBy?.find((name) => positionOf(columns, name) < 0);
  if (unsortable) throw unknownColumn(unsortable, 'order clause');

  const columnSources = altered.map(({ source }) => source);
  const copyReason = copyReasonOf(context, old, command, columns, columnSources, indexes);
  const own = kept.keptForeignKeys(old.schema, actions);
  const oldChecks = kept.keptChecks(old.schema, actions, successor);
  const checks = addChecks(oldChecks, constraints.checks, old.name, columns);
  const base = {
    ...schemaOf(indexing, options),
    checks,
    foreignKeys: own.map((key) => kept.followRenames(old, key, successor)),
  };
  const isRewritten = (name: string): boolean => {
    const source = positionOf(old.schema.columns, name);
    const [before, after] = [old.schema.columns[source], columns[columnSources.indexOf(source)]];
    return (
      context.variables.foreignKeyChecks &&
      copyReason !== undefined &&
      (!keepsValues(before, after) || (before.nullable && !after.nullable))
    );
  };
  if (!old.temporary)
    kept.protectForeignKeys(old, base, {
      own,
      references: referencesTo(context, old),
      successor,
      isRewritten,
      copies: copyReason !== undefined,
    });
  else if (constraints.foreignKeys.length > 0) throw errors.cannotAddForeignKey('a temporary table can have none');
  const schema = addForeignKeys(
    context,
    old,
    base,
    constraints.foreignKeys,
    copyReason ? undefined : inPlaceWording(old),
  );
  refuseChecksOnCascades(schema);

  const indexSources = indexes.map((index) => {
    const source = oldKeys.get(indexing.sources.get(index)!);
    return source && isDeepStrictEqual(source.parts, index.parts) ? source : undefined;
  });
  const key = clusteringKey(schema);
  const rowsStay =
    columns.length === old.schema.columns.length &&
    columns.every((column, at) => {
      const before = old.schema.columns[at];
      return columnSources[at] === at && keepsValues(before, column) && before.nullable === column.nullable;
    }) &&
    (key ? indexSources[indexes.indexOf(key)] === (clusteringKey(old.schema) ?? null) : !clusteringKey(old.schema));
  const moves = restored || !rowsStay || old.temporary || command.algorithm === 'COPY';

  return {
    schema,
    columnSources,
    indexSources,
    successor,
    addedForeignKeys: schema.foreignKeys.slice(own.length),
    addsChecks: checks.some((check) => check.enforced && !old.schema.checks.includes(check)),
    placement: moves ? (chosen?.placement ?? placementOf(old.table)) : undefined,
    copyReason,
  };
}
