// The two trees that no dictionary describes: the change buffer, and MySQL 8's serialized table definitions.
import { pageTypeOf, spaceIdOf } from '../format/fil-page';
import { indexIdOf } from '../format/index-page';
import { NewerPageType } from '../format/newer-pages';
import { RecordFields, recordShape } from '../format/record';
import { TRX_ID_SIZE } from '../format/system-columns';
import { SYSTEM_SPACE_ID, SystemPage } from '../format/system-pages';
import { numberField, rawField, rollPointerField } from './field-info';
import { type FieldInfo, hexText, type IndexInfo, type IndexLabel, located } from './index-info';
import { isChangeBufferTree } from './page-kind';
import type { Definitions } from './source';

const BUFFERED_OPERATIONS = ['INSERT', 'DELETE_MARK', 'DELETE'];
/** The metadata ends with so many bytes for each field of the buffered entry. */
const BUFFERED_TYPE_SIZE = 6;

function builtIn(label: IndexLabel, compact: boolean, fields: FieldInfo[], keyFieldCount: number): IndexInfo {
  const shape = recordShape(compact, fields, keyFieldCount);
  const record = new RecordFields();
  const infoAt = (at: number): FieldInfo => fields[at] ?? rawField(`#${at - fields.length + 1}`);
  return {
    ...label,
    fields,
    keyFieldCount,
    locate: (page, origin) => located(record.parse(page, origin, shape), infoAt),
  };
}

function bufferedOperationText(stored: Buffer): string {
  if (stored.length % BUFFERED_TYPE_SIZE !== 4) return hexText(stored);
  return `#${stored.readUInt16BE(0)} ${BUFFERED_OPERATIONS[stored[2]] ?? '?'}`;
}

const CHANGE_BUFFER = builtIn(
  {
    id: 0xffff_ffff_0000_0000,
    name: 'CLUST_IND',
    table: 'SYS_IBUF_TABLE',
    space: SYSTEM_SPACE_ID,
    rootPage: SystemPage.CHANGE_BUFFER_ROOT,
    clustered: false,
  },
  false,
  [
    numberField('IBUF_REC_FIELD_SPACE', 4),
    numberField('IBUF_REC_FIELD_MARKER', 1),
    numberField('IBUF_REC_FIELD_PAGE', 4),
    { ...rawField('IBUF_REC_FIELD_METADATA'), text: bufferedOperationText },
  ],
  4,
);

const SDI_ROOT = 3;

function serializedDefinitions(page: Buffer): IndexInfo {
  const label = { id: indexIdOf(page), name: 'CLUST_IND_SDI', table: 'SDI', space: spaceIdOf(page) };
  const fields = [
    numberField('type', 4),
    numberField('id', 8),
    numberField('DB_TRX_ID', TRX_ID_SIZE),
    rollPointerField(),
    numberField('uncompressed_len', 4),
    numberField('compressed_len', 4),
    { ...rawField('data'), nullable: false },
  ];
  return builtIn({ ...label, rootPage: SDI_ROOT, clustered: false }, true, fields, 2);
}

/** The definition of the index that a page belongs to, if anything gives it. */
export function indexOfPage(definitions: Definitions, spaceId: number, page: Buffer): IndexInfo | null {
  if (isChangeBufferTree(page)) return CHANGE_BUFFER;
  if (pageTypeOf(page) === NewerPageType.SDI) return serializedDefinitions(page);
  return definitions.index(spaceId, indexIdOf(page));
}
