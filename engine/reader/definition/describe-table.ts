// Where a table's definition comes from: the user, the file's own SDI, or a .frm file.
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CorruptionError, SqlError } from '../../common/errors';
import { decodeFrm } from '../../format/frm/decode-frm';
import { FRM_MAGIC } from '../../format/frm/frm-layout';
import { parseSdiTables, type SdiTable } from '../../format/sdi/sdi-document';
import { decodeFileName, type QualifiedName, qualifiedNameOf } from '../../schema/file-names';
import { schemasFromSql } from '../../sql/ddl/schema-from-sql';
import { decodeWholeFile } from '../../values/file-encoding';
import { UnreadableFileError } from '../errors';
import { readSmallFile } from '../file-source';
import { TablespaceFile } from '../tablespace-file';
import { describeSchema, type TableDescription } from './description';
import { describeSdiTable } from './from-sdi';
import { type DictionaryTable, readDictionaryTables, readSdiTables } from './stored-dictionaries';

export interface DefinitionChoice {
  /** CREATE TABLE statements, a .frm file or the output of `ibd2sdi`. It outranks what lies with the file. */
  ddl?: Buffer;
  /** `table` or `database.table`, where the tablespace or `ddl` has several. */
  table?: string;
}

const PARTITION = /#p#.*$/i;

const fullName = ({ database, name }: QualifiedName): string => (database ? `${database}.${name}` : name);
const isShared = ({ traits }: TablespaceFile): boolean => traits.role === 'system' || traits.role === 'general';
/** The file's name without its partition or its ending. */
const stemOf = (path: string): string =>
  basename(path)
    .replace(/\.\w+$/, '')
    .replace(PARTITION, '');

function namedLikeFile(path: string): QualifiedName {
  return { database: decodeFileName(basename(dirname(resolve(path)))), name: decodeFileName(stemOf(path)) };
}

function choose<T extends QualifiedName>(tables: T[], wanted: string | undefined, holder: string): T {
  const matching = tables.filter(
    (table) => wanted === undefined || table.name === wanted || fullName(table) === wanted,
  );
  if (matching.length === 1) return matching[0];
  const names = tables.map(fullName);
  const listing = `${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}`;
  const problem = matching.length > 1 ? 'has several tables' : `has no table${wanted ? ` named ${wanted}` : 's'}`;
  const advice = names.length > 0 ? `. Name one with --table: ${listing}` : '';
  throw new UnreadableFileError('no-table', `${holder} ${problem}${advice}`);
}

function describeFrm(bytes: Buffer, named: QualifiedName): TableDescription {
  const frm = decodeFrm(bytes);
  if (frm.kind === 'view') throw new CorruptionError('it defines a view');
  return describeSchema(frm.schema, { ...named, source: 'frm', serverVersion: frm.serverVersion });
}

function explained<T>(what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SqlError) || error instanceof UnreadableFileError) throw error;
    throw new UnreadableFileError('bad-definition', `${what} cannot be used: ${error.message}`);
  }
}

function describeGiven(ddl: Buffer, wanted: QualifiedName, chosen: boolean, spaceId: number): TableDescription {
  if (ddl.length >= 2 && ddl.readUInt16LE() === FRM_MAGIC) return describeFrm(ddl, wanted);
  const text = decodeWholeFile(ddl);
  const tables = /^\s*[[{]/.test(text)
    ? parseSdiTables(text).map((table) => describeSdiTable(table, spaceId))
    : schemasFromSql(text).map(({ name, schema }) =>
        describeSchema(schema, {
          database: wanted.database,
          name,
          source: 'ddl',
          charsetAssumed: !/utf8mb4/i.test(text),
        }),
      );
  // Of two statements for one name, the later made the table.
  const distinct = [...new Map(tables.map((table) => [fullName(table), table])).values()];
  return choose(distinct, distinct.length <= 1 && !chosen ? undefined : wanted.name, 'The definition');
}

/** Of a partitioned table's files, only the first has the definition. */
function sdiTablesFor(file: TablespaceFile, path: string): SdiTable[] {
  const own = readSdiTables(file);
  if (own.length > 0 || !PARTITION.test(basename(path))) return own;
  const siblings = fs
    .readdirSync(dirname(path))
    .filter((name) => name.endsWith('.ibd') && stemOf(name) === stemOf(path));
  for (const sibling of siblings) {
    try {
      const tables = TablespaceFile.using(join(dirname(path), sibling), readSdiTables);
      if (tables.length > 0) return tables;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
    }
  }
  return [];
}

/** The tables that the system tablespace beside a shared tablespace places in it; none if it cannot say. */
function dictionaryTablesIn(file: TablespaceFile, path: string): (DictionaryTable & QualifiedName)[] {
  try {
    const all =
      file.traits.role === 'system'
        ? readDictionaryTables(file)
        : TablespaceFile.using(join(dirname(path), 'ibdata1'), readDictionaryTables);
    return all
      .filter(({ storedName, spaceId }) => spaceId === file.traits.spaceId && storedName.includes('/'))
      .map((table) => ({ ...table, ...qualifiedNameOf(table.storedName) }));
  } catch (error) {
    if (error instanceof SqlError) return [];
    throw error;
  }
}

/** The names by which `DefinitionChoice.table` can choose, in a system or general tablespace; none in any other. */
export function listTables(file: TablespaceFile, path: string): string[] {
  if (!isShared(file)) return [];
  if (!file.traits.hasSdi) return dictionaryTablesIn(file, path).map(fullName);
  const tables = explained(`The definitions in ${file.name}`, () => readSdiTables(file));
  return tables.map((table) => fullName({ database: table.schema_ref, name: table.name }));
}

function describeFromSdi(file: TablespaceFile, path: string, wanted: string | undefined): TableDescription | undefined {
  const tables = sdiTablesFor(file, path).map((sdi) => ({ database: sdi.schema_ref, name: sdi.name, sdi }));
  if (tables.length === 0) return undefined;
  return describeSdiTable(choose(tables, wanted, file.name).sdi, file.traits.spaceId);
}

function noDefinition(file: TablespaceFile, path: string, frmPath: string): UnreadableFileError {
  let missing = `${basename(frmPath)} is not ${isShared(file) ? 'in the data directory' : 'beside it'}`;
  if (file.traits.hasSdi) {
    missing = PARTITION.test(basename(path))
      ? "only the first partition's file has it, and that is not beside this one"
      : 'the copy that it carries is lost';
  }
  return new UnreadableFileError(
    'no-definition',
    `The rows of ${file.name} need the table's definition, but ${missing}. Give its CREATE TABLE statement (on the command line, with --ddl).`,
  );
}

/** Throws `UnreadableFileError`. */
export function describeTable(file: TablespaceFile, path: string, { ddl, table }: DefinitionChoice): TableDescription {
  if (file.traits.hasSdi && !ddl) {
    const described = explained(`The definition in ${file.name}`, () => describeFromSdi(file, path, table));
    if (described) return described;
  }
  const listed = isShared(file) && !file.traits.hasSdi ? dictionaryTablesIn(file, path) : [];
  const unlisted = ddl && !listed.some((entry) => !table || entry.name === table || fullName(entry) === table);
  const entry = listed.length > 0 && !unlisted ? choose(listed, table, file.name) : undefined;
  const named = entry ?? { ...namedLikeFile(path), ...(table && { name: table.slice(table.indexOf('.') + 1) }) };
  const wanted = { database: named.database, name: named.name.replace(PARTITION, '') };

  const frmPath = join(dirname(path), `${entry ? entry.storedName.replace(PARTITION, '') : stemOf(path)}.frm`);
  if (!ddl && !fs.existsSync(frmPath)) throw noDefinition(file, path, frmPath);
  const described = ddl
    ? explained('The definition', () => describeGiven(ddl, wanted, table !== undefined && !entry, file.traits.spaceId))
    : explained(frmPath, () => describeFrm(readSmallFile(frmPath), wanted));
  const indexes = described.indexes.map((index, at) => {
    const known = at === 0 ? entry?.indexes[0] : entry?.indexes.find(({ name }) => name === index.name);
    return known ? { ...index, id: known.id, rootPage: known.rootPage } : index;
  });
  return { ...described, indexes };
}
