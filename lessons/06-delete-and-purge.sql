-- @title Delete marks and purge
-- @title [zh] 删除标记与清理
-- @summary The history list, an old snapshot in the way, the garbage list
-- @summary [zh] History 链表、挡路的旧快照和垃圾链表

-- DELETE removes nothing at first. To see that, we pause purge, the background job that does the removing. B takes a
-- snapshot, as a long report or a backup would.
-- [zh] DELETE 起初并不移除任何东西。为了看清这一点，我们先暂停负责真正移除的后台任务：清理（purge）。B 像长时间运
-- 行的报表或备份那样，建立一个快照。
/* A */ CREATE TABLE fruit (id INT PRIMARY KEY, name VARCHAR(20)) CHARSET = ascii;
/* A */ INSERT INTO fruit VALUES (1, 'apple'), (2, 'banana'), (3, 'cherry');
-- > 3 rows affected
-- @pause purge
/* B */ START TRANSACTION WITH CONSISTENT SNAPSHOT;
-- @open pages table=fruit key=2

-- A deletes a row and commits. The record is still in the chain; one bit of its header, the delete mark, has been
-- set. A no longer sees the row, and B still does.
-- [zh] A 删除一行并提交。这条记录仍在链中，只是记录头里的删除标记位被置上了。A 看不到这一行了，B 却仍然看得到。
/* A */ DELETE FROM fruit WHERE id = 2;
-- > 1 row affected
/* A */ SELECT * FROM fruit;
-- > | id | name   |
-- > | 1  | apple  |
-- > | 3  | cherry |
/* B */ SELECT * FROM fruit;
-- > | id | name   |
-- > | 1  | apple  |
-- > | 2  | banana |
-- > | 3  | cherry |
-- @open pages table=fruit key=2

-- At the commit, the delete's undo log joined the history list, which is purge's list of work. But a round of purge
-- achieves nothing while B's snapshot is older. One forgotten transaction can make this list grow without end.
-- [zh] 提交时，这次删除的 undo 日志进入了历史链表，也就是清理任务的待办清单。但只要 B 的快照比它更早，清理就无事可
-- 做。一个被遗忘的事务就能让这条链表无限增长。
-- @step purge
-- @open undo

-- B ends, and now purge can work. It takes the record out of the chain and puts it on the page's garbage list. The
-- bytes are still there, which is how `innoscope dump --deleted` gets rows back.
-- [zh] B 结束后，清理终于可以进行。它把记录从链中摘下，放入页的垃圾链表。字节仍留在原处，`innoscope dump --deleted` 正
-- 是借此找回已删除的行。
/* B */ COMMIT;
-- @step purge
-- @open pages table=fruit

-- The next insert that fits takes over that room, and the heap number with it.
-- [zh] 下一条放得下的新记录会接管这块空间，连同它的堆序号。
/* A */ INSERT INTO fruit VALUES (9, 'orange');
-- > 1 row affected
-- @open pages table=fruit key=9

-- Try it: delete a row and insert the same key again before purge runs. The marked record is brought back to life.
-- [zh] 动手试试：删除一行，在清理之前再插入相同的键。带删除标记的记录会被重新启用。
