// From keys as written to a table's indexes, named and ordered as MySQL does it.
import { GENERATED_CLUSTERED_INDEX, keyPartBytes } from '../../schema/stored-definition';
import { type ColumnSchema, type IndexPart, type IndexSchema, positionOf, sameName } from '../../schema/table-schema';
import { charsetOf } from '../../values/collation';
import { isBlobKind } from '../../values/column-type';
import { maxByteLength } from '../../values/stored-type';
import type { KeyDefinition, KeyPartDefinition } from '../syntax/ddl-ast';
import { duplicateColumnName } from '../plan/errors';
import * as errors from './definition-errors';
import { checkName, fitComment, MAX_NAME_LENGTH, protest, type Rules } from './rules';

const MAX_KEYS = 64;
const MAX_KEY_PARTS = 16;
const MAX_KEY_BYTES = 3072;
/** In the row formats that keep a long value's first 768 bytes in the row. */
const MAX_ANTELOPE_PART_BYTES = 767;
export const PRIMARY = 'PRIMARY';

const samePart = (a: KeyPartDefinition, b: KeyPartDefinition | undefined): boolean =>
  b !== undefined && sameName(a.column, b.column) && a.prefixLength === b.prefixLength;

/** A foreign key's implicit index is needed only while no other key begins with its columns. */
function withoutNeedlessKeys(keys: readonly KeyDefinition[]): KeyDefinition[] {
  const serves = (key: KeyDefinition, implicit: KeyDefinition): boolean =>
    implicit.implicit === true &&
    key.kind !== 'fulltext' &&
    key.kind !== 'spatial' &&
    implicit.parts.every((part, at) => samePart(part, key.parts[at]));
  const kept: KeyDefinition[] = [];
  for (const key of keys) {
    const rival = kept.findIndex((other) => serves(key, other) || serves(other, key));
    if (rival >= 0 && !serves(key, kept[rival])) continue;
    if (rival >= 0) kept.splice(rival, 1);
    kept.push(key);
  }
  return kept;
}

function buildPart(
  key: KeyDefinition,
  given: KeyPartDefinition,
  columns: readonly ColumnSchema[],
  rules: Rules,
): IndexPart {
  const column = positionOf(columns, given.column);
  if (column < 0) throw errors.unknownKeyColumn(given.column);
  const { type } = columns[column];
  const whole = (type.kind === 'char' || type.kind === 'varchar') && given.prefixLength === type.length;
  const part: IndexPart = { column, prefixLength: whole ? 0 : given.prefixLength };
  if (rules.foreign) return given.descending ? { ...part, descending: true } : part;

  if (type.kind === 'json') throw errors.jsonKey(given.column);
  if (isBlobKind(type.kind)) {
    if (part.prefixLength === 0) throw errors.blobKeyWithoutLength(given.column);
  } else if (part.prefixLength > 0) {
    const isString = type.kind === 'char' || type.kind === 'varchar';
    if (isString ? part.prefixLength > type.length : part.prefixLength !== maxByteLength(type))
      throw errors.wrongPrefix();
    if (!isString) part.prefixLength = 0;
  } else if (maxByteLength(type) === 0) throw errors.emptyKeyColumn(given.column);

  const most = Math.min(
    rules.rowFormat === 'compact' || rules.rowFormat === 'redundant' ? MAX_ANTELOPE_PART_BYTES : MAX_KEY_BYTES,
    maxByteLength(type),
  );
  if (keyPartBytes(columns, part) <= most) return part;
  if (key.kind !== 'plain') throw errors.keyTooLong(most);
  protest(rules, errors.keyTooLong(most));
  return { column, prefixLength: Math.floor(most / charsetOf(type).maxBytes) };
}

function unusedName(column: string, indexes: readonly IndexSchema[]): string {
  const isFree = (name: string): boolean => positionOf(indexes, name) < 0 && !sameName(name, PRIMARY);
  let name = column;
  for (let suffix = 2; !isFree(name); suffix++) name = `${column.slice(0, MAX_NAME_LENGTH - 3)}_${suffix}`;
  return name;
}

function buildIndex(
  key: KeyDefinition,
  earlier: readonly IndexSchema[],
  columns: readonly ColumnSchema[],
  rules: Rules,
): IndexSchema {
  if (key.parts.length > MAX_KEY_PARTS && !rules.foreign) throw errors.tooManyKeyParts(MAX_KEY_PARTS);
  const parts = key.parts.map((part) => buildPart(key, part, columns, rules));
  const repeated = parts.findIndex((part, at) => parts.findIndex(({ column }) => column === part.column) < at);
  if (repeated >= 0) throw duplicateColumnName(key.parts[repeated].column);
  if (key.kind === 'primary' && earlier.some(({ kind }) => kind === 'primary')) throw errors.multiplePrimaryKeys();

  const name = key.kind === 'primary' ? PRIMARY : (key.name ?? unusedName(columns[parts[0].column].name, earlier));
  checkName(name, errors.wrongIndexName);
  if ((key.kind !== 'primary' && sameName(name, PRIMARY)) || sameName(name, GENERATED_CLUSTERED_INDEX))
    throw errors.wrongIndexName(name);
  if (positionOf(earlier, name) >= 0) throw errors.duplicateKeyName(name);
  const bytes = parts.reduce((sum, part) => sum + keyPartBytes(columns, part), 0);
  if (bytes > MAX_KEY_BYTES && !rules.foreign) throw errors.keyTooLong(MAX_KEY_BYTES);
  return { ...key, name, parts, comment: fitComment(key.comment, 'index', name, rules) };
}

/** Unique keys come first, those that could order the rows before those that could not. */
function rankOf({ kind, parts }: IndexSchema, columns: readonly ColumnSchema[]): number {
  if (kind !== 'unique') return kind === 'primary' ? 0 : kind === 'fulltext' ? 6 : 5;
  return (
    1 +
    (parts.some(({ column }) => columns[column].nullable) ? 2 : 0) +
    (parts.some(({ prefixLength }) => prefixLength > 0) ? 1 : 0)
  );
}

export interface Indexing {
  /** With those of the primary key made NOT NULL. */
  columns: ColumnSchema[];
  indexes: IndexSchema[];
  /** The key that each index was made from. */
  sources: Map<IndexSchema, KeyDefinition>;
}

export function buildIndexes(given: readonly ColumnSchema[], keys: readonly KeyDefinition[], rules: Rules): Indexing {
  if (keys.length > MAX_KEYS * 4) throw errors.tooManyKeys(MAX_KEYS);
  const needed = withoutNeedlessKeys(keys);
  if (needed.length > MAX_KEYS && !rules.foreign) throw errors.tooManyKeys(MAX_KEYS);
  const sources = new Map<IndexSchema, KeyDefinition>();
  for (const key of needed) sources.set(buildIndex(key, [...sources.keys()], given, rules), key);
  const indexes = [...sources.keys()];

  const columns = [...given];
  for (const { column } of indexes.find(({ kind }) => kind === 'primary')?.parts ?? []) {
    const { default: fallback } = columns[column];
    columns[column] = {
      ...columns[column],
      nullable: false,
      default: fallback.kind === 'null' ? { kind: 'none' } : fallback,
    };
  }
  const counters = columns.filter((column) => column.autoIncrement);
  const keyed = indexes.some(({ parts }) => columns[parts[0].column].autoIncrement);
  if (!rules.foreign && (counters.length > 1 || (counters.length === 1 && !keyed))) throw errors.wrongAutoKey();
  return { columns, indexes: indexes.sort((a, b) => rankOf(a, columns) - rankOf(b, columns)), sources };
}

/** The indexes made from `added` that repeat one defined before them. */
export function repeatedIndexes({ sources }: Indexing, added: readonly KeyDefinition[]): IndexSchema[] {
  const declared = [...sources].filter(([index]) => !index.implicit);
  const shapes = declared.map(([{ kind, algorithm, parts }]) => JSON.stringify([kind, algorithm, parts]));
  return declared
    .filter(([, key], at) => added.includes(key) && shapes.indexOf(shapes[at]) < at)
    .map(([index]) => index);
}
