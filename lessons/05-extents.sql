-- @title From fragment pages to extents
-- @title [zh] 从碎片页到区
-- @summary Segments, 32 fragment pages, extents, and why files do not shrink
-- @summary [zh] 段、32 个碎片页、区，以及文件为什么不会变小

-- A table's file starts small: 96 KiB. Three pages keep its books, one is the root of the tree, and two are free.
-- Each index owns two segments, one for its leaves and one for the pages above them.
-- [zh] 表的文件起初很小，只有 96 KiB：三页用于空间管理，一页是树根，另两页空闲。每个索引拥有两个段，一个存放叶子
-- 页，一个存放叶子之上的页。
/* A */ CREATE TABLE digit (d INT PRIMARY KEY);
/* A */ INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
-- > 10 rows affected
/* A */ CREATE VIEW number AS SELECT a.d * 100 + b.d * 10 + c.d + 1 AS n FROM digit a, digit b, digit c;
/* A */ CREATE TABLE t (id INT PRIMARY KEY, padding VARBINARY(7000));
-- @open tablespaces table=t

-- Two of these rows fill a page. A young segment takes single pages from an extent that it shares with others. They
-- are its fragment pages, and its inode lists them one by one. So a small table stays small.
-- [zh] 这样的行两条就占满一页。段在初期从与其他段共用的区里逐页申请空间，这些页叫碎片页，由段的 inode 逐一登记。因
-- 此小表只占很少的空间。
/* A */ INSERT INTO t SELECT n, REPEAT('x', 7000) FROM number WHERE n <= 40 ORDER BY n;
-- > 40 rows affected
-- @open tablespaces table=t segment=2

-- The inode has room for 32 fragment pages. After those, the segment takes whole extents: 64 adjacent pages, 1 MiB,
-- so that a scan reads the disk in order. The extents move through the segment's FREE, NOT_FULL and FULL lists.
-- [zh] inode 最多登记 32 个碎片页。用完之后，段就按整个区来申请：64 个相邻的页，共 1 MiB，这样扫描时可以顺序读盘。
-- 这些区在段的 FREE、NOT_FULL 和 FULL 链表之间流转。
/* A */ INSERT INTO t SELECT n, REPEAT('x', 7000) FROM number WHERE n BETWEEN 41 AND 300 ORDER BY n;
-- > 260 rows affected
-- @open tablespaces table=t segment=2

-- Each extent has a descriptor on page 0, with its owner, its state, and a bit that says of each page whether it is
-- free.
-- [zh] 每个区在 0 号页上都有一个描述符，记录它属于哪个段、处于什么状态，并为每一页保留一个表示是否空闲的位。
-- @open tablespaces table=t extent=2

-- After a delete and its purge the pages are free again, and an empty extent goes back to the tablespace. The file
-- does not shrink; later inserts reuse the room.
-- [zh] 删除并清理之后，页重新变为空闲，完全空出的区归还给表空间。文件不会缩小，之后的插入会重用这些空间。
-- @pause purge
/* A */ DELETE FROM t WHERE id > 20;
-- > 280 rows affected
-- @step purge
-- @open tablespaces table=t

-- Only a rebuild gives the room back: it copies the rows into a new file.
-- [zh] 只有重建表才能归还空间：它把数据行复制到一个新文件中。
/* A */ ALTER TABLE t FORCE;
-- @open tablespaces table=t

-- Try it: add an index, and see two more segments appear.
-- [zh] 动手试试：添加一个索引，看看多出来的两个段。
