import { CorruptionError } from '../../common/errors';
import { ROW_FORMATS } from '../../format/frm/frm-layout';
import { columnFromSdi, Hidden } from '../../format/sdi/sdi-column';
import type { SdiColumn, SdiIndex, SdiTable } from '../../format/sdi/sdi-document';
import type { ForeignKeySchema, IndexKind, IndexPart, ReferentialAction } from '../../schema/table-schema';
import { charsetOf } from '../../values/collation';
import { familyOf, hasMembers, UNSIGNED_BIGINT } from '../../values/column-type';
import { maxByteLength } from '../../values/stored-type';
import { type ColumnHistory, DOC_ID, hiddenColumn, type TableDescription } from './description';

const SYSTEM_COLUMNS = ['DB_ROW_ID', 'DB_TRX_ID', 'DB_ROLL_PTR'];
const INDEX_KINDS: IndexKind[] = ['plain', 'primary', 'unique', 'plain', 'fulltext', 'spatial'];
const ACTIONS: ReferentialAction[] = ['RESTRICT', 'NO ACTION', 'RESTRICT', 'CASCADE', 'SET NULL'];
const DESCENDING = 3;
const ENFORCED = 2;

type Properties = SdiTable['se_private_data'];

const numberIn = (text: string | undefined): number | undefined =>
  /^\d+$/.test(text ?? '') ? Number(text) : undefined;
const isShown = ({ hidden }: SdiColumn): boolean => hidden === Hidden.NO || hidden === Hidden.BY_USER;

function historyOf({ se_private_data: data }: SdiColumn): ColumnHistory {
  const position = numberIn(data.physical_pos);
  return {
    // The upper half is for a column of which the key has a prefix.
    position: position === undefined ? undefined : position % 0x10000,
    added: numberIn(data.version_added),
    dropped: numberIn(data.version_dropped),
    absentValue: data.default === undefined ? null : Buffer.from(data.default, 'hex'),
  };
}

/** What InnoDB noted of the table and of each index, for the partition that lies in a tablespace. */
function placementIn(table: SdiTable, spaceId: number): { table: Properties; indexes: (Properties | undefined)[] } {
  const pieces = table.partitions.flatMap((part) => (part.subpartitions.length > 0 ? part.subpartitions : [part]));
  if (pieces.length === 0)
    return { table: table.se_private_data, indexes: table.indexes.map((it) => it.se_private_data) };
  const piece = pieces.find(({ indexes }) => numberIn(indexes[0]?.se_private_data.space_id) === spaceId);
  return {
    table: (piece ?? table).se_private_data,
    indexes: table.indexes.map((_, at) => piece?.indexes.find((index) => index.index_opx === at)?.se_private_data),
  };
}

export function describeSdiTable(table: SdiTable, spaceId: number): TableDescription {
  const shown = table.columns.filter(isShown);
  const hidden = table.columns.filter((column) => !isShown(column) && !SYSTEM_COLUMNS.includes(column.name));
  const ordered = [...shown, ...hidden];
  const columns = ordered.map((column) =>
    column.name === DOC_ID && !isShown(column) ? hiddenColumn(DOC_ID, UNSIGNED_BIGINT) : columnFromSdi(column),
  );
  const columnAt = (opx: number): number => {
    if (!table.columns[opx]) throw new CorruptionError('the serialized definition (SDI) names a missing column');
    return ordered.indexOf(table.columns[opx]);
  };

  const partsOf = (index: SdiIndex, kind: IndexKind): IndexPart[] => {
    // An index that InnoDB made for itself has only hidden elements, of which the first is its key.
    const declared = index.hidden ? index.elements.slice(0, 1) : index.elements.filter((element) => !element.hidden);
    return declared.flatMap(({ column_opx, length, order }) => {
      const column = columnAt(column_opx);
      if (column < 0) return [];
      const { type } = columns[column];
      const cuttable = familyOf(type) === 'string' && !hasMembers(type) && kind !== 'fulltext' && kind !== 'spatial';
      const isPrefix = cuttable && (length < maxByteLength(type) || !['char', 'varchar'].includes(type.kind));
      const prefixLength = isPrefix ? Math.floor(length / charsetOf(type).maxBytes) : 0;
      return [{ column, prefixLength, ...(order === DESCENDING && { descending: true }) }];
    });
  };
  const placement = placementIn(table, spaceId);
  const indexes = table.indexes.map((index, at) => {
    const parts = partsOf(index, INDEX_KINDS[index.type]);
    const kind = parts.length > 0 ? (INDEX_KINDS[index.type] ?? 'plain') : 'plain';
    const [id, rootPage] = [placement.indexes[at]?.id, placement.indexes[at]?.root].map(numberIn);
    const name = parts.length > 0 ? index.name : 'GEN_CLUST_INDEX';
    const declared = !index.hidden && parts.every(({ column }) => column < shown.length);
    return { name, kind, parts, comment: index.comment, id, rootPage, declared };
  });

  const foreignKeys = table.foreign_keys.map((key): ForeignKeySchema => ({
    name: key.name,
    columns: key.elements.map(({ column_opx }) => columns[columnAt(column_opx)]?.name ?? ''),
    parentDatabase: key.referenced_table_schema_name,
    parentTable: key.referenced_table_name,
    parentColumns: key.elements.map((element) => element.referenced_column_name),
    onDelete: ACTIONS[key.delete_rule] ?? 'RESTRICT',
    onUpdate: ACTIONS[key.update_rule] ?? 'RESTRICT',
  }));
  const checks = table.check_constraints.map(({ name, state, check_clause_utf8: expression }) => ({
    name,
    expression,
    enforced: state === ENFORCED,
  }));
  const options = {
    engine: 'InnoDB',
    collationId: table.collation_id,
    comment: table.comment,
    rowFormat: ROW_FORMATS[numberIn(table.options.row_type) ?? 0],
    keyBlockSize: numberIn(table.options.key_block_size) || undefined,
  };
  const declared = indexes.filter((index) => index.declared);
  return {
    database: table.schema_ref,
    name: table.name,
    source: 'sdi',
    serverVersion: table.mysql_version_id,
    schema: { columns: columns.slice(0, shown.length), indexes: declared, foreignKeys, checks, options },
    columns,
    history: ordered.map(historyOf),
    originalColumnCount: numberIn(placement.table.instant_col),
    indexes: indexes.filter((index, at) => at === 0 || index.kind !== 'fulltext'),
  };
}
