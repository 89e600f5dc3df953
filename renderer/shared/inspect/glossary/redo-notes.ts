import type { Sentences } from './glossary';

export const REDO_NOTES: Sentences = {
  logBlockHeader: [
    'The 12 bytes that each 512-byte block of the log starts with.',
    '每个 512 字节日志块开头的 12 字节。',
  ],
  LOG_BLOCK_HDR_NO: [
    "Follows from the block's LSN, which tells it from a block of the ring's previous lap; FLUSH marks the first of a write.",
    '由块的 LSN 算出，借此区别于环上一圈的旧块；FLUSH 表示一次写入的第一块。',
  ],
  LOG_BLOCK_HDR_DATA_LEN: [
    'How far the block is filled. The first one short of 512 ends the log.',
    '块已写到的位置。第一个不满 512 的块就是日志的结尾。',
  ],
  LOG_BLOCK_FIRST_REC_GROUP: [
    'Where the first mini-transaction that starts in this block starts.',
    '在本块中开始的第一个 mini-transaction 的位置。',
  ],
  LOG_BLOCK_CHECKPOINT_NO: ["The next checkpoint's number when the block was written.", '写此块时下一个检查点的编号。'],
  LOG_BLOCK_CHECKSUM: [
    'CRC-32C of the block; recovery stops at one that fails it.',
    '块的 CRC-32C；恢复在校验失败的块处停止。',
  ],
  LOG_HEADER_FORMAT: ["The version of the log format: 1 is MySQL 5.7's.", '日志格式版本：1 是 MySQL 5.7 的格式。'],
  LOG_HEADER_PAD1: ['Unused in MySQL 5.7.', 'MySQL 5.7 中未使用。'],
  LOG_GROUP_ID: ['Always 0: mirrored log groups were never used.', '总是 0：镜像日志组从未启用。'],
  LOG_HEADER_START_LSN: [
    "The LSN of the file's first block, on the ring's latest lap through it.",
    '环最近一次经过此文件时，其第一个块的 LSN。',
  ],
  LOG_HEADER_CREATOR: ['The program that wrote the file.', '写这个文件的程序。'],
  LOG_CHECKPOINT_NO: [
    'Even numbers go to the first checkpoint block and odd ones to the second, so a torn write spares one.',
    '偶数写第一个检查点块，奇数写第二个，这样写坏一个还有另一个。',
  ],
  LOG_CHECKPOINT_LSN: [
    'Every change before this LSN is in the tablespaces; recovery starts here.',
    '此 LSN 之前的修改都已写入表空间；恢复从这里开始。',
  ],
  LOG_CHECKPOINT_END_LSN: ['The end of the log when the checkpoint was written.', '写检查点时日志的末尾。'],
  LOG_CHECKPOINT_OFFSET: ['Where that LSN lies in the files laid end to end.', '该 LSN 在首尾相接的各文件中的位置。'],
  LOG_CHECKPOINT_LOG_BUF_SIZE: ['The size of the log buffer at the time.', '当时日志缓冲区的大小。'],
  redoOffset: ['The first byte written on the page.', '在页中写入的第一个字节。'],
  redoField: ['What lies at that offset on a page of this kind.', '这类页上该偏移处的字段。'],
  redoShared: [
    "So many leading bytes equal the previous record's, and are not logged.",
    '开头这么多字节与前一条记录相同，不写入日志。',
  ],
  redoAfter: [
    'Recovery links the new record in after this one, and finds room for it as the insert did.',
    '恢复时把新记录链在它之后，并像当初插入那样为其找位置。',
  ],
  MLOG_1BYTE: ['Writes one byte at an offset.', '在某偏移处写 1 字节。'],
  MLOG_2BYTES: ['Writes two bytes at an offset.', '在某偏移处写 2 字节。'],
  MLOG_4BYTES: ['Writes four bytes at an offset.', '在某偏移处写 4 字节。'],
  MLOG_8BYTES: ['Writes eight bytes at an offset.', '在某偏移处写 8 字节。'],
  MLOG_WRITE_STRING: ['Writes a run of bytes at an offset.', '在某偏移处写一串字节。'],
  MLOG_REC_INSERT: [
    'Inserts a record. The directory and header changes that follow from it are not logged, but made again.',
    '插入一条记录。随之而来的目录和页头变化不写日志，而是重新执行。',
  ],
  MLOG_REC_CLUST_DELETE_MARK: [
    "Sets a clustered record's delete mark, with its new DB_TRX_ID and DB_ROLL_PTR.",
    '设置聚簇记录的删除标记，连同新的 DB_TRX_ID 和 DB_ROLL_PTR。',
  ],
  MLOG_REC_SEC_DELETE_MARK: ["Sets or clears a secondary record's delete mark.", '设置或清除二级索引记录的删除标记。'],
  MLOG_REC_UPDATE_IN_PLACE: ['Overwrites fields with values of the same size.', '用等长的值覆盖字段。'],
  MLOG_REC_DELETE: [
    'Takes a record out of the chain and puts it on the garbage list.',
    '把记录移出链表，放入垃圾链表。',
  ],
  MLOG_LIST_END_DELETE: [
    'Deletes a record and all after it, as a split does once they are copied.',
    '删除某记录及其后的全部记录，分裂在复制完成后会这样做。',
  ],
  MLOG_LIST_START_DELETE: ['Deletes all records before one.', '删除某记录之前的全部记录。'],
  MLOG_LIST_END_COPY_CREATED: [
    'Fills a new page with a run of records, as in a split.',
    '把一串记录填入新页，例如分裂时。',
  ],
  MLOG_PAGE_REORGANIZE: ['Rewrites the heap in key order, without its garbage.', '按键序重写记录堆，去掉垃圾。'],
  MLOG_PAGE_CREATE: ['Makes an empty index page.', '建立一个空的索引页。'],
  MLOG_PAGE_CREATE_RTREE: ['Makes an empty page of a spatial index.', '建立一个空的空间索引页。'],
  MLOG_REC_MIN_MARK: ['Marks a node pointer as the first of its level.', '把节点指针标记为所在层的第一个。'],
  MLOG_UNDO_INSERT: [
    'Appends an undo record: undo pages are protected by redo as all others are.',
    '追加一条 undo 记录：undo 页和其他页一样受 redo 保护。',
  ],
  MLOG_UNDO_ERASE_END: [
    'Blanks the end of an undo page on which a record did not fit.',
    '清空放不下记录的 undo 页的尾部。',
  ],
  MLOG_UNDO_INIT: ['Makes an empty undo page.', '建立一个空的 undo 页。'],
  MLOG_UNDO_HDR_DISCARD: ['Drops the latest log header of an undo page.', '丢弃 undo 页上最新的日志头。'],
  MLOG_UNDO_HDR_REUSE: [
    "Starts a transaction's insert log over a cached one.",
    '在缓存的 insert 日志上开始一个事务的日志。',
  ],
  MLOG_UNDO_HDR_CREATE: ["Starts a transaction's undo log.", '开始一个事务的 undo 日志。'],
  MLOG_IBUF_BITMAP_INIT: ['Makes an empty change buffer bitmap.', '建立一个空的变更缓冲位图。'],
  MLOG_INIT_FILE_PAGE: [
    'Takes a page into use; whatever it held before does not matter.',
    '启用一个页，其原有内容不再有意义。',
  ],
  MLOG_INIT_FILE_PAGE2: [
    'Takes a page into use; whatever it held before does not matter.',
    '启用一个页，其原有内容不再有意义。',
  ],
  MLOG_MULTI_REC_END: [
    'Ends a mini-transaction of several records. Recovery applies all of them, or without this none.',
    '结束由多条记录组成的 mini-transaction。恢复时全部应用；缺了它则一条都不应用。',
  ],
  MLOG_DUMMY_RECORD: ['Padding.', '填充。'],
  MLOG_FILE_CREATE2: ["A tablespace's file is made.", '创建表空间文件。'],
  MLOG_FILE_DELETE: [
    "A tablespace's file is removed, so its earlier records need not be applied.",
    '删除表空间文件，因此它之前的记录不必再应用。',
  ],
  MLOG_FILE_RENAME2: ["A tablespace's file is renamed.", '重命名表空间文件。'],
  MLOG_FILE_NAME: [
    'Names the file of a tablespace that has changed since the checkpoint, for recovery to open.',
    '给出检查点之后被修改过的表空间的文件名，供恢复时打开。',
  ],
  MLOG_CHECKPOINT: [
    'Says that all files changed since this checkpoint have been named.',
    '表示自该检查点以来被修改的文件都已给出名字。',
  ],
  MLOG_TRUNCATE: [
    'A tablespace was emptied, so its earlier records are not applied.',
    '表空间已被清空，它之前的记录不再应用。',
  ],
  MLOG_INDEX_LOAD: [
    'An index was built without redo; backup tools must copy it again.',
    '某索引在构建时未写 redo；备份工具需要重新复制它。',
  ],
  MLOG_ZIP_WRITE_NODE_PTR: ['Writes a child page number on a compressed page.', '在压缩页上写子页号。'],
  MLOG_ZIP_WRITE_BLOB_PTR: ['Writes an overflow pointer on a compressed page.', '在压缩页上写溢出指针。'],
  MLOG_ZIP_WRITE_HEADER: ['Writes header bytes of a compressed page.', '写压缩页的头部字节。'],
  MLOG_ZIP_PAGE_COMPRESS: ['Carries a whole compressed page.', '携带整个压缩页。'],
  MLOG_ZIP_PAGE_COMPRESS_NO_DATA: ['Tells recovery to compress the page again itself.', '让恢复过程自己重新压缩该页。'],
  MLOG_ZIP_PAGE_REORGANIZE: ['Reorganises a compressed page.', '重组压缩页。'],
};
