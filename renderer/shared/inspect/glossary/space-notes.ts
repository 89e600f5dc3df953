import type { Sentences } from './glossary';

export const SPACE_NOTES: Sentences = {
  fileHeader: [
    'The 38 bytes that every page starts with: which page it is, of what type, and how new.',
    '每个页开头的 38 字节：它是哪一页、什么类型、有多新。',
  ],
  fileTrailer: [
    'Repeats the checksum and part of the LSN, so that a page written only in part is noticed.',
    '重复校验和与部分 LSN，用来发现只写了一半的页。',
  ],
  unusedBytes: ['Nothing on this page uses these bytes.', '本页没有用到这些字节。'],
  undecoded: [
    'The layout of these bytes is not known here, so they are shown as they are.',
    '这些字节的布局未知，只能原样显示。',
  ],
  freeSpace: [
    'Room that has never been used since the page was made or last reorganised.',
    '自建页或上次重组以来从未用过的空间。',
  ],
  FIL_PAGE_SPACE_OR_CHKSUM: [
    'The checksum, computed when the page is written; in memory it is out of date.',
    '校验和，写盘时才计算，所以内存中的值是旧的。',
  ],
  FIL_PAGE_OFFSET: ["The page's number in its tablespace.", '本页在表空间中的页号。'],
  FIL_PAGE_PREV: ['The page before this one on the same level of its B+tree.', 'B+ 树同一层上的前一页。'],
  FIL_PAGE_NEXT: [
    'The page after this one on the same level of its B+tree, or in a compressed overflow chain.',
    'B+ 树同一层（或压缩溢出链）上的下一页。',
  ],
  FIL_PAGE_LSN: [
    'The end of the last mini-transaction that changed the page; recovery skips redo up to here.',
    '最后修改本页的 mini-transaction 的结束 LSN；恢复时跳过不晚于它的 redo。',
  ],
  FIL_PAGE_TYPE: ['Says how the rest of the page is laid out.', '决定页内其余部分的布局。'],
  FIL_PAGE_FILE_FLUSH_LSN: [
    'On the first page of ibdata1, the LSN of the last clean shutdown; elsewhere unused.',
    '在 ibdata1 第一页上是上次正常关闭时的 LSN，其他页不用。',
  ],
  FIL_PAGE_SPACE_ID: ['The tablespace that the page belongs to.', '本页所属的表空间。'],
  FIL_PAGE_END_LSN_OLD_CHKSUM: [
    'A second checksum; with crc32, the same as the first.',
    '第二个校验和；使用 crc32 时与第一个相同。',
  ],
  FIL_PAGE_END_LSN_LOW32: [
    'The low half of FIL_PAGE_LSN. If the two differ, the page is torn.',
    'FIL_PAGE_LSN 的低 32 位。两者不一致说明页只写了一部分。',
  ],
  FIL_PAGE_FCRC32_CHECKSUM: ["MariaDB's CRC-32C of all the bytes before it.", 'MariaDB 对此前全部字节计算的 CRC-32C。'],
  FLST_LEN: ['How many nodes the list has.', '链表中的节点数。'],
  FLST_FIRST: ["The page and offset of the list's first node.", '链表第一个节点的页号和偏移。'],
  FLST_LAST: ["The page and offset of the list's last node.", '链表最后一个节点的页号和偏移。'],
  FLST_PREV: ['The page and offset of the node before this one.', '前一个节点的页号和偏移。'],
  FLST_NEXT: ['The page and offset of the node after this one.', '后一个节点的页号和偏移。'],
  spaceHeader: [
    'The size of the tablespace, and the lists from which it hands out room.',
    '表空间的大小，以及用来分配空间的各条链表。',
  ],
  FSP_SPACE_ID: ["The tablespace's id, by which redo records name it.", '表空间 id，redo 记录靠它指明表空间。'],
  FSP_NOT_USED: ['Reserved.', '保留未用。'],
  FSP_SIZE: ['The size of the tablespace in pages.', '表空间的大小（页数）。'],
  FSP_FREE_LIMIT: ['Extents from this page on have not been put on any list yet.', '从此页起的区还没有加入任何链表。'],
  FSP_SPACE_FLAGS: [
    'The row format family, the page sizes, and whether the tablespace is shared or temporary.',
    '行格式类别、页大小，以及是否为共享或临时表空间。',
  ],
  FSP_FRAG_N_USED: [
    'How many pages are in use in the extents of the FREE_FRAG list.',
    'FREE_FRAG 链表各区中已使用的页数。',
  ],
  FSP_FREE: ['Extents that nobody uses.', '无人使用的区。'],
  FSP_FREE_FRAG: [
    'Extents that are handed out page by page, and still have free pages.',
    '按单页分配、且还有空闲页的区。',
  ],
  FSP_FULL_FRAG: ['Extents that were handed out page by page, and are full.', '按单页分配、且已用满的区。'],
  FSP_SEG_ID: ['The id that the next segment will get.', '下一个段将得到的 id。'],
  FSP_SEG_INODES_FULL: ['Inode pages with no room for another segment.', '已放不下新段的 INODE 页。'],
  FSP_SEG_INODES_FREE: ['Inode pages with room for another segment.', '还能放下新段的 INODE 页。'],
  extentDescriptor: [
    'Describes one extent: a run of consecutive pages, 64 of them at 16 KiB.',
    '描述一个区：一段连续的页，页大小为 16 KiB 时是 64 页。',
  ],
  XDES_ID: ['The segment that owns the extent, if its state is FSEG.', '状态为 FSEG 时，拥有该区的段。'],
  XDES_FLST_NODE: ['Its neighbours in whichever list of extents it is on.', '它在所在区链表中的前后节点。'],
  XDES_STATE: [
    'Free, shared out page by page (FREE_FRAG, FULL_FRAG), or owned by one segment (FSEG).',
    '空闲、按单页分配（FREE_FRAG、FULL_FRAG），或整个属于一个段（FSEG）。',
  ],
  XDES_BITMAP: [
    'Two bits for each page, of which the first is set while the page is free.',
    '每页两位，第一位为 1 表示该页空闲。',
  ],
  inodePageHeader: [
    "Links this page into one of the tablespace's two lists of inode pages.",
    '把本页链入表空间的两条 INODE 页链表之一。',
  ],
  FSEG_INODE_PAGE_NODE: ['The inode pages before and after this one.', '前后相邻的 INODE 页。'],
  inode: [
    'All that a segment owns: up to 32 single pages, and then whole extents.',
    '一个段拥有的全部空间：先是至多 32 个零散页，之后是完整的区。',
  ],
  FSEG_ID: ["The segment's id; 0 in an unused inode.", '段的 id；未使用的 inode 中为 0。'],
  FSEG_NOT_FULL_N_USED: [
    'How many pages are in use in the extents of the NOT_FULL list.',
    'NOT_FULL 链表各区中已使用的页数。',
  ],
  FSEG_FREE: ['Extents that the segment holds in reserve, with no page in use.', '段预留的区，其中没有页在使用。'],
  FSEG_NOT_FULL: ["The segment's extents that are partly in use.", '段中部分使用的区。'],
  FSEG_FULL: ["The segment's extents in which every page is in use.", '段中所有页都已使用的区。'],
  FSEG_MAGIC_N: ['97937874 in an inode that is in use.', '使用中的 inode 此处为 97937874。'],
  FSEG_FRAG_ARR: [
    'The single pages that a segment takes first, so that a small table stays small.',
    '段最先占用的零散页，使小表不必占用整个区。',
  ],
  fragmentSlot: ["One of the segment's single pages.", '段的一个零散页。'],
  FSEG_HDR_SPACE: ["The tablespace of the segment's inode.", '段的 inode 所在的表空间。'],
  FSEG_HDR_PAGE_NO: ["The page of the segment's inode.", '段的 inode 所在的页。'],
  FSEG_HDR_OFFSET: ['Where on that page the inode starts.', 'inode 在该页中的偏移。'],
  bitmapRun: ["The change buffer's four bits for each page of one extent.", '一个区中每页对应的四个变更缓冲位。'],
  bitmapEntry: [
    "FREE is how much room the page is known to have (0–3); BUFFERED, that changes wait for it; IBUF, that it is the change buffer's own.",
    'FREE 是已知的剩余空间等级（0–3）；BUFFERED 表示有变更等待合并；IBUF 表示该页属于变更缓冲自身。',
  ],
  changeBufferHeader: ['How the change buffer keeps track of its own pages.', '变更缓冲用来管理自身页的信息。'],
  IBUF_TREE_SEG_HEADER: [
    "The segment from which the change buffer's tree takes its pages.",
    '变更缓冲树从中取页的段。',
  ],
  PAGE_BTR_IBUF_FREE_LIST: [
    "Pages kept ready for the change buffer's tree, so that it never waits to allocate one.",
    '为变更缓冲树预备的页，使它无需等待分配。',
  ],
  PAGE_BTR_IBUF_FREE_LIST_NODE: [
    "This page's neighbours in the change buffer's list of spare pages.",
    '本页在变更缓冲备用页链表中的前后节点。',
  ],
  dictionaryHeader: [
    'The counters from which ids are taken, and the roots from which every table is found.',
    '各种 id 的计数器，以及用来找到所有表的根页。',
  ],
  DICT_HDR_ROW_ID: [
    'Max Row ID: stored at each multiple of 256; after a restart hidden row ids resume past it.',
    'Max Row ID：每到 256 的倍数写入一次；重启后隐藏行 id 从更大的值继续。',
  ],
  DICT_HDR_TABLE_ID: ['The last table id given out.', '最近分配的表 id。'],
  DICT_HDR_INDEX_ID: ['The last index id given out.', '最近分配的索引 id。'],
  DICT_HDR_MAX_SPACE_ID: ['The last tablespace id given out.', '最近分配的表空间 id。'],
  DICT_HDR_MIX_ID_LOW: ['Obsolete; always 10.', '已废弃，总是 10。'],
  DICT_HDR_TABLES: ['The root of SYS_TABLES, by name.', 'SYS_TABLES（按表名）的根页。'],
  DICT_HDR_TABLE_IDS: ['The root of the index of SYS_TABLES by id.', 'SYS_TABLES 按 id 的索引的根页。'],
  DICT_HDR_COLUMNS: ['The root of SYS_COLUMNS.', 'SYS_COLUMNS 的根页。'],
  DICT_HDR_INDEXES: [
    'The root of SYS_INDEXES, which names the root of every other index.',
    'SYS_INDEXES 的根页，其中记着其他所有索引的根页。',
  ],
  DICT_HDR_FIELDS: ['The root of SYS_FIELDS, the columns of each index.', 'SYS_FIELDS（各索引包含的列）的根页。'],
  DICT_HDR_FSEG_HEADER: ['The segment that this page belongs to.', '本页所属的段。'],
  doublewriteHeader: [
    'Where the doublewrite buffer is, so that recovery finds it before it reads any redo.',
    '双写缓冲的位置，恢复时在读 redo 之前就要找到它。',
  ],
  TRX_SYS_DOUBLEWRITE_FSEG: ['The segment that holds the doublewrite buffer.', '双写缓冲所在的段。'],
  TRX_SYS_DOUBLEWRITE_MAGIC: ['536853855 once the doublewrite buffer exists.', '双写缓冲建好后为 536853855。'],
  TRX_SYS_DOUBLEWRITE_BLOCK1: ['The first page of its first extent.', '它第一个区的起始页。'],
  TRX_SYS_DOUBLEWRITE_BLOCK2: ['The first page of its second extent.', '它第二个区的起始页。'],
  TRX_SYS_DOUBLEWRITE_REPEAT: [
    'The three fields before it again, in case this page is torn.',
    '前三个字段的副本，以防本页只写了一部分。',
  ],
  TRX_SYS_DOUBLEWRITE_SPACE_ID_STORED: [
    'Says that the copies carry their tablespace ids, as all have since MySQL 4.1.',
    '表示副本中带有表空间 id，MySQL 4.1 起都是如此。',
  ],
};
