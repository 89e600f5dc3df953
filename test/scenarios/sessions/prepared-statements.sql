-- @title PREPARE and EXECUTE

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

PREPARE find FROM 'SELECT * FROM t WHERE id = ?';
SET @id = 1;
EXECUTE find USING @id;
-- > | id | v |
-- > | 1  | 0 |
SET @id = '2';
EXECUTE FIND USING @id;
-- > | id | v |
-- > | 2  | 0 |
EXECUTE find USING @unset;
-- > no rows
EXECUTE find;
-- > error 1210: Incorrect arguments to EXECUTE

-- The statement follows changes to its table, and stays in the database that it was prepared in.
ALTER TABLE t ADD COLUMN w INT DEFAULT 7;
USE information_schema;
EXECUTE find USING @id;
-- > | id | v | w |
-- > | 2  | 0 | 7 |
USE test;
SET @text = 'INSERT INTO t (id, v) VALUES (?, ? + 1)', @id = 3;
PREPARE store FROM @text;
EXECUTE store USING @id, @id;
-- > 1 row affected
START TRANSACTION READ ONLY;
EXECUTE store USING @id, @id;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
COMMIT;
PREPARE assign FROM 'SET @copy = ?';
EXECUTE assign USING @id;
SELECT @copy;
-- > | @copy |
-- > | 3     |
DROP TABLE t;
EXECUTE find USING @id;
-- > error 1146: Table 'test.t' doesn't exist
PREPARE find FROM 'SELECT * FROM t';
-- > error 1146: Table 'test.t' doesn't exist
EXECUTE find USING @id;
-- > error 1243: Unknown prepared statement handler (find) given to EXECUTE
PREPARE nested FROM 'EXECUTE store';
-- > error 1295: This command is not supported in the prepared statement protocol yet
DEALLOCATE PREPARE store;
DROP PREPARE store;
-- > error 1243: Unknown prepared statement handler (store) given to DEALLOCATE PREPARE
SELECT ?;
-- > error 1064: You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near '?' at line 1
