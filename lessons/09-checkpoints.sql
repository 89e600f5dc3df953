-- @title Checkpoints and the ring
-- @title [zh] 检查点与日志环
-- @summary The flush list, the checkpoint, and a full ring
-- @summary [zh] flush 链表、检查点和写满的日志环
-- @setting innodb_log_file_size = 1M

-- The redo log is a ring of fixed size: here, two files of 1 MiB. Its start is the checkpoint, where recovery would
-- begin to read. Only what lies before the checkpoint may be overwritten. We pause page flushing and checkpoints.
-- [zh] redo 日志是一个大小固定的环，这里由两个 1 MiB 的文件组成。它的起点是检查点，也就是恢复开始读取的位置。只有
-- 检查点之前的部分才允许被覆盖。我们先暂停刷脏页和检查点任务。
/* A */ CREATE TABLE digit (d INT PRIMARY KEY);
/* A */ INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
-- > 10 rows affected
/* A */ CREATE VIEW number AS SELECT a.d * 100 + b.d * 10 + c.d + 1 AS n FROM digit a, digit b, digit c;
/* A */ CREATE TABLE t (id INT PRIMARY KEY, padding VARBINARY(2000));
-- @pause flush
-- @pause checkpoint
-- @open redo

-- A hundred rows use up a part of the ring. Their pages are dirty: changed in memory, and not yet in the file.
-- [zh] 一百行数据用掉了环的一部分。它们所在的页是脏页：在内存中已被修改，但还没写入文件。
/* A */ INSERT INTO t SELECT n, REPEAT('x', 2000) FROM number WHERE n <= 100 ORDER BY n;
-- > 100 rows affected
-- @open redo

-- A checkpoint writes no page. It only records the oldest change that has not reached its file, which it finds at
-- the old end of the flush list. So it cannot get past these pages.
-- [zh] 检查点并不写数据页。它只记录最早那个尚未写入文件的改动，这个位置可以在 Flush 链表最旧的一端找到。所以它越不过
-- 这些脏页。
-- @step checkpoint
-- @open buffer-pool section=flushList

-- Flushing writes the oldest dirty pages, and then the checkpoint can follow. It goes to one of two blocks in
-- `ib_logfile0` by turns, so that a crash can spoil only the newer.
-- [zh] 刷脏会写出最旧的脏页，之后检查点才能跟上来。检查点轮流写入 `ib_logfile0` 中的两个块，因此崩溃最多只会损坏较
-- 新的那一个。
-- @step flush
-- @step checkpoint
-- @open redo

-- Now we write more than the ring holds, with both jobs still paused. Live log is never overwritten, so the
-- statement has to stop and flush pages itself. `Innodb_log_waits` counts those stalls here. They are what a log
-- that is too small feels like.
-- [zh] 现在写入超过整个环容量的数据，两个后台任务仍然暂停。有效的日志绝不能被覆盖，于是语句只好停下来自己刷脏页。
-- 在这里，`Innodb_log_waits` 统计的就是这种停顿。日志太小时，你感受到的正是它。
/* A */ INSERT INTO t SELECT n, REPEAT('x', 2000) FROM number WHERE n > 100 ORDER BY n;
-- > 900 rows affected
/* A */ UPDATE t SET padding = REPEAT('y', 2000) WHERE id <= 200;
-- > 200 rows affected
-- @varies
/* A */ SHOW STATUS LIKE 'Innodb_log_waits';
-- > | Variable_name    | Value |
-- > | Innodb_log_waits | 7     |
-- @open redo

-- The LSN never wraps; only its place in the files does. Try it: press Kill and Restart, and see in the report that
-- recovery read from the checkpoint to the end of the log.
-- [zh] LSN 本身从不回绕，回绕的只是它在文件中的位置。动手试试：点击“强制终止”再“重启”，在报告中可以看到恢复正是从
-- 检查点读到了日志末尾。
