-- @title The change buffer
-- @title [zh] 变更缓冲（change buffer）
-- @summary Buffered inserts, merged on read and in the background
-- @summary [zh] 被缓冲的插入，在读取时或在后台合并

-- Rows arrive in the order of their primary key, but their secondary entries land all over the index, and each leaf
-- that is not in memory would cost a read. We build an index of many leaves, restart to empty the pool, and pause
-- the background merge.
-- [zh] 数据行按主键顺序到来，它们的二级索引项却散落在整个索引中；每个不在内存里的叶子页都意味着一次读盘。我们建一
-- 个有很多叶子页的索引，重启以清空缓冲池，并暂停后台合并。
/* A */ CREATE TABLE digit (d INT PRIMARY KEY);
/* A */ INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
-- > 10 rows affected
/* A */ CREATE VIEW number AS SELECT a.d * 100 + b.d * 10 + c.d + 1 AS n FROM digit a, digit b, digit c;
/* A */ CREATE TABLE visit (id INT PRIMARY KEY, token VARCHAR(640) NOT NULL, KEY (token)) CHARSET = ascii;
/* A */ INSERT INTO visit SELECT n, REPEAT(MD5(n), 20) FROM number ORDER BY n;
-- > 1000 rows affected
-- @restart
-- @pause merge
-- @open buffer-pool section=changeBuffer

-- These inserts need not wait for those reads. An entry whose leaf is on disk, and known to have room, goes to the
-- change buffer, a B+tree in `ibdata1` that is ordered by the page they are meant for. It is logged like any other
-- tree, so it survives a crash.
-- [zh] 这些插入不必为该索引读盘。如果目标叶子页不在内存中且已知还有空间，索引项就进入变更缓冲：位于 `ibdata1` 中、按
-- 目标页排序的一棵 B+ 树。它和其他树一样记录 redo，因此崩溃后也不会丢失。
/* A */ INSERT INTO visit SELECT 1000 + n, REPEAT(MD5(1000 + n), 20) FROM number WHERE n <= 8 ORDER BY n;
-- > 8 rows affected
-- @varies
/* A */ SHOW STATUS LIKE 'Innodb_ibuf%';
-- > | Variable_name                | Value |
-- > | Innodb_ibuf_buffered_inserts | 6     |
-- > | Innodb_ibuf_merged_inserts   | 0     |
-- > | Innodb_ibuf_merges           | 0     |
-- @open buffer-pool section=changeBuffer

-- No query can miss them. Whoever reads a leaf first merges what is waiting for it.
-- [zh] 查询绝不会漏掉它们。无论谁读入某个叶子页，都会先把等待着它的改动合并进去。
/* A */ SELECT id FROM visit WHERE token = REPEAT(MD5(1003), 20);
-- > | id   |
-- > | 1003 |
-- @varies
/* A */ SHOW STATUS LIKE 'Innodb_ibuf%';
-- > | Variable_name                | Value |
-- > | Innodb_ibuf_buffered_inserts | 6     |
-- > | Innodb_ibuf_merged_inserts   | 1     |
-- > | Innodb_ibuf_merges           | 1     |
-- @open buffer-pool section=changeBuffer

-- The background job merges the rest. The saving comes when many entries share one read.
-- [zh] 其余的由后台任务合并。多条索引项共用一次读盘，节省就由此而来。
-- @step merge
-- @varies
/* A */ SHOW STATUS LIKE 'Innodb_ibuf%';
-- > | Variable_name                | Value |
-- > | Innodb_ibuf_buffered_inserts | 6     |
-- > | Innodb_ibuf_merged_inserts   | 6     |
-- > | Innodb_ibuf_merges           | 6     |
-- @open buffer-pool section=changeBuffer

-- An insert into a UNIQUE index cannot be buffered, because the leaf must be read to look for a duplicate. Try it:
-- make the key unique, restart, and insert again.
-- [zh] 对唯一索引的插入无法缓冲，因为必须读入叶子页来检查重复。动手试试：把这个索引改成唯一索引，重启后再插入。
