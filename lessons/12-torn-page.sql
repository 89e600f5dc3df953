-- @title A torn page
-- @title [zh] 残缺的页
-- @summary A bad checksum, and its cure from the doublewrite area
-- @summary [zh] 错误的校验和，以及如何用双写区修复

-- A page is 16 KiB, and a disk promises only to write each 512-byte sector whole. If the power fails in the middle
-- of a write, the page is part new and part old. Redo cannot mend that: a record such as "insert after this one"
-- needs a sound page to start from.
-- [zh] 一页有 16 KiB，而磁盘只保证每个 512 字节的扇区被完整写入。如果写到一半断电，页就一半新、一半旧。redo 修不好
-- 这种页：“在这条记录之后插入”之类的日志，必须作用在完好的页上。
/* A */ CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
/* A */ INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected
-- @restart
-- @pause flush
/* A */ UPDATE account SET balance = 150 WHERE id = 1;
-- > 1 row affected
-- @open pages table=account key=1

-- So each dirty page is written twice: first to the doublewrite area of `ibdata1`, which is synced, and only then to
-- its place. We cut the power during that second write. The page's header and trailer now disagree, and its checksum
-- is wrong.
-- [zh] 所以每个脏页都要写两遍：先写入 `ibdata1` 的双写区并落盘，然后才写到它自己的位置。我们在第二遍写入的途中断
-- 电。现在页头与页尾对不上，校验和也错了。
-- @power-cut at before-page-sync tear
-- @step flush
-- @open pages table=account

-- The doublewrite area, pages 64 to 191, holds a whole copy. Had the power failed while that copy was written, the
-- page in the table would not have been touched yet. One of the two is always sound.
-- [zh] 双写区（64 至 191 号页）里有一份完整的副本。假如断电发生在写这份副本的时候，表中的页就还没有被动过。两者之
-- 中总有一个是完好的。
-- @open tablespaces space=0 page=64

-- Recovery finds the bad checksum, puts the copy back, and only then applies redo. The banner's report lists the
-- restored pages.
-- [zh] 恢复过程发现校验和错误，先用副本还原，然后才应用 redo。横幅中的报告列出了被还原的页。
-- @restart
/* A */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 150     |
-- > | 2  | 200     |
/* A */ CHECK TABLE account;
-- > | Table        | Op    | Msg_type | Msg_text |
-- > | test.account | check | status   | OK       |
-- @open pages table=account key=1

-- This is what `innodb_doublewrite` buys with its extra writes. Turn it off only on storage that writes 16 KiB
-- atomically.
-- [zh] 这就是 `innodb_doublewrite` 用额外的写入换来的保障。只有存储设备能原子地写入 16 KiB 时，才可以关闭它。
