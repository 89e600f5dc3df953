-- @title Long values overflow
-- @title [zh] 长值的溢出存储
-- @summary The 20-byte pointer, BLOB chains and the 768-byte prefix
-- @summary [zh] 20 字节的指针、BLOB 页链和 768 字节的前缀

-- A page of 16 KiB must hold at least two records, so a record may take about 8,000 bytes. Below that a value stays
-- in its row, even if it is a TEXT.
-- [zh] 16 KiB 的页至少要容纳两条记录，因此一条记录最多约 8000 字节。不超过这个限度时，即使是 TEXT 类型，值也留在行
-- 内。
/* A */ CREATE TABLE note (id INT PRIMARY KEY, body TEXT) CHARSET = ascii;
/* A */ INSERT INTO note VALUES (1, REPEAT('a', 7000));
-- > 1 row affected
-- @open pages table=note key=1

-- A value of 48,000 bytes cannot stay. The DYNAMIC record keeps only a 20-byte pointer: the tablespace, page and
-- offset where the value starts, and its length.
-- [zh] 48000 字节的值就放不下了。DYNAMIC 记录里只保留一个 20 字节的指针：值起始处的表空间、页号、偏移量，以及值的
-- 长度。
/* A */ INSERT INTO note VALUES (2, REPEAT('b', 48000));
-- > 1 row affected
-- @open pages table=note key=2

-- The value lies in a chain of three BLOB pages. Each says how many bytes it holds, and which page is next. No page
-- is shared between two values, and a query that leaves `body` out reads none of them.
-- [zh] 这个值存放在由三个 BLOB 页组成的链中。每一页都记着自己存了多少字节、下一页是哪一页。两个值不会共用一页；查
-- 询只要不涉及 `body`，就不会读取这些页。
-- @open tablespaces table=note page=4

-- COMPACT and REDUNDANT keep the first 768 bytes in the record as well. A few such columns fill a row, which is why
-- old tables meet "Row size too large" sooner.
-- [zh] COMPACT 和 REDUNDANT 还会在记录里保留值的前 768 字节。几个这样的列就能占满一行，所以旧格式的表更容易遇到“Row size too large”
-- 错误。
/* A */ CREATE TABLE old_note (id INT PRIMARY KEY, body TEXT) CHARSET = ascii ROW_FORMAT = COMPACT;
/* A */ INSERT INTO old_note VALUES (2, REPEAT('b', 48000));
-- > 1 row affected
-- @open pages table=old_note key=2

-- Changing one byte writes a whole new chain. The old one must stay for as long as a snapshot may need it, so with
-- purge paused there are six BLOB pages.
-- [zh] 哪怕只改一个字节，也要写出一条全新的链。只要还可能有快照需要旧值，旧链就得保留；所以暂停清理（purge）后，可
-- 以看到六个 BLOB 页。
-- @pause purge
/* A */ UPDATE note SET body = INSERT(body, 1, 1, 'X') WHERE id = 2;
-- > 1 row affected
-- @open tablespaces table=note

-- Purge frees the old chain.
-- [zh] 清理会释放旧链。
-- @step purge
-- @open tablespaces table=note

-- Try it: find the longest value that still stays in its row.
-- [zh] 动手试试：找出仍能留在行内的最长的值。
