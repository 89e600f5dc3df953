-- @title Three kinds of update
-- @title [zh] 三种更新
-- @summary In place, with a new size, and with a new key
-- @summary [zh] 就地更新、长度改变的更新和键改变的更新

-- What an UPDATE does to a page depends on what it changes. Note where the record of row 1 lies. Purge is paused, so
-- that what is left behind stays in view.
-- [zh] UPDATE 对页做什么，取决于它改了什么。请记下第 1 行的记录所在的位置。清理已暂停，这样遗留下来的东西都能看
-- 到。
/* A */ CREATE TABLE item (id INT PRIMARY KEY, name VARCHAR(40), stock INT, shelf INT, KEY (shelf)) CHARSET = ascii;
/* A */ INSERT INTO item VALUES (1, 'nail', 100, 10), (2, 'screw', 200, 20), (3, 'bolt', 300, 30);
-- > 3 rows affected
-- @pause purge
-- @open pages table=item key=1

-- If no value changes its size, the record is overwritten in place. Its `DB_TRX_ID` and `DB_ROLL_PTR` change too,
-- and the old value goes to the undo log.
-- [zh] 如果没有任何值改变长度，记录就被原地覆盖。它的 `DB_TRX_ID` 和 `DB_ROLL_PTR` 也随之改变，旧值则写入 undo 日
-- 志。
/* A */ UPDATE item SET stock = 99 WHERE id = 1;
-- > 1 row affected
-- @open pages table=item key=1

-- A longer value does not fit. The record is written again at the top of the heap, and its old bytes become garbage
-- at once. No delete mark is needed: the key is the same, so old snapshots find their version through the new
-- record.
-- [zh] 值变长就放不下了。记录被重新写到堆的顶端，旧的字节立即成为垃圾。这里不需要删除标记：键没有变，旧快照可以经
-- 由新记录找到自己的版本。
/* A */ UPDATE item SET name = 'galvanised nail' WHERE id = 1;
-- > 1 row affected
-- @open pages table=item key=1

-- A secondary entry is never changed in place, because its value is its position. The old entry (20, 2) gets a
-- delete mark, and (25, 2) is inserted.
-- [zh] 二级索引项从不原地修改，因为它的值决定了它的位置。旧索引项 (20, 2) 被打上删除标记，同时插入 (25, 2)。
/* A */ UPDATE item SET shelf = 25 WHERE id = 2;
-- > 1 row affected
-- @open pages table=item index=shelf key=20

-- Changing the primary key is a delete and an insert of the whole row. The record for 3 stays, marked, for older
-- snapshots.
-- [zh] 修改主键相当于删除整行再重新插入。键为 3 的记录带着删除标记留在原处，供更早的快照使用。
/* A */ UPDATE item SET id = 7 WHERE id = 3;
-- > 1 row affected
-- @open pages table=item key=3

-- Every secondary entry holds the primary key, so each of the table's indexes pays for that change too: (30, 3) is
-- marked, and (30, 7) is new.
-- [zh] 每个二级索引项都包含主键，所以表上的每个索引也要为这次修改付出代价：(30, 3) 被标记，(30, 7) 是新插入的。
-- @open pages table=item index=shelf key=30

-- Try it: step purge from the toolbar, and watch the marked records go.
-- [zh] 动手试试：在工具栏上单步执行清理，看着带标记的记录消失。
