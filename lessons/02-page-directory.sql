-- @title The page directory
-- @title [zh] 页目录
-- @summary Slots, groups, and heap order against key order
-- @summary [zh] 槽、分组，以及堆中顺序与键顺序的区别

-- A page finds a record without reading them all, through a small directory at its end. Even an empty page has two
-- records, infimum and supremum, which sort before and after everything, and a directory slot for each.
-- [zh] 页借助末尾的一个小目录来查找记录，无须逐条读取。即使是空页也有两条记录：比一切都小的 infimum 和比一切都大的 supremum，
-- 它们各占一个目录槽。
/* A */ CREATE TABLE t (id INT PRIMARY KEY, word CHAR(20)) CHARSET = ascii;
-- @open pages table=t

-- Records form a chain in key order, and the chain is cut into groups. A slot points to the last record of its
-- group, whose `n_owned` is the group's size. These seven rows join the supremum's group, which now has eight
-- members: the most allowed.
-- [zh] 记录按键的顺序连成一条链，这条链又被分成若干组。每个槽指向一组的最后一条记录，该记录的 `n_owned` 就是组的大
-- 小。这七行加入了 supremum 所在的组，该组现在有八个成员，已达上限。
/* A */ INSERT INTO t (id) VALUES (10), (20), (30), (40), (50), (60), (70);
-- > 7 rows affected
-- @open pages table=t

-- One more row splits the group into four and five, and the directory gains a third slot, which points to 40.
-- [zh] 再插入一行，这个组就分裂成四条和五条两组，目录多出第三个槽，指向 40。
/* A */ INSERT INTO t (id) VALUES (80);
-- > 1 row affected
-- @open pages table=t key=40

-- Sixteen rows make five slots. To find 110, the page bisects the slots, and then walks one group: a handful of
-- comparisons, however full the page is.
-- [zh] 十六行对应五个槽。查找 110 时，先对槽做二分查找，再遍历其中一组：无论页有多满，都只需要几次比较。
/* A */ INSERT INTO t (id) VALUES (90), (100), (110), (120), (130), (140), (150), (160);
-- > 8 rows affected
-- @open pages table=t key=110 tree=yes

-- An insert moves no record. 15 is written at the top of the heap, after 160, and only the pointer of 10 changes to
-- lead to it. The order of a page lies in its chain, not in its bytes.
-- [zh] 插入不会移动任何记录。15 被写在堆的顶端，位于 160 之后，只是 10 的指针改为指向它。页内的顺序体现在链上，而
-- 不在字节的位置上。
/* A */ INSERT INTO t (id) VALUES (15);
-- > 1 row affected
-- @open pages table=t key=15

-- Try it: insert 11, 12, 13 and 14, and watch their group fill and split.
-- [zh] 动手试试：依次插入 11、12、13、14，观察它们所在的组如何变满并分裂。
