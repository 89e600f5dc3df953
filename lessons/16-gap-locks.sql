-- @title Gap locks and phantoms
-- @title [zh] 间隙锁与幻读
-- @summary Record, gap, next-key and insert-intention locks
-- @summary [zh] 记录锁、间隙锁、next-key 锁和插入意向锁
-- @setting innodb_lock_wait_timeout = 3600

-- A row that does not exist yet cannot be locked. To keep new rows out of a range, InnoDB locks the gaps between
-- records. First the simple case: a search for a unique key that is there locks that record, and no gap.
-- [zh] 尚不存在的行是锁不住的。为了阻止新行进入某个范围，InnoDB 会锁住记录之间的间隙。先看最简单的情形：按唯一键查
-- 找且记录存在时，只锁这条记录，不锁间隙。
/* A */ CREATE TABLE seat (id INT PRIMARY KEY, guest VARCHAR(20));
/* A */ INSERT INTO seat (id) VALUES (10), (20), (30), (40), (50);
-- > 5 rows affected
/* A */ BEGIN;
/* A */ SELECT * FROM seat WHERE id = 20 FOR UPDATE;
-- > | id | guest |
-- > | 20 | NULL  |
-- @open locks

-- A range takes next-key locks: each covers a record and the gap before it. The scan has to read 40 to learn that
-- the range is over, so 40 is locked too.
-- [zh] 范围查询加的是临键锁（next-key lock）：每把锁覆盖一条记录及其前面的间隙。扫描必须读到 40 才知道范围已经结
-- 束，所以 40 也被锁住了。
/* A */ SELECT * FROM seat WHERE id > 20 AND id < 35 FOR UPDATE;
-- > | id | guest |
-- > | 30 | NULL  |
-- @open locks

-- 45 falls in a free gap. 25 would be a phantom for A, so B waits, with an insert-intention lock on that gap.
-- [zh] 45 落在没有锁的间隙里。25 对 A 来说会成为幻行，所以 B 带着这个间隙上的插入意向锁进入等待。
/* B */ INSERT INTO seat (id) VALUES (45);
-- > 1 row affected
/* B */ INSERT INTO seat (id) VALUES (25);
-- > waits
-- @open locks

-- A search that finds nothing locks the gap where the key would be. Gap locks stop only inserts, so two transactions
-- can hold the same gap. If both then insert, they deadlock: the fate of "check, then insert".
-- [zh] 没有找到记录的查找，会锁住该键本应所在的间隙。间隙锁只阻止插入，因此两个事务可以同时锁住同一个间隙。如果随
-- 后双方都去插入，就会死锁：这是“先查再插”的典型下场。
/* A */ COMMIT;
-- > B: 1 row affected
/* A */ BEGIN;
/* A */ SELECT * FROM seat WHERE id = 13 FOR UPDATE;
-- > no rows
/* B */ BEGIN;
/* B */ SELECT * FROM seat WHERE id = 17 FOR UPDATE;
-- > no rows
-- @open locks

-- Locks go on what is scanned, not on what is found. With no index for its condition, this statement changes nothing
-- and locks the whole table.
-- [zh] 加锁的对象是被扫描到的记录，而不是最终命中的记录。条件上没有索引，这条语句什么也没改，却锁住了整张表。
/* B */ COMMIT;
/* A */ UPDATE seat SET guest = NULL WHERE guest = 'nobody';
-- @open locks

-- READ COMMITTED takes no gap locks for a search. B's insert goes straight through, and A's second read meets a
-- phantom.
-- [zh] READ COMMITTED 下的查找不加间隙锁。B 的插入畅通无阻，A 再次读取时就遇到了幻行。
/* A */ COMMIT;
/* A */ SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* A */ SELECT * FROM seat WHERE id > 25 AND id < 35 FOR UPDATE;
-- > | id | guest |
-- > | 30 | NULL  |
/* B */ INSERT INTO seat (id) VALUES (33);
-- > 1 row affected
/* A */ SELECT * FROM seat WHERE id > 25 AND id < 35 FOR UPDATE;
-- > | id | guest |
-- > | 30 | NULL  |
-- > | 33 | NULL  |
-- @open locks

-- Try it: commit A, add an index on `guest`, and see what a search through it locks in each of the two trees.
-- [zh] 动手试试：提交 A，在 `guest` 上建索引，看看经由它的查找在两棵树中各锁住了什么。
