-- @title A deadlock
-- @title [zh] 死锁
-- @summary The cycle, the victim and the cure
-- @summary [zh] 等待环、被回滚的一方和解决办法
-- @setting innodb_lock_wait_timeout = 3600

-- Two transfers run in opposite directions. Each starts by locking the account that pays.
-- [zh] 两笔转账方向相反。各自先锁住付款的账户。
/* A */ CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
/* A */ INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected
/* A */ BEGIN;
/* A */ UPDATE account SET balance = balance - 10 WHERE id = 1;
-- > 1 row affected
/* B */ BEGIN;
/* B */ UPDATE account SET balance = balance - 20 WHERE id = 2;
-- > 1 row affected
-- @open locks

-- A needs B's row, and waits. This is an ordinary wait: it would end if B committed, or else after
-- `innodb_lock_wait_timeout`, which we make long.
-- [zh] A 需要 B 锁住的行，于是等待。这只是普通的等待：B 一提交它就结束，否则等到 `innodb_lock_wait_timeout` 超时；
-- 我们把超时设得很长。
/* A */ UPDATE account SET balance = balance + 10 WHERE id = 2;
-- > waits
-- @open locks

-- B needs A's row. Before it waits, InnoDB follows the chain of waits and finds that it leads back to B. It rolls
-- back the lighter transaction, counting undo records and lock structures; on a tie, the one that closed the cycle.
-- [zh] B 又需要 A 锁住的行。进入等待之前，InnoDB 沿着等待链检查，发现它绕回了 B。于是回滚较“轻”的事务，轻重按 undo 记
-- 录数与锁结构数之和计算；一样重时，回滚使等待成环的那一个。
/* B */ UPDATE account SET balance = balance + 20 WHERE id = 1;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
-- @open locks deadlock=0

-- B has lost its whole transaction, not only the last statement. An application must be ready to run it again from
-- BEGIN.
-- [zh] B 失去的是整个事务，而不只是最后一条语句。应用程序必须准备好从 BEGIN 起重试。
/* A */ COMMIT;
/* B */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 90      |
-- > | 2  | 210     |

-- The cure is to lock in one order. If both transfers first lock their accounts by ascending id, the second simply
-- queues behind the first.
-- [zh] 解决办法是按统一的顺序加锁。如果两笔转账都先按 id 递增的顺序锁住账户，后来者只会排队等待。
/* A */ BEGIN;
/* A */ SELECT id FROM account WHERE id IN (1, 2) FOR UPDATE;
-- > | id |
-- > | 1  |
-- > | 2  |
/* B */ BEGIN;
/* B */ SELECT id FROM account WHERE id IN (2, 1) FOR UPDATE;
-- > waits
-- @open locks

-- A finishes, and B goes on.
-- [zh] A 完成后，B 继续执行。
/* A */ COMMIT;
-- > B: | id |
-- > B: | 1  |
-- > B: | 2  |
/* B */ COMMIT;

-- To send a deadlock of your own to a colleague, record it in the Lab tab and save the scenario.
-- [zh] 想把你自己遇到的死锁发给同事？在“实验室”页签中录制，再保存为场景文件即可。
