// From a table's options to its engine, row format and tablespace.
import { formatFlags, type Placement, rowFormatOf, zipSizeOf } from '../../catalog/placement';
import { TableFlag2 } from '../../catalog/stored-objects';
import { notSupported } from '../../common/errors';
import { layOutIndex } from '../../dictionary/index-layout';
import { TableFlag } from '../../dictionary/table-definition';
import { PAGE_SIZE } from '../../format/fil-page';
import { emptyPageRoom } from '../../format/index-page';
import { SpaceFlag } from '../../format/space-pages';
import type { StoredDefinition } from '../../schema/stored-definition';
import type { RowFormat, TableOptions } from '../../schema/table-schema';
import { MType } from '../../values/stored-type';
import { unknownEngine } from '../session/errors';
import type { SessionContext } from '../session/session-context';
import type { OptionsDefinition } from '../syntax/ddl-ast';
import { recordTooLarge } from './definition-errors';
import { engineLacksOption, engineSubstituted, illegalOption, unknownTablespace } from './errors';

export const BLOCK_SIZES = [1, 2, 4, 8, 16].map((kibibytes) => kibibytes * 1024);
const DEFAULT_BLOCK_SIZE = PAGE_SIZE / 2;
const OTHER_ENGINES =
  /^(MyISAM|MEMORY|HEAP|CSV|ARCHIVE|BLACKHOLE|MERGE|MRG_MYISAM|FEDERATED|NDB|NDBCLUSTER|Aria|PERFORMANCE_SCHEMA)$/i;
/** What a value that overflows must leave in its record, at the least. */
const OVERFLOWED_BYTES = 40;
const ANTELOPE_PREFIX = 768;

const isInnodb = (engine: string): boolean => /^(InnoDB|Innobase)$/i.test(engine);

/** Without NO_ENGINE_SUBSTITUTION, as in a dump, InnoDB stands in for any other engine, with a warning. */
export function checkEngine(context: SessionContext, engine: string, table: string): void {
  if (isInnodb(engine)) return;
  if (context.sqlMode.has('NO_ENGINE_SUBSTITUTION'))
    throw OTHER_ENGINES.test(engine) ? notSupported(`the ${engine} storage engine`) : unknownEngine(engine);
  context.warn(engineSubstituted(table));
}

function tablespaceOf(
  context: SessionContext,
  { tablespace }: TableOptions,
  temporary: boolean,
): { id: number; flags: number } | undefined {
  const { spaces, settings } = context.storage.pages;
  if (temporary !== (tablespace === 'innodb_temporary') && tablespace !== undefined) {
    throw illegalOption(
      `InnoDB: Tablespace \`${tablespace}\` ${temporary ? 'cannot' : 'can only'} contain TEMPORARY tables.`,
    );
  }
  if (temporary) return spaces.temporary;
  if (tablespace === 'innodb_system' || (tablespace === undefined && !settings.filePerTable)) return spaces.system;
  if (tablespace === undefined || tablespace === 'innodb_file_per_table') return undefined;
  const general = [...context.catalog.dictionary.spaces.values()].find(
    ({ name, flags }) => name === tablespace && flags & SpaceFlag.SHARED,
  );
  if (!general || !spaces.get(general.id)) throw unknownTablespace(tablespace);
  return general;
}

function optionConflict(
  { rowFormat, keyBlockSize, tablespace }: TableOptions,
  given: OptionsDefinition,
  ownFile: boolean,
): string | undefined {
  if (given.foreignRowFormat && isInnodb(given.values.engine ?? 'InnoDB')) return 'invalid ROW_FORMAT specifier';
  if (keyBlockSize && !BLOCK_SIZES.includes(keyBlockSize * 1024))
    return `invalid KEY_BLOCK_SIZE = ${keyBlockSize}. Valid values are [1, 2, 4, 8, 16]`;
  if (keyBlockSize && rowFormat && rowFormat !== 'compressed')
    return `cannot specify ROW_FORMAT = ${rowFormat.toUpperCase()} with KEY_BLOCK_SIZE`;
  const compressed = keyBlockSize !== undefined || rowFormat === 'compressed';
  return compressed && !ownFile && tablespace === undefined
    ? 'ROW_FORMAT=COMPRESSED requires innodb_file_per_table'
    : undefined;
}

export interface StorageChoice {
  placement: Placement;
  rowFormat: RowFormat;
}

/** `refuse` words the error for options that conflict, which CREATE and ALTER do differently. */
export function chooseStorage(
  context: SessionContext,
  table: string,
  options: TableOptions,
  given: OptionsDefinition,
  temporary: boolean,
  refuse = engineLacksOption(table),
): StorageChoice {
  const space = tablespaceOf(context, options, temporary);
  let rowFormat =
    options.rowFormat ?? (options.keyBlockSize ? 'compressed' : context.storage.pages.settings.defaultRowFormat);
  if (temporary && rowFormat === 'compressed') throw notSupported('COMPRESSED temporary tables');
  const conflict = optionConflict(options, given, !space);
  if (conflict) {
    context.warn(illegalOption(`InnoDB: ${conflict}.`));
    if (context.variables.innodbStrictMode) throw refuse;
    if (rowFormat === 'compressed') rowFormat = 'dynamic';
  }
  const flags = formatFlags(rowFormat, options.keyBlockSize ? options.keyBlockSize * 1024 : DEFAULT_BLOCK_SIZE);
  if (space && zipSizeOf(space.flags) !== zipSizeOf(flags)) {
    const sizes = `uses block size ${zipSizeOf(space.flags) || PAGE_SIZE} and cannot contain a ${rowFormat.toUpperCase()} table with physical page size ${zipSizeOf(flags) || PAGE_SIZE}`;
    throw illegalOption(`InnoDB: Tablespace \`${options.tablespace}\` ${sizes}`);
  }
  const placement = {
    flags: flags | (space && options.tablespace ? TableFlag.SHARED_SPACE : 0),
    flags2:
      TableFlag2.HEX_AUXILIARY_NAMES | (space ? 0 : TableFlag2.FILE_PER_TABLE) | (temporary ? TableFlag2.TEMPORARY : 0),
    spaceId: space?.id,
  };
  return { placement, rowFormat };
}

/** What a compressed page has for records if zlib saves nothing: all but its headers and the description of its fields. */
const compressedRoom = (blockSize: number, fieldCount: number): number => blockSize - 120 - 2 * (fieldCount + 1) - 1;

/** Refuses a table whose widest record could not share a page with another even after its long values overflow. */
export function checkRecordSizes(context: SessionContext, definition: StoredDefinition, flags: number): void {
  const zipSize = zipSizeOf(flags) % PAGE_SIZE;
  for (const index of definition.indexes) {
    const { fields, compact, nullBitmapSize, keyFieldCount } = layOutIndex({ ...definition, flags }, index);
    const room = zipSize ? compressedRoom(zipSize, fields.length) : emptyPageRoom(PAGE_SIZE, compact) >> 1;
    const sizes = fields.map(({ fixedLength, prefixLength, definition: column }) => {
      if (fixedLength > 0) return fixedLength;
      const most = column.mtype === MType.Blob ? Infinity : column.length;
      if (index.clustered && !prefixLength && most > OVERFLOWED_BYTES) return OVERFLOWED_BYTES + Number(compact);
      return Math.min(most, prefixLength || Infinity) + (compact ? (most < 256 ? 1 : 2) : 0);
    });
    const header = compact ? (zipSize ? 2 : 5) + nullBitmapSize : 6 + 2 * fields.length;
    const sizeOf = (count: number): number => sizes.slice(0, count).reduce((sum, size) => sum + size, header);
    if (sizeOf(fields.length) < room && sizeOf(keyFieldCount) + 4 < (zipSize ? room >> 1 : room)) continue;
    const error = recordTooLarge(
      emptyPageRoom(PAGE_SIZE, compact) >> 1,
      ['compact', 'redundant'].includes(rowFormatOf(flags)) ? ANTELOPE_PREFIX : 0,
    );
    if (context.variables.innodbStrictMode) throw error;
    return context.warn(error);
  }
}
