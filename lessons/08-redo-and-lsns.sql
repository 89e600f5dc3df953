-- @title LSNs and mini-transactions
-- @title [zh] LSN 与迷你事务
-- @summary What an insert and a commit log; groups of records
-- @summary [zh] 插入和提交各写下什么日志；成组的日志记录
-- @setting innodb_flush_log_at_timeout = 2700

-- Before a page may change on disk, the change is described in the redo log. A position in that log is a log
-- sequence number, or LSN. The bar at the foot of the window shows four of them. We hold back all background
-- writing, so that only you move them.
-- [zh] 页在磁盘上改变之前，这次改动必须先写进 redo 日志。日志中的位置叫作日志序列号（LSN）。窗口底部的横条显示了四
-- 个 LSN。我们停下所有后台写入，这样只有你的操作才会推动它们。
/* A */ CREATE TABLE t (id INT PRIMARY KEY, k INT, KEY (k));
-- @pause flush
-- @pause checkpoint
-- @pause purge
-- @open redo

-- One insert is several mini-transactions: one starts an undo log, one writes the undo record, and one for each
-- index inserts the entry. A record names a tablespace and a page, and says what to do there. The current LSN has
-- moved on, and the flushed LSN has not: all of this is still in memory.
-- [zh] 一次插入由好几个迷你事务组成：一个建立 undo 日志，一个写入 undo 记录，每个索引再各用一个插入索引项。每条 redo 记
-- 录都指明表空间和页号，并说明要在那里做什么。当前 LSN 前进了，已刷盘的 LSN 却没动：这一切都还在内存里。
/* A */ BEGIN;
/* A */ INSERT INTO t VALUES (1, 10);
-- > 1 row affected
-- @open redo

-- COMMIT writes no table page. It marks the undo log as finished, in one more mini-transaction, and waits until the
-- log is on disk. There is no commit record.
-- [zh] COMMIT 不写任何数据页。它再用一个迷你事务把 undo 日志标记为已结束，然后等待日志落盘。日志里并没有“提交记
-- 录”。
/* A */ COMMIT;
-- @open redo

-- The row is safe now, although the page on disk is still empty. The copy in memory carries in `FIL_PAGE_LSN` the
-- end of the last mini-transaction that changed it. Recovery compares that number with the log, to know what a page
-- lacks.
-- [zh] 这一行现在已经安全了，尽管磁盘上的页仍是空的。内存中的副本在 `FIL_PAGE_LSN` 里记着最后一个修改它的迷你事务
-- 的结束位置。恢复时把这个数与日志比较，就知道页还缺哪些改动。
-- @open pages table=t offset=16

-- A mini-transaction is all or nothing. A split changes several pages, and a tree with half a split is broken, so
-- its records form one group that ends with `MLOG_MULTI_REC_END`. Recovery drops a group whose end is missing.
-- [zh] 迷你事务要么全做，要么全不做。一次分裂要修改好几页，而分裂到一半的树是损坏的，所以这些记录构成一组，以 `MLOG_MULTI_REC_END` 结
-- 尾。恢复时会丢弃缺少结尾的组。
/* A */ CREATE TABLE wide (id INT PRIMARY KEY, padding VARBINARY(7000));
/* A */ INSERT INTO wide VALUES (1, REPEAT('x', 7000)), (2, REPEAT('x', 7000)), (3, REPEAT('x', 7000));
-- > 3 rows affected
-- @open redo table=wide

-- Try it: run an UPDATE and roll it back. The rollback writes redo too.
-- [zh] 动手试试：执行一条 UPDATE 再回滚。回滚同样会写 redo。
