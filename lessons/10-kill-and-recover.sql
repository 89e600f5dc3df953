-- @title Kill, then recover
-- @title [zh] 强制终止，再恢复
-- @summary Redo of everything, then undo of the uncommitted
-- @summary [zh] 先全部重做，再撤销未提交的部分

-- A crash loses the buffer pool, and every change in it. Recovery has to bring back what was committed, and take
-- away what was not. We pause flushing, so that none of the next changes reaches the table's file.
-- [zh] 崩溃会丢失缓冲池以及其中的所有改动。恢复必须找回已提交的，撤销未提交的。我们暂停刷脏，使接下来的改动都不会
-- 写入表文件。
/* A */ CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
/* A */ INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected
-- @restart
-- @pause flush
-- @open pages table=account key=1

-- A empties account 1, and does not commit. B pays into account 2, and does. There is one log for everybody, so B's
-- commit takes A's redo to the disk as well.
-- [zh] A 清空了 1 号账户，但没有提交。B 向 2 号账户存款并提交。所有事务共用一份日志，所以 B 的提交把 A 的 redo 也
-- 一并写到了磁盘。
/* A */ BEGIN;
/* A */ UPDATE account SET balance = 0 WHERE id = 1;
-- > 1 row affected
/* B */ UPDATE account SET balance = 250 WHERE id = 2;
-- > 1 row affected
-- @open redo table=account

-- The engine is killed. The explorers now read the files as it left them: account 2 still holds 200.
-- [zh] 引擎被强制终止了。各个视图现在读取的是它留下的文件：2 号账户里仍然是 200。
-- @kill
-- @open pages table=account key=2

-- Recovery first repeats history. It applies all complete redo, committed or not, which also rebuilds the undo
-- pages. There it finds A's transaction still active, and rolls it back. The banner leads to the full report.
-- [zh] 恢复首先重演历史：应用所有完整的 redo，不论是否提交，undo 页也因此得以重建。它从 undo 页中发现 A 的事务仍处
-- 于活跃状态，于是将其回滚。点击横幅可以查看完整的报告。
-- @restart
/* A */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 100     |
-- > | 2  | 250     |
-- @open redo table=account

-- The log now holds three updates: A's, B's, and the one that undid A's. To step through a recovery one page at a
-- time, use the crash lab.
-- [zh] 日志里现在有三次更新：A 的、B 的，以及撤销 A 的那一次。想逐页观察恢复过程，请使用崩溃实验室。
