/** The redo record types of MySQL 5.7; InnoDB's names have MLOG_ in front. COMP_ means the compact record format. */
export const Mlog = {
  '1BYTE': 1,
  '2BYTES': 2,
  '4BYTES': 4,
  '8BYTES': 8,
  REC_INSERT: 9,
  REC_CLUST_DELETE_MARK: 10,
  REC_SEC_DELETE_MARK: 11,
  REC_UPDATE_IN_PLACE: 13,
  REC_DELETE: 14,
  LIST_END_DELETE: 15,
  LIST_START_DELETE: 16,
  LIST_END_COPY_CREATED: 17,
  PAGE_REORGANIZE: 18,
  PAGE_CREATE: 19,
  UNDO_INSERT: 20,
  UNDO_ERASE_END: 21,
  UNDO_INIT: 22,
  UNDO_HDR_DISCARD: 23,
  UNDO_HDR_REUSE: 24,
  UNDO_HDR_CREATE: 25,
  REC_MIN_MARK: 26,
  IBUF_BITMAP_INIT: 27,
  INIT_FILE_PAGE: 29,
  WRITE_STRING: 30,
  MULTI_REC_END: 31,
  DUMMY_RECORD: 32,
  FILE_DELETE: 35,
  COMP_REC_MIN_MARK: 36,
  COMP_PAGE_CREATE: 37,
  COMP_REC_INSERT: 38,
  COMP_REC_CLUST_DELETE_MARK: 39,
  COMP_REC_SEC_DELETE_MARK: 40,
  COMP_REC_UPDATE_IN_PLACE: 41,
  COMP_REC_DELETE: 42,
  COMP_LIST_END_DELETE: 43,
  COMP_LIST_START_DELETE: 44,
  COMP_LIST_END_COPY_CREATED: 45,
  COMP_PAGE_REORGANIZE: 46,
  FILE_CREATE2: 47,
  ZIP_WRITE_NODE_PTR: 48,
  ZIP_WRITE_BLOB_PTR: 49,
  ZIP_WRITE_HEADER: 50,
  ZIP_PAGE_COMPRESS: 51,
  ZIP_PAGE_COMPRESS_NO_DATA: 52,
  ZIP_PAGE_REORGANIZE: 53,
  FILE_RENAME2: 54,
  FILE_NAME: 55,
  CHECKPOINT: 56,
  PAGE_CREATE_RTREE: 57,
  COMP_PAGE_CREATE_RTREE: 58,
  INIT_FILE_PAGE2: 59,
  TRUNCATE: 60,
  INDEX_LOAD: 61,
} as const;

/** Set in the type byte of a record that is a whole mini-transaction. */
export const SINGLE_RECORD = 0x80;

/** In the flags of an update or a delete mark: the logged DB_TRX_ID and DB_ROLL_PTR are not to be written. */
export const KEEP_SYSTEM_COLUMNS = 4;

const NAMES = new Map<number, string>(Object.entries(Mlog).map(([name, type]) => [type, `MLOG_${name}`]));

export const redoTypeName = (type: number): string => NAMES.get(type) ?? `unknown type ${type}`;
