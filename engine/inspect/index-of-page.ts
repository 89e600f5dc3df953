// The change buffer is the one tree that no dictionary describes.
import { CHANGE_BUFFER_INDEX_ID } from '../format/change-buffer-record';
import { indexIdOf } from '../format/index-page';
import { RecordFields } from '../format/record';
import { REDUNDANT_SHAPE } from '../format/redo-shape';
import { SYSTEM_SPACE_ID, SystemPage } from '../format/system-pages';
import { numberField, rawField } from './field-info';
import { hexText, type IndexInfo, located } from './index-info';
import { isChangeBufferTree } from './page-kind';
import type { Definitions } from './source';

const BUFFERED_OPERATIONS = ['INSERT', 'DELETE_MARK', 'DELETE'];
/** The metadata ends with so many bytes for each field of the buffered entry. */
const BUFFERED_TYPE_SIZE = 6;

function bufferedOperationText(stored: Buffer): string {
  if (stored.length % BUFFERED_TYPE_SIZE !== 4) return hexText(stored);
  return `#${stored.readUInt16BE(0)} ${BUFFERED_OPERATIONS[stored[2]] ?? '?'}`;
}

const FIELDS = [
  numberField('IBUF_REC_FIELD_SPACE', 4),
  numberField('IBUF_REC_FIELD_MARKER', 1),
  numberField('IBUF_REC_FIELD_PAGE', 4),
  { ...rawField('IBUF_REC_FIELD_METADATA'), text: bufferedOperationText },
];

const CHANGE_BUFFER: IndexInfo = {
  id: CHANGE_BUFFER_INDEX_ID,
  name: 'CLUST_IND',
  table: 'SYS_IBUF_TABLE',
  space: SYSTEM_SPACE_ID,
  rootPage: SystemPage.CHANGE_BUFFER_ROOT,
  clustered: false,
  fields: FIELDS,
  checkable: null,
  keyFieldCount: FIELDS.length,
  locate: (page, origin) =>
    located(
      new RecordFields().parse(page, origin, REDUNDANT_SHAPE),
      (at) => FIELDS[at] ?? rawField(`#${at - FIELDS.length + 1}`),
    ),
};

/** The definition of the index that a page belongs to, if anything gives it. */
export function indexOfPage(definitions: Definitions, spaceId: number, page: Buffer): IndexInfo | null {
  if (isChangeBufferTree(page)) return CHANGE_BUFFER;
  return definitions.index(spaceId, indexIdOf(page));
}
