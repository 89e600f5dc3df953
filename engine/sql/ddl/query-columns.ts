// The columns that CREATE TABLE … SELECT makes of a query's.
import { type ColumnSchema, positionOf } from '../../schema/table-schema';
import { BINARY_COLLATION, type ColumnType, isBlobKind, makeType } from '../../values/column-type';
import type { StatementContext } from '../context';
import type { ResultColumn } from '../result';
import { blobTypeFor } from './column-types';
import { zeroDefault } from './columns';
import { wrongColumnName } from './definition-errors';
import { checkName } from './rules';

const LONGEST_VARCHAR = 512;
/** An integer expression that prints shorter than this is stored as an INT. */
const INT_WIDTH = 10;

function storableType(type: ColumnType): ColumnType {
  const { kind, length, scale, unsigned, collation, members } = type;
  if (kind === 'null') return makeType('char', { length: 0, collation: BINARY_COLLATION });
  if (kind === 'bigint') return makeType(length < INT_WIDTH ? 'int' : kind, { length, unsigned });
  if (kind === 'varchar' && length > LONGEST_VARCHAR) return blobTypeFor(length, collation);
  return isBlobKind(kind)
    ? makeType(kind, { collation })
    : makeType(kind, { length, scale, unsigned, collation, members });
}

/** A stored column keeps its type, default and comment. */
export function columnFromQuery(
  { catalog, temporaryTables }: StatementContext,
  { name, type, nullable, origin }: ResultColumn,
): ColumnSchema {
  checkName(name, wrongColumnName, wrongColumnName);
  const source =
    origin &&
    (temporaryTables.get(origin.database, origin.table)?.schema ??
      catalog.schemaOf({ database: origin.database, name: origin.table }));
  const stored = origin && source?.columns[positionOf(source.columns, origin.column)];
  if (!stored) {
    const kept = storableType(type);
    return {
      name,
      type: kept,
      nullable,
      default: nullable ? { kind: 'null' } : zeroDefault(kept),
      onUpdateNow: false,
      autoIncrement: false,
      comment: '',
    };
  }
  const fallback = stored.autoIncrement ? zeroDefault(stored.type) : stored.default;
  const { onUpdateNow, comment } = stored;
  return {
    name,
    type: { ...stored.type, oldTemporal: false },
    nullable,
    default: fallback,
    onUpdateNow,
    autoIncrement: false,
    comment,
  };
}
