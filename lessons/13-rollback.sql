-- @title Rollback and savepoints
-- @title [zh] 回滚与保存点
-- @summary Undo records and their numbers; statement rollback
-- @summary [zh] undo 记录及其编号；语句级回滚

-- InnoDB changes rows at once, and does not wait for COMMIT. To be able to go back, it first writes an undo record
-- for each change. That of an insert is only the key: enough to find the row and remove it.
-- [zh] InnoDB 立即修改数据行，并不等到 COMMIT。为了能够撤销，它在每次修改之前先写一条 undo 记录。插入的 undo 记录
-- 只包含主键：足以找到这一行并将其删除。
/* A */ CREATE TABLE gear (id INT PRIMARY KEY, name VARCHAR(20), kind VARCHAR(20), KEY (name));
-- @pause flush
/* A */ BEGIN;
/* A */ INSERT INTO gear VALUES (1, 'tent', 'shelter'), (2, 'stove', 'cooking');
-- > 2 rows affected
-- @open undo connection=A

-- Undo records are numbered from 0, and a savepoint is just the next number: here, 2. Deletes and updates go to a
-- second log. An update's record holds the old values of the changed columns, not the whole row. Number 2 points
-- back to 0, and 3 to 1.
-- [zh] undo 记录从 0 开始编号，保存点不过是“下一个编号”，这里是 2。删除和更新写入另一份 undo 日志。更新的 undo 记
-- 录只保存被修改列的旧值，而不是整行。2 号记录指回 0 号，3 号指回 1 号。
/* A */ SAVEPOINT packed;
/* A */ DELETE FROM gear WHERE id = 1;
-- > 1 row affected
/* A */ UPDATE gear SET name = 'lamp', kind = 'light' WHERE id = 2;
-- > 1 row affected
-- @open undo connection=A

-- ROLLBACK TO applies the records from the newest down to that number, and cuts them off the log. It commits
-- nothing: the transaction goes on, and B sees no rows.
-- [zh] ROLLBACK TO 从最新的记录开始逐条撤销，直到那个编号为止，并把这些记录从日志中截掉。它不提交任何东西：事务仍
-- 在继续，B 看不到任何行。
/* A */ ROLLBACK TO packed;
/* A */ SELECT * FROM gear;
-- > | id | name  | kind    |
-- > | 1  | tent  | shelter |
-- > | 2  | stove | cooking |
/* B */ SELECT * FROM gear;
-- > no rows
-- @open undo connection=A

-- Every statement starts with a savepoint of its own. This one inserts row 3, fails on a duplicate, and takes row 3
-- out again. What came before it stays.
-- [zh] 每条语句开始时都自带一个保存点。这条语句先插入第 3 行，随后因主键重复而失败，于是又把第 3 行撤掉。之前的改
-- 动不受影响。
/* A */ INSERT INTO gear VALUES (3, 'rope', 'climbing'), (1, 'tarp', 'shelter');
-- > error 1062: Duplicate entry '1' for key 'PRIMARY'
/* A */ SELECT * FROM gear;
-- > | id | name  | kind    |
-- > | 1  | tent  | shelter |
-- > | 2  | stove | cooking |

-- A rollback is not a return to an older page. It is more changes, each with its redo, and it takes about as long as
-- the work did. The log shows the deletes that undo the inserts.
-- [zh] 回滚并不是换回旧的页，而是做更多的修改，每一步都有自己的 redo，耗时与原来的操作相当。日志中可以看到用来撤销
-- 插入的那些删除。
/* A */ ROLLBACK;
-- @open redo table=gear

-- Try it: open the table's page. It is dirty, and the rolled-back records lie on its garbage list.
-- [zh] 动手试试：打开这张表的页。它是脏页，被回滚的记录就在它的垃圾链表上。
