import type { Sentences } from './glossary';

export const RECORD_NOTES: Sentences = {
  pageHeader: [
    'What an index page knows of its own records, and where it stands in its tree.',
    '索引页对自身记录的统计，以及它在树中的位置。',
  ],
  PAGE_N_DIR_SLOTS: ['How many slots the directory has.', '页目录中的槽数。'],
  PAGE_HEAP_TOP: ['Where the heap ends and free space begins.', '记录堆结束、空闲空间开始的位置。'],
  PAGE_N_HEAP: [
    'The records in the heap, counting infimum, supremum and garbage; the top bit marks the compact format.',
    '堆中的记录数，含 infimum、supremum 和垃圾记录；最高位表示紧凑格式。',
  ],
  PAGE_FREE: [
    'The first record of the garbage list, whose room the next insert takes if it fits.',
    '垃圾链表的第一条记录；下次插入若放得下就重用它的空间。',
  ],
  PAGE_GARBAGE: ['The bytes that a reorganisation would win back.', '重组页面可以收回的字节数。'],
  PAGE_LAST_INSERT: [
    'The record inserted last, which helps to choose where to split.',
    '最近插入的记录，用来决定分裂点。',
  ],
  PAGE_DIRECTION: [
    'Whether the latest inserts went each to the right of the one before, or to the left.',
    '最近的插入是依次向右还是向左。',
  ],
  PAGE_N_DIRECTION: ['How many inserts in a row went that way.', '连续朝该方向插入的次数。'],
  PAGE_N_RECS: ['The user records in the chain, delete-marked ones included.', '链表中的用户记录数，含已标记删除的。'],
  PAGE_MAX_TRX_ID: [
    'On a secondary leaf, the newest transaction that changed it; an older read view must look at the clustered rows.',
    '二级索引叶子页上最近修改它的事务；更早的读视图必须回表判断。',
  ],
  PAGE_LEVEL: ["The page's height in the tree; leaves are 0.", '本页在树中的层级，叶子为 0。'],
  PAGE_INDEX_ID: ['The index that the page belongs to.', '本页所属的索引。'],
  PAGE_BTR_SEG_LEAF: ["On the root only: the segment of the index's leaves.", '仅根页有效：索引叶子页所在的段。'],
  PAGE_BTR_SEG_TOP: [
    'On the root only: the segment of the pages above the leaves, and of the root itself.',
    '仅根页有效：非叶子页（含根页自身）所在的段。',
  ],
  infimum: [
    'A fixed record that sorts before all others; the chain starts here.',
    '比所有记录都小的固定记录，链表从它开始。',
  ],
  supremum: [
    "A fixed record that sorts after all others; a lock on it covers the gap at the page's end.",
    '比所有记录都大的固定记录；锁住它就是锁住页尾的间隙。',
  ],
  fixedText: ["The record's own name, in ASCII.", '这条记录的名字（ASCII）。'],
  heap: [
    'Records in the order in which they found room; their next pointers give the key order.',
    '记录按获得空间的先后排列；键序由 next 指针给出。',
  ],
  record: [
    'Its header lies before its origin and is read backwards; its fields follow the origin.',
    '记录头位于原点之前并倒着读，各字段位于原点之后。',
  ],
  nodePointer: ["The smallest key of a child page, and that page's number.", '某个子页的最小键，以及该子页的页号。'],
  garbageRecord: [
    'Taken out of the chain by purge, a rollback or a split. Its bytes stay until they are reused.',
    '因 purge、回滚或分裂而移出链表；其字节在被重用前一直保留。',
  ],
  lostBytes: [
    "Left over when a smaller record took a larger one's room; only a reorganisation wins it back.",
    '较小的记录重用了较大记录的空间后剩下的部分，只有重组才能收回。',
  ],
  directory: [
    "A pointer to every fourth to eighth record, growing down from the page's end, and searched by bisection.",
    '每 4–8 条记录一个指针，从页尾向前增长，供二分查找。',
  ],
  directorySlot: [
    'The last record of one group, and in brackets how many records the group has.',
    '指向一组记录中的最后一条，括号内是该组的记录数。',
  ],
  recordHeader: [
    'Five bytes in the compact formats, and six in REDUNDANT.',
    '紧凑格式为 5 字节，REDUNDANT 为 6 字节。',
  ],
  REC_INFO_BITS: [
    'DELETED marks a record that waits for purge; MIN_RECORD, the first node pointer of a level.',
    'DELETED 表示记录等待 purge；MIN_RECORD 表示一层中的第一个节点指针。',
  ],
  REC_N_OWNED: [
    "In the last record of a directory group, the group's size; otherwise 0.",
    '在目录分组的最后一条记录中是该组的记录数，其余为 0。',
  ],
  REC_HEAP_NO: ["The record's number in the heap, by which locks name it.", '记录在堆中的编号，锁用它来指明记录。'],
  REC_STATUS: [
    'A leaf record, a node pointer, the infimum or the supremum.',
    '叶子记录、节点指针、infimum 或 supremum。',
  ],
  REC_N_FIELDS: ['How many fields the record has.', '记录的字段数。'],
  REC_OLD_SHORT: [
    "1 if each field's end takes one byte, and 0 if two.",
    '字段结束偏移各占 1 字节时为 1，占 2 字节时为 0。',
  ],
  REC_NEXT: [
    'The next record in key order: a distance in the compact formats, an offset in REDUNDANT.',
    '按键序的下一条记录：紧凑格式存相对距离，REDUNDANT 存页内偏移。',
  ],
  lengthList: [
    'The lengths of the variable fields that are not NULL, last field first.',
    '非 NULL 变长字段的长度，按字段逆序排列。',
  ],
  fieldLength: [
    'One byte, or two for a long value; + means that the rest lies on overflow pages.',
    '1 字节，长值为 2 字节；+ 表示其余部分在溢出页。',
  ],
  nullBitmap: [
    'A bit for each field that may be NULL, first field lowest. A NULL takes no other room.',
    '每个可为 NULL 的字段一位，第一个字段在最低位。NULL 不再占其他空间。',
  ],
  nullBit: ['Set if the field is NULL.', '字段为 NULL 时置 1。'],
  rowVersion: [
    'After an instant ALTER TABLE, says which columns this record has.',
    '即时 ALTER TABLE 之后，用来说明这条记录有哪些列。',
  ],
  offsetList: [
    'Where each field ends, last field first; a REDUNDANT record can be split without its definition.',
    '各字段的结束位置，按逆序排列；因此 REDUNDANT 记录无需表定义就能拆分。',
  ],
  fieldEnd: [
    'Counted from the origin. Its top bits mark NULL, and (+) a value that goes on in overflow pages.',
    '从原点算起。最高几位表示 NULL，以及（+）值延续到溢出页。',
  ],
  column: [
    "A column's value in its stored form. Integers are big-endian with the sign bit flipped, so that bytes sort as numbers do.",
    '列值的存储形式。整数为大端且符号位取反，使字节顺序与数值顺序一致。',
  ],
  DB_ROW_ID: [
    'The hidden key of a table that has no primary key and no unique key of NOT NULL columns.',
    '没有主键、也没有非空唯一键的表所用的隐藏键。',
  ],
  DB_TRX_ID: [
    'The transaction that last changed the row; read views decide by it whether they see this version.',
    '最近修改此行的事务；读视图据此判断能否看到这个版本。',
  ],
  DB_ROLL_PTR: [
    'The undo record of that change, as rollback segment:page:offset; after an insert there is no older version.',
    '该次修改的 undo 记录（回滚段:页:偏移）；插入之前没有更早的版本。',
  ],
  childPage: ['The page one level down that holds the keys from this one on.', '下一层中存放从此键开始的记录的页。'],
  localPrefix: [
    'REDUNDANT and COMPACT keep the first 768 bytes of an overflowing value in the row.',
    'REDUNDANT 和 COMPACT 把溢出值的前 768 字节留在行内。',
  ],
  overflowPointer: ['Twenty bytes that stand for the rest of a long value.', '用 20 字节代表长值的其余部分。'],
  BTR_EXTERN_SPACE_ID: ['The tablespace of the overflow pages.', '溢出页所在的表空间。'],
  BTR_EXTERN_PAGE_NO: ['The first overflow page.', '第一个溢出页。'],
  BTR_EXTERN_OFFSET: [
    "Where on that page the chain starts; in MySQL 8, the value's version.",
    '溢出链在该页中的起始位置；在 MySQL 8 中是值的版本。',
  ],
  BTR_EXTERN_FLAGS: [
    'Whether this record owns the pages, and whether it took them over from an earlier one.',
    '本记录是否拥有这些页，以及是否从更早的记录继承而来。',
  ],
  BTR_EXTERN_LEN: ['How many bytes of the value lie outside the record.', '值在记录之外的字节数。'],
  overflowHeader: [
    'Says how much of the value is here, and where it goes on.',
    '说明本页有多少内容，以及后续内容在哪里。',
  ],
  BTR_BLOB_HDR_PART_LEN: ['How many bytes of the value this page holds.', '本页存放的字节数。'],
  BTR_BLOB_HDR_NEXT_PAGE_NO: ['The next page of the chain.', '溢出链的下一页。'],
  overflowData: ["A run of the value's bytes.", '值的一段字节。'],
  lobIndex: [
    "MySQL 8 lists a long value's pieces, so that one piece can be replaced alone.",
    'MySQL 8 为长值的各分片建立列表，以便只替换其中一片。',
  ],
  OFFSET_VERSION: ['The version of this page format.', '此页格式的版本。'],
  OFFSET_FLAGS: ['Whether the value may be updated in part.', '该值是否允许部分更新。'],
  OFFSET_LOB_VERSION: ['Grows with each partial update of the value.', '每次部分更新后递增。'],
  OFFSET_LAST_TRX_ID: ['The transaction that last changed the value.', '最近修改该值的事务。'],
  OFFSET_LAST_UNDO_NO: ['The undo number of that change.', '该次修改的 undo 编号。'],
  OFFSET_DATA_LEN: ['How many bytes of the value this page holds.', '本页存放的字节数。'],
  OFFSET_TRX_ID: ['The transaction that wrote this page.', '写入本页的事务。'],
  OFFSET_INDEX_LIST: ["The value's pieces, in order.", '值的各分片，按顺序排列。'],
  OFFSET_INDEX_FREE_NODES: ['Entries that name no piece yet.', '尚未指向分片的索引项。'],
  OFFSET_FREE_LIST: ['Entries that name no piece yet.', '尚未指向分片的索引项。'],
  OFFSET_INDEX_PAGE_NO: ['The first further page of entries.', '存放更多索引项的第一页。'],
  OFFSET_FRAG_NODES_PAGE_NO: ['The first further page of fragment entries.', '存放更多碎片项的第一页。'],
  OFFSET_FREE_FRAG_LIST: ['Fragment entries that are not in use.', '未使用的碎片项。'],
  OFFSET_FRAG_LIST: ['The pages that hold the short ends of compressed pieces.', '存放压缩分片短尾部的页。'],
  zlibStream: [
    "Compressed bytes: an index page's records, or a long value.",
    '压缩后的字节：索引页的记录，或一个长值。',
  ],
  modificationLog: [
    'Records changed since the page was last compressed, which spares compressing it for each change.',
    '上次压缩之后修改过的记录，免去每次修改都重新压缩。',
  ],
  uncompressedColumns: [
    'DB_TRX_ID, DB_ROLL_PTR, child pages and overflow pointers, which change without recompression.',
    'DB_TRX_ID、DB_ROLL_PTR、子页号和溢出指针；修改它们无需重新压缩。',
  ],
  denseDirectory: [
    'A slot for every record, in key order; record headers are rebuilt from it.',
    '每条记录一个槽，按键序排列；记录头由它重建。',
  ],
  denseSlot: [
    "A record's offset in the uncompressed page, with its delete mark and whether it owns a group.",
    '记录在解压后页中的偏移，带有删除标记和是否拥有分组。',
  ],
  IBUF_REC_FIELD_SPACE: [
    'The tablespace of the page that the buffered change is for.',
    '被缓冲的变更所针对的页所在的表空间。',
  ],
  IBUF_REC_FIELD_MARKER: [
    'Always 0; tells this record format from one that MySQL 4.0 used.',
    '总是 0，用来区别于 MySQL 4.0 的旧格式。',
  ],
  IBUF_REC_FIELD_PAGE: ['The secondary leaf into which the change will be merged.', '变更将要合并到的二级索引叶子页。'],
  IBUF_REC_FIELD_METADATA: [
    "The change's place in its page's queue, the operation, and the types of the fields that follow.",
    '变更在该页队列中的序号、操作类型，以及其后各字段的类型。',
  ],
};
