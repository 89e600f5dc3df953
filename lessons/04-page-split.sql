-- @title A page splits
-- @title [zh] 页分裂
-- @summary Raising the root, ascending and middle splits, merges
-- @summary [zh] 根页升高、顺序分裂与中间分裂，以及合并

-- A table is a B+tree, and it begins as one page. These rows are padded to about 2,000 bytes, so seven of them fill
-- it.
-- [zh] 一张表就是一棵 B+ 树，最初只有一页。这些行被填充到约 2000 字节，因此七行就能占满一页。
/* A */ CREATE TABLE t (id INT PRIMARY KEY, padding VARBINARY(2040));
/* A */ SET @x = REPEAT('x', 2040);
/* A */ INSERT INTO t VALUES (10, @x), (20, @x), (30, @x), (40, @x), (50, @x), (60, @x), (70, @x);
-- > 7 rows affected
-- @open pages table=t

-- The eighth does not fit. The root must stay page 3, because the dictionary points there. So its records move down
-- into two new leaves, and the root keeps a key and a page number for each. A B+tree grows at the top.
-- [zh] 第八行放不下了。根页必须始终是 3 号页，因为数据字典指向它。于是根页的记录下移到两个新的叶子页，根页只为每个
-- 叶子保留一个键和一个页号。B+ 树是从顶部长高的。
/* A */ INSERT INTO t VALUES (80, @x);
-- > 1 row affected
-- @open pages table=t key=80 tree=yes

-- A page remembers where its last insert went. When keys ascend, it does not split in half: the new row starts a new
-- page, and the old one stays full. This is why an AUTO_INCREMENT key packs a table tightly.
-- [zh] 页会记住上一次插入的位置。当键递增时，页不会对半分裂：新行另起一页，旧页保持满载。这正是 AUTO_INCREMENT 主
-- 键能让表存得很紧凑的原因。
/* A */ INSERT INTO t VALUES (90, @x), (100, @x), (110, @x), (120, @x), (130, @x), (140, @x), (150, @x), (160, @x), (170, @x);
-- > 9 rows affected
/* A */ INSERT INTO t VALUES (180, @x), (190, @x), (200, @x), (210, @x), (220, @x), (230, @x), (240, @x), (250, @x);
-- > 8 rows affected
-- @open pages table=t key=250 tree=yes

-- A key that lands in the middle of a full page splits it in half. The new leaf is the last in the file, but it is
-- linked between its neighbours. Random keys, such as UUIDs, do this all the time, and leave pages partly empty.
-- [zh] 落在满页中间的键会让这一页对半分裂。新叶子位于文件的末尾，却链接在两个相邻叶子之间。UUID 之类的随机键会不断
-- 引发这种分裂，使许多页留有空隙。
/* A */ INSERT INTO t VALUES (135, @x);
-- > 1 row affected
-- @open pages table=t key=135 tree=yes

-- It also works backwards. When purge leaves a page less than half full, the page merges with a neighbour, and a
-- root with one child takes that child's records back.
-- [zh] 反过来也一样。清理使某页不足半满时，它会与相邻页合并；根页只剩一个子页时，会把子页的记录收回来。
-- @pause purge
/* A */ DELETE FROM t WHERE id > 30;
-- > 23 rows affected
-- @step purge
-- @open pages table=t tree=yes

-- Try it: insert fifty rows with `RAND()` keys, and colour the tablespace's map by fill.
-- [zh] 动手试试：用 `RAND()` 生成的键插入五十行，再在表空间图中按填充率着色。
