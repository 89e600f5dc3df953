// What ALTER TABLE does to the keys, foreign keys and checks that a table already has.
import { indexStartingWith } from '../../catalog/key-indexes';
import type { OpenTable } from '../../catalog/open-table';
import { storedDefinitionOf } from '../../schema/stored-definition';
import {
  type CheckSchema,
  type ColumnSchema,
  type ForeignKeySchema,
  type IndexSchema,
  positionOf,
  sameName,
  type TableSchema,
} from '../../schema/table-schema';
import { isBlobKind } from '../../values/column-type';
import type { AlterAction, KeyDefinition, KeyPartDefinition } from '../syntax/ddl-ast';
import type { AlteredColumn } from './alter-columns';
import { columnsOfCheck } from './checks';
import { columnInCheck, unknownCheck, wrongIndexName } from './definition-errors';
import * as errors from './errors';
import { parentOf, type Reference } from './foreign-keys';
import { PRIMARY } from './indexes';
import { isSameTable } from './targets';

/** Gives the column that an old column's name has become; undefined if it was dropped. */
export type Successor = (name: string) => ColumnSchema | undefined;

export function successorIn(old: readonly ColumnSchema[], altered: readonly AlteredColumn[]): Successor {
  return (name) => altered.find(({ source }) => source === positionOf(old, name))?.column;
}

/** Turns each DROP CONSTRAINT into the drop of whatever has that name. */
export function resolveDrops({ checks, foreignKeys }: TableSchema, actions: readonly AlterAction[]): AlterAction[] {
  return actions.map((action) => {
    if (action.kind !== 'drop-constraint') return action;
    const { name } = action;
    return {
      name,
      kind:
        positionOf(checks, name) >= 0
          ? 'drop-check'
          : positionOf(foreignKeys, name) >= 0
            ? 'drop-foreign-key'
            : 'drop-index',
    };
  });
}

function without<Item extends { name: string }>(
  items: readonly Item[],
  actions: readonly AlterAction[],
  kind: AlterAction['kind'],
  missing = errors.nothingToDrop,
): Item[] {
  const kept = [...items];
  for (const action of actions) {
    if (action.kind !== kind || !('name' in action)) continue;
    const at = positionOf(kept, action.name);
    if (at < 0) throw missing(action.name);
    kept.splice(at, 1);
  }
  return kept;
}

function keptPart(name: string, prefixLength: number, successor: Successor): KeyPartDefinition[] {
  const column = successor(name);
  if (!column) return [];
  const { kind, length } = column.type;
  const fits = isBlobKind(kind) || ((kind === 'char' || kind === 'varchar') && prefixLength < length);
  return [{ column: column.name, prefixLength: fits ? prefixLength : 0 }];
}

/** The keys that stay, each with the index it was. A key loses its dropped columns, and goes with the last of them. */
export function keptKeys(
  { schema, name: table }: OpenTable,
  actions: readonly AlterAction[],
  successor: Successor,
): Map<KeyDefinition, IndexSchema> {
  const indexes = without(schema.indexes, actions, 'drop-index');
  const newNames = new Map<IndexSchema, string>();
  for (const action of actions) {
    if (action.kind !== 'rename-index') continue;
    const index = indexes[positionOf(indexes, action.name)];
    if (!index || newNames.has(index)) throw errors.unknownKey(action.name, table);
    const reserved = [action.name, action.to].find((name) => sameName(name, PRIMARY));
    if (reserved) throw wrongIndexName(reserved);
    newNames.set(index, action.to);
  }
  const keys = indexes.map((index): [KeyDefinition, IndexSchema] => {
    const parts = index.parts.flatMap(({ column, prefixLength }) =>
      keptPart(schema.columns[column].name, prefixLength, successor),
    );
    const name = newNames.get(index);
    return [name === undefined ? { ...index, parts } : { ...index, parts, name, implicit: false }, index];
  });
  return new Map(keys.filter(([{ parts }]) => parts.length > 0));
}

export function keptChecks(
  { checks }: TableSchema,
  actions: readonly AlterAction[],
  successor: Successor,
): CheckSchema[] {
  const kept = without(checks, actions, 'drop-check', unknownCheck);
  for (const action of actions) {
    if (action.kind !== 'enforce-check') continue;
    const at = positionOf(kept, action.name);
    if (at < 0) throw unknownCheck(action.name);
    kept[at] = { ...kept[at], enforced: action.enforced };
  }
  return kept.filter((check) => {
    const columns = columnsOfCheck(check);
    const lost = columns.find((name) => !sameName(successor(name)?.name ?? '', name));
    if (lost === undefined) return true;
    // A check on one column goes with it.
    if (successor(lost) || columns.some((name) => !sameName(name, lost))) throw columnInCheck(check.name, lost);
    return false;
  });
}

export const keptForeignKeys = ({ foreignKeys }: TableSchema, actions: readonly AlterAction[]): ForeignKeySchema[] =>
  without(foreignKeys, actions, 'drop-foreign-key');

export const renameColumns = (names: string[], successor: Successor): string[] =>
  names.map((name) => successor(name)?.name ?? name);

export function followRenames(table: OpenTable, key: ForeignKeySchema, successor: Successor): ForeignKeySchema {
  const parentColumns = isSameTable(parentOf(key), table)
    ? renameColumns(key.parentColumns, successor)
    : key.parentColumns;
  return { ...key, columns: renameColumns(key.columns, successor), parentColumns };
}

export interface KeyDemands {
  /** The table's own keys that stay, as they were. */
  own: ForeignKeySchema[];
  references: Reference[];
  successor: Successor;
  /** Whether a column's values may change, which no key allows while foreign_key_checks is on. */
  isRewritten: (name: string) => boolean;
  /** MySQL finds the same faults in another order, and under other numbers, when it copies the table. */
  copies: boolean;
}

/** Refuses a change that would take from a foreign key its columns, their values or its index. */
export function protectForeignKeys(
  old: OpenTable,
  schema: TableSchema,
  { own, references, successor, isRewritten, copies }: KeyDemands,
): void {
  const selfReferences = own.filter((key) => isSameTable(parentOf(key), old)).map((key) => ({ key, child: old }));
  const ends = [
    ...[...references, ...selfReferences].map(({ key, child }) => ({ key, child, columns: key.parentColumns })),
    ...own.map((key) => ({ key, child: undefined, columns: key.columns })),
  ];
  const definition = storedDefinitionOf(schema);
  for (const { key, child, columns } of ends) {
    const dropped = columns.find((name) => !successor(name));
    const served = indexStartingWith(old.table.definition, columns);
    const unserved =
      served && (dropped !== undefined || !indexStartingWith(definition, renameColumns(columns, successor)));
    if (unserved && !copies) throw errors.indexNeeded(served.name);
    if (dropped) throw errors.cannotDropKeyColumn(dropped, key.name, child);
    if (unserved)
      throw errors.cannotRename(
        old,
        old,
        `errno: 150 - the foreign key '${key.name}' needs the index '${served.name}'`,
      );
    const rewritten = columns.find(isRewritten);
    if (rewritten) throw errors.cannotChangeKeyColumn(rewritten, key.name, child);
    const required = renameColumns(columns, successor).find(
      (name) => !schema.columns[positionOf(schema.columns, name)]?.nullable,
    );
    if (!child && required && [key.onDelete, key.onUpdate].includes('SET NULL'))
      throw errors.keyColumnMustBeNullable(required, key.name);
  }
}
