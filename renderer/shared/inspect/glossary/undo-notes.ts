import type { Sentences } from './glossary';

export const UNDO_NOTES: Sentences = {
  transactionSystem: [
    'Where start-up finds the rollback segments, and with them the transactions to roll back.',
    '启动时从这里找到各回滚段，进而找到需要回滚的事务。',
  ],
  TRX_SYS_TRX_ID_STORE: [
    'Max Trx ID: stored at each multiple of 256; after a restart ids resume past it.',
    'Max Trx ID：每到 256 的倍数写入一次；重启后事务 id 从更大的值继续。',
  ],
  TRX_SYS_FSEG_HEADER: ['The segment that this page belongs to.', '本页所属的段。'],
  TRX_SYS_RSEGS: [
    'The tablespace and page of each of up to 128 rollback segments.',
    '至多 128 个回滚段各自的表空间和页号。',
  ],
  rollbackSegmentSlot: [
    'The header page of the rollback segment that roll pointers call by this number.',
    '回滚指针用这个编号指代的回滚段的头页。',
  ],
  RSEG_ARRAY_VERSION: ['The version of this page format.', '此页格式的版本。'],
  RSEG_ARRAY_SIZE: ['How many rollback segments the tablespace has.', '该表空间的回滚段数量。'],
  RSEG_ARRAY_FSEG_HEADER: ['The segment that this page belongs to.', '本页所属的段。'],
  RSEG_ARRAY_PAGES: [
    'The header page of each rollback segment in this undo tablespace.',
    '此 undo 表空间中各回滚段的头页。',
  ],
  rollbackSegmentHeader: [
    'The history of committed update logs that wait for purge.',
    '已提交、等待 purge 的 update 日志的历史。',
  ],
  TRX_RSEG_MAX_SIZE: [
    'The most pages that its undo logs may take; in effect no limit.',
    '其 undo 日志最多可占的页数，实际上不受限。',
  ],
  TRX_RSEG_HISTORY_SIZE: [
    'The pages that the history holds and purge will free.',
    '历史链表占用、将由 purge 释放的页数。',
  ],
  TRX_RSEG_HISTORY: [
    'Committed update undo logs, newest first; purge takes them from the other end.',
    '已提交的 update undo 日志，最新的在前；purge 从另一端取。',
  ],
  TRX_RSEG_FSEG_HEADER: ['The segment that this page belongs to.', '本页所属的段。'],
  TRX_RSEG_UNDO_SLOTS: [
    'A slot for each undo log that is active or cached: 1,024 of them at 16 KiB.',
    '每条活跃或缓存的 undo 日志占一个槽；页大小为 16 KiB 时共 1024 个。',
  ],
  undoSlot: ["The first page of an undo log's page list.", '一条 undo 日志的页链表的第一页。'],
  undoPageHeader: ['What every undo page starts with.', '每个 undo 页开头的内容。'],
  TRX_UNDO_PAGE_TYPE: [
    'Insert undo is dropped at commit; update undo is kept for read views until purge.',
    'insert undo 在提交时即丢弃；update undo 为读视图保留到 purge。',
  ],
  TRX_UNDO_PAGE_START: ['Where the records of the latest log on this page start.', '本页最新一条日志的记录起始位置。'],
  TRX_UNDO_PAGE_FREE: ['Where the next record will go.', '下一条记录将写入的位置。'],
  TRX_UNDO_PAGE_NODE: ['The pages before and after this one in the same undo log.', '同一条 undo 日志中的前后页。'],
  undoSegmentHeader: ["Only on the first page of an undo log's page list.", '只出现在 undo 页链表的第一页。'],
  TRX_UNDO_STATE: [
    'ACTIVE logs are rolled back after a crash; a CACHED one waits to be reused, TO_PURGE to be purged.',
    'ACTIVE 的日志在崩溃后回滚；CACHED 等待重用；TO_PURGE 等待 purge。',
  ],
  TRX_UNDO_LAST_LOG: ['The latest log header on this page.', '本页最新的日志头。'],
  TRX_UNDO_FSEG_HEADER: ['The segment from which the log takes its pages.', '该日志从中取页的段。'],
  TRX_UNDO_PAGE_LIST: ['All the pages of the log.', '该日志的全部页。'],
  undoLogHeader: [
    "Starts one transaction's records. A reused update page holds several transactions' logs.",
    '一个事务的记录从这里开始。被重用的 update 页上会有多个事务的日志。',
  ],
  TRX_UNDO_TRX_ID: ['The transaction that wrote the log.', '写这条日志的事务。'],
  TRX_UNDO_TRX_NO: ['Its place in the order of commits, which purge follows.', '它的提交序号，purge 按此顺序进行。'],
  TRX_UNDO_DEL_MARKS: [
    'Whether purge may have records to remove for this log.',
    'purge 是否可能需要为这条日志删除记录。',
  ],
  TRX_UNDO_LOG_START: ['Where its first record starts.', '它第一条记录的位置。'],
  TRX_UNDO_XID_EXISTS: ['Whether an XA identifier follows the header.', '日志头之后是否有 XA 标识。'],
  TRX_UNDO_DICT_TRANS: [
    'Whether the transaction changes the dictionary, so that recovery rolls it back first.',
    '事务是否修改数据字典；若是，恢复时最先回滚。',
  ],
  TRX_UNDO_TABLE_ID: ['The table that a dictionary transaction was making.', '字典事务正在创建的表。'],
  TRX_UNDO_NEXT_LOG: ['The next log header on this page.', '本页的下一个日志头。'],
  TRX_UNDO_PREV_LOG: ['The previous log header on this page.', '本页的上一个日志头。'],
  TRX_UNDO_HISTORY_NODE: ["Its neighbours in the rollback segment's history list.", '它在回滚段历史链表中的前后节点。'],
  undoXid: ['Left free for the identifier of an XA transaction.', '为 XA 事务标识预留。'],
  undoRecord: [
    "How to take one change back: the row's key and the old values, never the whole row.",
    '如何撤销一次修改：行的主键和旧值，而不是整行。',
  ],
  undoNext: ['Where the next record starts.', '下一条记录的起始位置。'],
  undoType: ['Which kind of change it undoes.', '它撤销的是哪种修改。'],
  undoNo: [
    "Counts the transaction's changes from 0; a savepoint is such a number.",
    '事务内的修改序号，从 0 开始；保存点就是这样一个编号。',
  ],
  undoTable: ['The table of the changed row.', '被修改的行所在的表。'],
  undoInfoBits: ['Whether the row was delete-marked before the change.', '修改前该行是否带删除标记。'],
  undoOldTrxId: ['The transaction that wrote the version before this change.', '写下此次修改之前那个版本的事务。'],
  undoOldRollPointer: [
    'The undo record of the change before: the next link of the version chain.',
    '上一次修改的 undo 记录，即版本链的下一环。',
  ],
  undoKey: ['The clustered key, by which rollback and purge find the row.', '聚簇索引键，回滚和 purge 靠它找到该行。'],
  undoOldValues: [
    'The changed columns as they were; then, if an index is affected, every indexed column, for purge.',
    '被修改列的旧值；若涉及索引，其后是所有索引列的值，供 purge 使用。',
  ],
  undoStart: ["The record's own offset, so that rollback can walk backwards.", '记录自身的偏移，使回滚可以倒着遍历。'],
  TRX_UNDO_INSERT_REC: ['Undoes an insert, for which the key is enough.', '撤销插入，只需要主键。'],
  TRX_UNDO_UPD_EXIST_REC: [
    'Undoes an update, with the old values of the changed columns.',
    '撤销更新，带有被修改列的旧值。',
  ],
  TRX_UNDO_UPD_DEL_REC: [
    'Undoes an insert that reused a delete-marked record with the same key.',
    '撤销一次重用了同键删除标记记录的插入。',
  ],
  TRX_UNDO_DEL_MARK_REC: [
    'Undoes a delete mark; once no read view needs the row, purge removes it.',
    '撤销删除标记；不再有读视图需要该行时，purge 将其删除。',
  ],
};
