// What ALTER TABLE does to the list of columns.
import { type ColumnSchema, positionOf, sameName } from '../../schema/table-schema';
import { codecFor } from '../../values/codec';
import { charsetOf } from '../../values/collation';
import { type ColumnType, isBlobKind, isText } from '../../values/column-type';
import type { AlterAction, ColumnPosition } from '../syntax/ddl-ast';
import { unknownColumn } from '../plan/errors';
import { blobTypeFor, memberTypeFor, varcharTypeFor } from './column-types';
import { buildColumn, constantDefault, defaultOf, takesNoDefault } from './columns';
import { blobDefault, wrongColumnName } from './definition-errors';
import { cannotDropAllColumns, nothingToDrop } from './errors';
import { checkName, type Rules } from './rules';

export interface AlteredColumn {
  column: ColumnSchema;
  /** Its position in the old table; undefined if it is new. */
  source: number | undefined;
}

function place(list: AlteredColumn[], entry: AlteredColumn, position: ColumnPosition | undefined, table: string): void {
  if (position === undefined) list.push(entry);
  else if (position === 'first') list.unshift(entry);
  else {
    const before = list.findIndex(({ column }) => sameName(column.name, position.after));
    if (before < 0) throw unknownColumn(position.after, table);
    list.splice(before + 1, 0, entry);
  }
}

function edit(column: ColumnSchema, action: AlterAction, collation: number, rules: Rules): ColumnSchema {
  if (action.kind === 'change-column') return buildColumn(action.column, collation, rules);
  if (action.kind === 'rename-column') {
    checkName(action.to, wrongColumnName);
    return { ...column, name: action.to };
  }
  if (takesNoDefault(column.type)) throw blobDefault(column.name);
  const given = action.kind === 'set-default' ? action.default : undefined;
  return { ...column, default: given ? defaultOf(column, given, rules) : { kind: 'none' } };
}

/** Every action names a column as the old table has it, except AFTER, which goes by the new names. */
export function alterColumns(
  old: readonly ColumnSchema[],
  actions: readonly AlterAction[],
  table: string,
  collation: number,
  rules: Rules,
): AlteredColumn[] {
  const list: AlteredColumn[] = old.map((column, source) => ({ column, source }));
  const untouched = new Set(list);
  const claim = (name: string): AlteredColumn | undefined => {
    const entry = list.find(({ source }) => source === positionOf(old, name));
    return entry && untouched.delete(entry) ? entry : undefined;
  };
  for (const action of actions) {
    if (action.kind !== 'drop-column') continue;
    const entry = claim(action.name);
    if (!entry) throw nothingToDrop(action.name);
    list.splice(list.indexOf(entry), 1);
  }
  const moves = actions.flatMap((action): { entry: AlteredColumn; position?: ColumnPosition }[] => {
    if (action.kind === 'add-column')
      return [
        {
          entry: { column: buildColumn(action.column, collation, rules), source: undefined },
          position: action.position,
        },
      ];
    if (action.kind !== 'change-column' && action.kind !== 'rename-column' && action.kind !== 'set-default') return [];
    const entry = claim(action.name);
    if (!entry) throw unknownColumn(action.name, table);
    entry.column = edit(entry.column, action, collation, rules);
    return action.kind === 'change-column' && action.position ? [{ entry, position: action.position }] : [];
  });
  for (const { entry, position } of moves) {
    if (list.includes(entry)) list.splice(list.indexOf(entry), 1);
    place(list, entry, position, table);
  }
  if (list.length === 0) throw cannotDropAllColumns();
  return list;
}

function convertType({ name, type }: ColumnSchema, collation: number, rules: Rules): ColumnType {
  const { kind, length, members } = type;
  if (kind === 'varchar') return varcharTypeFor(name, length, collation, rules);
  if (kind === 'enum' || kind === 'set') return memberTypeFor(name, kind, members, collation, rules);
  // A TEXT grows, so as to hold as many characters as before.
  return isBlobKind(kind)
    ? blobTypeFor(Math.floor(length / charsetOf(type).maxBytes), collation)
    : { ...type, collation };
}

/** For CONVERT TO CHARACTER SET. */
export function convertColumn(column: ColumnSchema, collation: number, rules: Rules): ColumnSchema {
  if (!isText(column.type) || column.type.collation === collation) return column;
  const type = convertType(column, collation, rules);
  const kept = column.default;
  if (kept.kind !== 'constant') return { ...column, type };
  const value = codecFor(column.type).decode(kept.stored, 0, kept.stored.length);
  const constant = { type: column.type, nullable: false, evaluate: () => value };
  return {
    ...column,
    type,
    default: takesNoDefault(type)
      ? { kind: column.nullable ? 'null' : 'none' }
      : constantDefault(column.name, type, constant, rules.context),
  };
}
