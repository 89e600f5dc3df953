-- @title The LRU list and scans
-- @title [zh] LRU 链表与全表扫描
-- @summary Young and old pages, with and without `innodb_old_blocks_time`
-- @summary [zh] young 页与 old 页，以及 `innodb_old_blocks_time` 的作用
-- @setting innodb_buffer_pool_size = 2M

-- The buffer pool here holds 128 pages. `hot` takes about 20, and `big` takes 300. We restart, to begin with a pool
-- that holds neither.
-- [zh] 这里的缓冲池能容纳 128 页。`hot` 表约占 20 页，`big` 表占 300 页。我们重启一次，从不含这两张表的缓冲池开
-- 始。
/* A */ CREATE TABLE digit (d INT PRIMARY KEY);
/* A */ INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
-- > 10 rows affected
/* A */ CREATE VIEW number AS SELECT a.d * 100 + b.d * 10 + c.d + 1 AS n FROM digit a, digit b, digit c;
/* A */ CREATE TABLE hot (id INT PRIMARY KEY, padding VARBINARY(7000));
/* A */ CREATE TABLE big LIKE hot;
/* A */ INSERT INTO hot SELECT n, REPEAT('h', 7000) FROM number WHERE n <= 40 ORDER BY n;
-- > 40 rows affected
/* A */ INSERT INTO big SELECT n, REPEAT('b', 7000) FROM number WHERE n <= 600 ORDER BY n;
-- > 600 rows affected
/* A */ CREATE VIEW disk AS SELECT variable_value + 0 AS pages_read FROM performance_schema.global_status
  WHERE variable_name = 'Innodb_buffer_pool_reads';
-- @restart
-- @open buffer-pool section=lru

-- The LRU list has a young part and an old part, which is the last 37%. A page that is read from disk enters the old
-- part. It turns young only if it is used again, at least `innodb_old_blocks_time` (one second) later. The pages of
-- `hot` earn that: choose it under Highlight to see where they lie.
-- [zh] LRU 链表分为 young 区和 old 区，后者是末尾的 37%。从磁盘读入的页先进入 old 区。只有在至少 `innodb_old_blocks_time`（一
-- 秒）之后再次被访问，它才会进入 young 区。`hot` 表的页满足了这个条件：在“突出显示”中选择它，就能看到这些页的位置。
/* A */ SELECT COUNT(padding) FROM big WHERE id <= 250;
-- > | COUNT(padding) |
-- > | 250            |
/* A */ SELECT COUNT(padding) FROM hot;
-- > | COUNT(padding) |
-- > | 40             |
-- @sleep 1200ms
/* A */ SELECT COUNT(padding) FROM hot;
-- > | COUNT(padding) |
-- > | 40             |
-- @open buffer-pool section=lru

-- A scan of `big` reads more than twice the pool. But it is done with each page within moments, so its pages only
-- push one another through the old part. Afterwards, `hot` needs no read at all.
-- [zh] 扫描 `big` 表读入的页超过缓冲池容量的两倍。但它对每一页的访问都在瞬间结束，所以这些页只是在 old 区里互相挤
-- 出。扫描过后，访问 `hot` 表完全不需要读盘。
/* A */ SELECT COUNT(padding) FROM big WHERE id > 250;
-- > | COUNT(padding) |
-- > | 350            |
/* A */ SELECT COUNT(padding) FROM big WHERE id <= 250;
-- > | COUNT(padding) |
-- > | 250            |
/* A */ SET @before = (SELECT pages_read FROM disk);
/* A */ SELECT COUNT(padding) FROM hot;
-- > | COUNT(padding) |
-- > | 40             |
/* A */ SELECT pages_read - @before AS read_for_hot FROM disk;
-- > | read_for_hot |
-- > | 0            |
-- @open buffer-pool section=lru

-- Without the delay, any second use makes a page young, as in a plain LRU list. One report over `big` now sweeps
-- `hot` out, and all of it must be read again.
-- [zh] 去掉这段延迟后，任何第二次访问都会让页进入 young 区，就像普通的 LRU 链表一样。现在对 `big` 表跑一次报表就会把 `hot` 表
-- 冲掉，它的页全都得重新读入。
/* A */ SET GLOBAL innodb_old_blocks_time = 0;
/* A */ SELECT COUNT(b.padding) FROM big a JOIN big b USING (id);
-- > | COUNT(b.padding) |
-- > | 600              |
/* A */ SET @before = (SELECT pages_read FROM disk);
/* A */ SELECT COUNT(padding) FROM hot;
-- > | COUNT(padding) |
-- > | 40             |
/* A */ SELECT pages_read - @before > 15 AS hot_was_evicted FROM disk;
-- > | hot_was_evicted |
-- > | 1               |
-- @open buffer-pool section=lru

-- Try it: set the delay back to 1000, change `innodb_old_blocks_pct`, and watch the boundary move.
-- [zh] 动手试试：把延迟改回 1000，再修改 `innodb_old_blocks_pct`，观察分界点的移动。
