// The definitions of the tables in dead files, each read when it is first needed.
import { FURTHER_SYSTEM_TABLES } from '../../catalog/further-system-tables';
import { SqlError } from '../../common/errors';
import { layOutIndex } from '../../dictionary/index-layout';
import { systemTableDefinitions } from '../../dictionary/system-tables';
import type { TableDefinition } from '../../dictionary/table-definition';
import { read32 } from '../../format/bytes';
import { SDI_INDEX_ID } from '../../format/sdi/sdi-document';
import { SYSTEM_SPACE_ID, SystemPage } from '../../format/system-pages';
import { listTables } from '../../reader/definition/describe-table';
import { IndexDecoder } from '../../reader/definition/index-decoder';
import { type DictionaryTable, readDictionaryTables, sdiIndexOf } from '../../reader/definition/stored-dictionaries';
import { openTable, secondaryIndexes } from '../../reader/readable-table';
import type { TablespaceFile } from '../../reader/tablespace-file';
import { type IndexInfo, type IndexLabel, labelOf } from '../index-info';
import type { Definitions } from '../source';
import { dictionaryIndex, readerIndex, tableLabel } from './index-adapters';

export interface OpenedFile {
  file: TablespaceFile;
  path: string;
}

const isShared = ({ traits }: TablespaceFile): boolean => traits.role === 'system' || traits.role === 'general';

export class FileDefinitions implements Definitions {
  private readonly opened = new Map<string, IndexInfo[]>();
  private readonly problems = new Map<number, string>();
  private readonly given = new Map<number, Buffer>();
  private readonly dictionary: DictionaryTable[];
  private readonly systemTables: Map<number, IndexInfo[]>;

  constructor(private readonly files: ReadonlyMap<number, OpenedFile>) {
    const system = files.get(SYSTEM_SPACE_ID)?.file;
    const older = system?.traits.hasSdi ? undefined : system;
    this.dictionary = older ? this.attempt(SYSTEM_SPACE_ID, () => readDictionaryTables(older)) : [];
    this.systemTables = new Map(
      older ? this.attempt(SYSTEM_SPACE_ID, () => systemIndexes(older, this.dictionary)) : [],
    );
  }

  /** CREATE TABLE text or a .frm file, which outranks whatever lies with the tablespace. */
  define(spaceId: number, ddl: Buffer): void {
    this.given.set(spaceId, ddl);
    this.problems.delete(spaceId);
    this.opened.clear();
  }

  indexes(spaceId?: number): IndexLabel[] {
    if (spaceId === undefined) return [...this.files.keys()].flatMap((id) => this.indexes(id));
    const listed = this.dictionary
      .filter((table) => table.spaceId === spaceId && !this.systemTables.has(table.id))
      .flatMap(({ storedName, indexes }) =>
        indexes.map((index, at) => ({ ...index, table: tableLabel(storedName), space: spaceId, clustered: at === 0 })),
      );
    const builtIn = spaceId === SYSTEM_SPACE_ID ? [...this.systemTables.values()].flat() : [];
    return [...builtIn.map(labelOf), ...(listed.length > 0 ? listed : this.allOf(spaceId).map(labelOf))];
  }

  index(spaceId: number, indexId: number): IndexInfo | null {
    const opened = this.files.get(spaceId);
    if (!opened) return null;
    const { file } = opened;
    const sought = ({ id }: { id: number }): boolean => id === indexId;
    if (indexId === SDI_INDEX_ID && file.traits.hasSdi) {
      const read = (): IndexInfo[] => [
        { ...readerIndex(new IndexDecoder(sdiIndexOf(file)), 'SDI', spaceId), clustered: false },
      ];
      return this.remembered(spaceId, 'SDI', read).at(0) ?? null;
    }
    const builtIn = spaceId === SYSTEM_SPACE_ID ? [...this.systemTables.values()].flat().find(sought) : undefined;
    const owner = isShared(file) ? this.dictionary.find(({ indexes }) => indexes.some(sought)) : undefined;
    return (
      builtIn ??
      (owner ? this.tableIn(spaceId, tableLabel(owner.storedName)) : this.allOf(spaceId)).find(sought) ??
      null
    );
  }

  tableById(tableId: number): IndexInfo | null {
    const table = this.dictionary.find(({ id }) => id === tableId);
    if (table?.indexes.length) return this.index(table.spaceId, table.indexes[0].id);
    return this.systemTables.get(tableId)?.[0] ?? null;
  }

  definitionProblem(spaceId: number): string | null {
    return this.problems.get(spaceId) ?? null;
  }

  /** Of a tablespace whose tables no dictionary lists. */
  private allOf(spaceId: number): IndexInfo[] {
    const opened = this.files.get(spaceId);
    const role = opened?.file.traits.role;
    if (role === 'table') return this.tableIn(spaceId, undefined);
    if (!opened || !isShared(opened.file) || this.dictionary.length > 0) return [];
    return this.remembered(spaceId, '*', () =>
      listTables(opened.file, opened.path).flatMap((name) => this.tableIn(spaceId, name)),
    );
  }

  private tableIn(spaceId: number, name: string | undefined): IndexInfo[] {
    const opened = this.files.get(spaceId);
    if (!opened || name?.startsWith('SYS_')) return [];
    return this.remembered(spaceId, `table ${name}`, () => {
      const table = openTable(opened.file, opened.path, { table: name, ddl: this.given.get(spaceId) });
      const label = `${table.description.database}.${table.description.name}`;
      return [table.clustered, ...secondaryIndexes(opened.file, table)].map((decoder) =>
        readerIndex(decoder, label, spaceId),
      );
    });
  }

  private remembered(spaceId: number, what: string, read: () => IndexInfo[]): IndexInfo[] {
    const key = `${spaceId} ${what}`;
    const indexes = this.opened.get(key) ?? this.attempt(spaceId, read);
    this.opened.set(key, indexes);
    return indexes;
  }

  private attempt<T>(spaceId: number, read: () => T[]): T[] {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      this.problems.set(spaceId, error.message);
      return [];
    }
  }
}

/** The indexes of the dictionary's own tables, by table id. It lists all but the first four itself. */
function systemIndexes(system: TablespaceFile, listed: DictionaryTable[]): [number, IndexInfo[]][] {
  const header = system.page(SystemPage.DICTIONARY_HEADER);
  const further = listed.flatMap(({ id, storedName: name, indexes }): TableDefinition[] => {
    const known = Object.hasOwn(FURTHER_SYSTEM_TABLES, name) ? FURTHER_SYSTEM_TABLES[name] : null;
    if (known?.indexes.length !== indexes.length) return [];
    return [
      {
        ...known,
        id,
        name,
        flags: 0,
        flags2: 0,
        indexes: known.indexes.map((index, at) => ({ ...index, ...indexes[at] })),
      },
    ];
  });
  return [...Object.values(systemTableDefinitions((field) => read32(header, field))), ...further].map((table) => [
    table.id,
    table.indexes.map((index) =>
      dictionaryIndex(labelOf({ ...index, table: table.name, space: SYSTEM_SPACE_ID }), layOutIndex(table, index)),
    ),
  ]);
}
