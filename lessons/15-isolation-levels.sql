-- @title The four isolation levels
-- @title [zh] 四种隔离级别
-- @summary Dirty reads, phantoms and lost updates
-- @summary [zh] 脏读、幻读和丢失更新
-- @setting innodb_lock_wait_timeout = 3600

-- The levels differ mainly in which version a plain SELECT reads. Three readers begin, each at its own level, and
-- all see 100.
-- [zh] 各隔离级别的主要区别在于普通 SELECT 读取哪个版本。三个读取者以不同的级别开始事务，看到的都是 100。
/* A */ CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
/* A */ INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* C */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* B */ BEGIN;
/* C */ BEGIN;
/* D */ BEGIN;
/* B */ SELECT balance, @@tx_isolation FROM account WHERE id = 1;
-- > | balance | @@tx_isolation   |
-- > | 100     | READ-UNCOMMITTED |
/* C */ SELECT balance, @@tx_isolation FROM account WHERE id = 1;
-- > | balance | @@tx_isolation |
-- > | 100     | READ-COMMITTED |
/* D */ SELECT balance, @@tx_isolation FROM account WHERE id = 1;
-- > | balance | @@tx_isolation  |
-- > | 100     | REPEATABLE-READ |

-- A changes the row, and has not committed. READ UNCOMMITTED uses no read view, so B sees 150: a dirty read, of a
-- value that may yet be rolled back.
-- [zh] A 修改了这一行，尚未提交。READ UNCOMMITTED 不使用读视图，所以 B 看到 150：这是脏读，读到的值还可能被回滚。
/* A */ BEGIN;
/* A */ UPDATE account SET balance = 150 WHERE id = 1;
-- > 1 row affected
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 150     |
/* C */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
-- @open undo table=account key=1

-- A adds a row too, and commits. READ COMMITTED takes a new view for each statement, so C sees a changed value (a
-- non-repeatable read) and a new row (a phantom). REPEATABLE READ keeps its first view, so D sees neither.
-- [zh] A 又插入一行，然后提交。READ COMMITTED 为每条语句建立新视图，所以 C 看到了变化的值（不可重复读）和新增的行
-- （幻读）。REPEATABLE READ 沿用第一个视图，所以 D 两者都看不到。
/* A */ INSERT INTO account VALUES (3, 300);
-- > 1 row affected
/* A */ COMMIT;
/* C */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 150     |
-- > | 2  | 200     |
-- > | 3  | 300     |
/* D */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 100     |
-- > | 2  | 200     |
-- @open undo table=account key=1

-- A stable view does not protect a write. D read 100, works out 100 + 10 in the application, and stores it. A's 150
-- is overwritten without a word: a lost update.
-- [zh] 稳定的视图保护不了写操作。D 读到的是 100，在应用里算出 100 + 10 再写回去。A 的 150 就这样被悄悄覆盖了：这叫
-- 丢失更新。
/* D */ UPDATE account SET balance = 110 WHERE id = 1;
-- > 1 row affected
/* D */ COMMIT;
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 110     |

-- SERIALIZABLE prevents that by making every read in a transaction take a shared lock. What D has read, nobody can
-- change: A waits.
-- [zh] SERIALIZABLE 让事务中的每次读取都加共享锁，从而杜绝这种情况。D 读过的数据谁也改不了：A 只能等待。
/* D */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* D */ BEGIN;
/* D */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 110     |
/* A */ UPDATE account SET balance = 0 WHERE id = 1;
-- > waits
-- @open locks

-- A goes on when D ends.
-- [zh] D 结束后，A 才得以继续。
/* D */ COMMIT;
-- > A: 1 row affected

-- At any level, `SELECT … FOR UPDATE` gives one read that protection, and costs the other reads nothing.
-- [zh] 在任何级别下，`SELECT … FOR UPDATE` 都能为单次读取提供这种保护，而不拖累其他读取。
