// The two dictionaries that lie inside tablespaces: MySQL 8's SDI, and the SYS_* tables of earlier servers.
import { read32, read64 } from '../../format/bytes';
import { isCompact } from '../../format/index-page';
import type { RecordFields } from '../../format/record';
import { isDeleteMarked } from '../../format/record-header';
import { parseSdiTables, SDI_HEADER, SDI_INDEX_ID, SDI_TABLE_TYPE, type SdiTable } from '../../format/sdi/sdi-document';
import { ROLL_POINTER_SIZE, TRX_ID_SIZE } from '../../format/system-columns';
import { SystemPage } from '../../format/system-pages';
import { inflate } from '../../format/zip/inflate';
import { layOutIndex } from '../../dictionary/index-layout';
import { systemTableDefinitions, type SystemTableName } from '../../dictionary/system-tables';
import { wholeField } from '../rows/field-bytes';
import { LeafWalk, type Report } from '../rows/leaves';
import { listedRecords, possibleRecords } from '../rows/page-records';
import type { TablespaceFile } from '../tablespace-file';
import { headerPageExtrasOffset } from '../tablespace-traits';
import { IndexDecoder, storedField, type StoredIndex } from './index-decoder';

/** A thousand columns, each with its longest default, take a small part of this. */
const LONGEST_SDI = 32 * 2 ** 20;

const SDI_FIELDS = Object.entries({
  type: 4,
  id: 8,
  DB_TRX_ID: TRX_ID_SIZE,
  DB_ROLL_PTR: ROLL_POINTER_SIZE,
  uncompressed_len: 4,
  compressed_len: 4,
  data: 0,
}).map(([name, fixedLength]) => storedField(name, { fixedLength, nullable: false, long: fixedLength === 0 }));

function* liveRecords(file: TablespaceFile, index: StoredIndex, report?: Report): Generator<RecordFields> {
  const decoder = new IndexDecoder(index);
  for (const { bytes } of new LeafWalk(file, decoder, report).leaves()) {
    for (const origin of possibleRecords(decoder, bytes, listedRecords(bytes))) {
      if (!isDeleteMarked(bytes, origin, isCompact(bytes))) yield decoder.locate(bytes, origin);
    }
  }
}

export function sdiIndexOf(file: TablespaceFile): StoredIndex {
  const { traits } = file;
  const rootPage = traits.headerDamaged
    ? null
    : read32(file.page(0), headerPageExtrasOffset(traits) + SDI_HEADER.rootPage);
  return {
    id: SDI_INDEX_ID,
    name: 'SDI',
    rootPage,
    clustered: true,
    compact: true,
    keyFieldCount: 2,
    fields: SDI_FIELDS,
  };
}

/** Throws `CorruptionError` for a definition that is there but damaged. */
export function readSdiTables(file: TablespaceFile, report?: Report): SdiTable[] {
  const tables: SdiTable[] = [];
  for (const record of liveRecords(file, sdiIndexOf(file), report)) {
    if (read32(record.page, record.start(0)) !== SDI_TABLE_TYPE) continue;
    const packed = wholeField(file, record, SDI_FIELDS.length - 1)!;
    tables.push(...parseSdiTables(inflate(packed, LONGEST_SDI).bytes.toString()));
  }
  return tables;
}

export interface DictionaryTable {
  id: number;
  /** `database/table`, as its files are named. */
  storedName: string;
  spaceId: number;
  indexes: { id: number; name: string; rootPage: number }[];
}

/** The rows of a SYS_* table, each as a way to its fields by name. */
function* systemRows(system: TablespaceFile, name: SystemTableName): Generator<(field: string) => Buffer> {
  const header = system.page(SystemPage.DICTIONARY_HEADER);
  const table = systemTableDefinitions((field) => read32(header, field))[name];
  const layout = layOutIndex(table, table.indexes[0]);
  const fields = layout.fields.map((field) => storedField(field.definition.name, field));
  // SYS_INDEXES gained its last column in MySQL 5.7.
  const index = { ...table.indexes[0], ...layout, fields, originalFieldCount: fields.length - 1 };
  for (const record of liveRecords(system, index)) {
    yield (field) => record.copy(fields.findIndex((stored) => stored.name === field)) ?? Buffer.alloc(0);
  }
}

/** Of a system tablespace from before MySQL 8. */
export function readDictionaryTables(system: TablespaceFile): DictionaryTable[] {
  const tables = new Map<number, DictionaryTable>();
  for (const row of systemRows(system, 'SYS_TABLES')) {
    const id = read64(row('ID'), 0);
    tables.set(id, { id, storedName: row('NAME').toString(), spaceId: read32(row('SPACE'), 0), indexes: [] });
  }
  for (const row of systemRows(system, 'SYS_INDEXES')) {
    const index = { id: read64(row('ID'), 0), name: row('NAME').toString(), rootPage: read32(row('PAGE_NO'), 0) };
    tables.get(read64(row('TABLE_ID'), 0))?.indexes.push(index);
  }
  return [...tables.values()];
}
