-- @title Version chains and read views
-- @title [zh] 版本链与读视图
-- @summary Which version each reader sees, and by which rule
-- @summary [zh] 每个读者看到哪个版本，依据哪条规则

-- A page holds only the newest version of a row. Its `DB_ROLL_PTR` leads to an undo record, from which the version
-- before can be rebuilt, and so on: a chain. B reads, and so takes a read view: a note of which transactions had
-- committed by then.
-- [zh] 页里只保存一行的最新版本。它的 `DB_ROLL_PTR` 指向一条 undo 记录，据此可以重建上一个版本，依此类推，形成一条
-- 版本链。B 执行读取，于是得到一个读视图：记下此刻哪些事务已经提交。
/* A */ CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
/* A */ INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected
/* B */ BEGIN;
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
-- @open undo table=account key=1

-- A changes the row and commits, then changes it again and stays open. Now C takes its view. The chain has three
-- versions, each stamped with the transaction that made it.
-- [zh] A 修改这一行并提交，接着再次修改但不提交。这时 C 建立它的读视图。链上现在有三个版本，每个都标着产生它的事务 id。
/* A */ UPDATE account SET balance = 110 WHERE id = 1;
-- > 1 row affected
/* A */ BEGIN;
/* A */ UPDATE account SET balance = 120 WHERE id = 1;
-- > 1 row affected
/* C */ BEGIN;
/* C */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 110     |
-- @open undo table=account key=1

-- A reader walks the chain to the first version that it may see. A sees its own. C passes 120, whose transaction is
-- in its list of active ones, `m_ids`. B passes 110 as well, whose id had not been given out when B took its view.
-- Nobody waits for a lock.
-- [zh] 读取者沿着链找到第一个自己可见的版本。A 看到的是自己的修改。C 跳过 120，因为那个事务在它的活跃事务列表 `m_ids` 中。B 连 110 也
-- 跳过，因为 B 建立视图时那个事务 id 还没有分配。没有谁需要等锁。
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 120     |
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
-- @open undo table=account key=1

-- A view never changes. A commits, and C still reads 110.
-- [zh] 读视图一旦建立就不再改变。A 提交了，C 读到的仍是 110。
/* A */ COMMIT;
/* C */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 110     |
-- @open undo table=account key=1

-- Writes do not use the view: they work on the newest committed version. C read 110, adds 1, and gets 121. This is
-- the surprise of REPEATABLE READ.
-- [zh] 写操作不使用读视图，它们作用于最新的已提交版本。C 刚才读到 110，加 1 之后却得到 121。这正是 REPEATABLE READ 出
-- 人意料的地方。
/* C */ UPDATE account SET balance = balance + 1 WHERE id = 1;
-- > 1 row affected
/* C */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 121     |
-- @open undo table=account key=1

-- Once no view needs the old versions, purge drops them, and the chain ends at the record.
-- [zh] 一旦没有视图再需要旧版本，清理就会把它们丢弃，链上只剩下记录本身。
/* B */ COMMIT;
/* C */ COMMIT;
-- @step purge
-- @open undo table=account key=1

-- Try it: repeat this with B at READ COMMITTED, where each statement takes a new view.
-- [zh] 动手试试：把 B 设为 READ COMMITTED 再做一遍，那时每条语句都会建立新的读视图。
