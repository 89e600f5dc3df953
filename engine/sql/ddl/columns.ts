// From a column as written to its schema: nullability, default and attributes.
import { SqlError } from '../../common/errors';
import type { ColumnDefault, ColumnSchema } from '../../schema/table-schema';
import { zeroValue } from '../../values/assign';
import { codecFor } from '../../values/codec';
import { type ColumnType, familyOf, hasMembers, isBlobKind, isIntegerKind } from '../../values/column-type';
import type { ValueContext } from '../../values/context';

import { compileAssignment } from '../expression/assignment';
import { compile } from '../expression/compile';
import type { Compiled } from '../expression/compiled';
import type { ColumnDefinition, DefaultDefinition } from '../syntax/ddl-ast';
import { columnTypeOf } from './column-types';

import * as errors from './definition-errors';
import { checkName, fitComment, isStrict, protest, type Rules } from './rules';

export const takesNoDefault = ({ kind }: ColumnType): boolean =>
  isBlobKind(kind) || kind === 'json' || kind === 'geometry';
const takesNow = (type: ColumnType, precision: number): boolean =>
  (type.kind === 'datetime' || type.kind === 'timestamp') && type.scale === precision;

/** Fits a value to a column as its default: error 1067 if anything but digits of a fraction would be lost. */
export function constantDefault(
  name: string,
  type: ColumnType,
  constant: Compiled,
  context: ValueContext,
): ColumnDefault {
  const { timeZone, statementTime } = context;
  // Outside strict mode a zero date passes, whatever else the mode says.
  const sqlMode = isStrict(context)
    ? context.sqlMode
    : new Set([...context.sqlMode].filter((mode) => !mode.startsWith('NO_ZERO')));
  const exacting: ValueContext = {
    timeZone,
    statementTime,
    sqlMode,
    strictWrite: true,
    rowNumber: 1,
    warn: (condition, level) => context.warn(condition, level),
  };
  try {
    // Unlike a value, a default cannot name a member by its position alone.
    const spelled = hasMembers(type) ? String(constant.evaluate([])) : '';
    if (/^\d+$/.test(spelled) && !type.members.includes(spelled)) throw errors.invalidDefault(name);
    const fitted = compileAssignment(constant, type, name, exacting)([]);
    return fitted === null
      ? { kind: 'null' }
      : { kind: 'constant', stored: codecFor(type, { redundant: true, session: context }).encode(fitted) };
  } catch (error) {
    throw error instanceof SqlError ? errors.invalidDefault(name) : error;
  }
}

export function zeroDefault(type: ColumnType): ColumnDefault {
  return takesNoDefault(type)
    ? { kind: 'none' }
    : { kind: 'constant', stored: codecFor(type, { redundant: true }).encode(zeroValue(type)) };
}

type Defaulted = Pick<ColumnSchema, 'name' | 'type' | 'nullable' | 'autoIncrement'>;

export function defaultOf(
  { name, type, nullable, autoIncrement }: Defaulted,
  given: DefaultDefinition | undefined,
  rules: Rules,
): ColumnDefault {
  const implied: ColumnDefault = { kind: nullable ? 'null' : 'none' };
  if (!given || given.kind === 'computed' || (given.kind === 'null' && (nullable || autoIncrement))) return implied;
  if (given.kind === 'now' && takesNow(type, given.precision)) return { kind: 'now' };
  try {
    if (given.kind !== 'constant' || autoIncrement) throw errors.invalidDefault(name);
    const constant = compile(given.value, { context: rules.context, resolve: () => undefined });
    if (!takesNoDefault(type)) return constantDefault(name, type, constant, rules.context);
    if (constant.evaluate([]) !== '') throw errors.blobDefault(name);
    protest(rules, errors.blobDefault(name));
  } catch (error) {
    if (!rules.foreign) throw error;
  }
  return implied;
}

export function buildColumn(given: ColumnDefinition, tableCollation: number, rules: Rules): ColumnSchema {
  const { name, autoIncrement = false, onUpdatePrecision, generated, invisible } = given;
  checkName(name, errors.wrongColumnName);
  const type = columnTypeOf(name, given.type, tableCollation, rules);
  const nullable = given.nullable ?? (type.kind !== 'timestamp' || rules.explicitTimestamps);
  const fallback = defaultOf({ name, type, nullable, autoIncrement }, given.default, rules);
  if (onUpdatePrecision !== undefined && !takesNow(type, onUpdatePrecision) && !rules.foreign)
    throw errors.invalidOnUpdate(name);
  if (autoIncrement && !isIntegerKind(type.kind) && familyOf(type) !== 'real') throw errors.wrongColumnSpecifier(name);
  const comment = fitComment(given.comment ?? '', 'field', name, rules);
  const column = {
    name,
    type,
    nullable,
    default: fallback,
    onUpdateNow: onUpdatePrecision !== undefined,
    autoIncrement,
    comment,
  };
  const storedAs = rules.foreign ? given.type.storedAs : undefined;
  return { ...column, ...(storedAs && { storedAs }), ...(generated && { generated }), ...(invisible && { invisible }) };
}

/** Without `explicit_defaults_for_timestamp`, the first TIMESTAMP tracks changes and the others start at zero. */
export function withImpliedTimestamps(
  columns: readonly ColumnSchema[],
  { context, explicitTimestamps }: Rules,
): ColumnSchema[] {
  const first = columns.find(({ type }) => type.kind === 'timestamp');
  return columns.map((column) => {
    if (explicitTimestamps || column.type.kind !== 'timestamp' || column.nullable || column.default.kind !== 'none')
      return column;
    if (column === first && !column.onUpdateNow) return { ...column, default: { kind: 'now' }, onUpdateNow: true };
    if (context.sqlMode.has('NO_ZERO_DATE')) throw errors.invalidDefault(column.name);
    return { ...column, default: zeroDefault(column.type) };
  });
}
