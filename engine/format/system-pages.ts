// The pages at fixed places in the system tablespace.
import { defineLayout } from './layout';

export const SYSTEM_SPACE_ID = 0;

export const SystemPage = {
  CHANGE_BUFFER_HEADER: 3,
  CHANGE_BUFFER_ROOT: 4,
  TRX_SYS: 5,
  FIRST_ROLLBACK_SEGMENT: 6,
  DICTIONARY_HEADER: 7,
} as const;

export const CHANGE_BUFFER_HEADER = defineLayout({ segment: [94, 10, 'IBUF_TREE_SEG_HEADER', 'segment'] });

export const TRX_SYS = defineLayout({
  maxTrxId: [38, 8, 'TRX_SYS_TRX_ID_STORE'],
  segment: [46, 10, 'TRX_SYS_FSEG_HEADER', 'segment'],
  /** For each rollback segment, a space id and a page number. */
  rollbackSegments: [56, 1024, 'TRX_SYS_RSEGS', 'bytes'],
});
export const ROLLBACK_SEGMENT_COUNT = 128;
export const ROLLBACK_SEGMENT_SLOT_SIZE = 8;

/** On the TRX_SYS page, starting `DOUBLEWRITE_FROM_END` bytes before its end. */
export const DOUBLEWRITE = defineLayout({
  segment: [0, 10, 'TRX_SYS_DOUBLEWRITE_FSEG', 'segment'],
  magic: [10, 4, 'TRX_SYS_DOUBLEWRITE_MAGIC'],
  firstBlock: [14, 4, 'TRX_SYS_DOUBLEWRITE_BLOCK1', 'page'],
  secondBlock: [18, 4, 'TRX_SYS_DOUBLEWRITE_BLOCK2', 'page'],
  repeat: [22, 12, 'TRX_SYS_DOUBLEWRITE_REPEAT', 'bytes'],
  spaceIdsStored: [34, 4, 'TRX_SYS_DOUBLEWRITE_SPACE_ID_STORED'],
});
export const DOUBLEWRITE_FROM_END = 200;
export const DOUBLEWRITE_MAGIC = 536853855;
export const DOUBLEWRITE_SPACE_IDS_MAGIC = 1783657386;

export const DICTIONARY_HEADER = defineLayout({
  maxRowId: [38, 8, 'DICT_HDR_ROW_ID'],
  maxTableId: [46, 8, 'DICT_HDR_TABLE_ID'],
  maxIndexId: [54, 8, 'DICT_HDR_INDEX_ID'],
  maxSpaceId: [62, 4, 'DICT_HDR_MAX_SPACE_ID'],
  unusedMixId: [66, 4, 'DICT_HDR_MIX_ID_LOW'],
  tablesRoot: [70, 4, 'DICT_HDR_TABLES', 'page'],
  tableIdsRoot: [74, 4, 'DICT_HDR_TABLE_IDS', 'page'],
  columnsRoot: [78, 4, 'DICT_HDR_COLUMNS', 'page'],
  indexesRoot: [82, 4, 'DICT_HDR_INDEXES', 'page'],
  fieldsRoot: [86, 4, 'DICT_HDR_FIELDS', 'page'],
  segment: [94, 10, 'DICT_HDR_FSEG_HEADER', 'segment'],
});

/** The largest row id and transaction id are stored each time they reach a multiple of this. */
export const ID_STORE_INTERVAL = 256;
