-- @title System and user variables

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

SET @a = 1, @B := 'two', @c = (SELECT MAX(id) FROM t), @d = 1.50, @e = NULL, @f = x'4142', @g = DATE '2020-02-03';
SELECT @A, @b, @c, @d, @e, @f, @g, @unset;
-- > | @A | @b  | @c | @d   | @e   | @f     | @g         | @unset |
-- > | 1  | two | 2  | 1.50 | NULL | 0x4142 | 2020-02-03 | NULL   |

-- All values are worked out before any is assigned, and one bad value spoils the whole statement.
SET @a = 5, @b = @a;
SET @a = 6, autocommit = 7;
-- > error 1231: Variable 'autocommit' can't be set to the value of '7'
SELECT @a, @b;
-- > | @a | @b |
-- > | 5  | 1  |
SET no_such_variable = 1;
-- > error 1193: Unknown system variable 'no_such_variable'
SELECT @@no_such_variable;
-- > error 1193: Unknown system variable 'no_such_variable'
SET version = 'x';
-- > error 1238: Variable 'version' is a read only variable
SET innodb_flush_log_at_trx_commit = 1;
-- > error 1229: Variable 'innodb_flush_log_at_trx_commit' is a GLOBAL variable and should be set with SET GLOBAL
SET GLOBAL timestamp = 1;
-- > error 1228: Variable 'timestamp' is a SESSION variable and can't be used with SET GLOBAL
SELECT @@session.innodb_page_size;
-- > error 1238: Variable 'innodb_page_size' is a GLOBAL variable
SET max_allowed_packet = 2048;
-- > error 1621: SESSION variable 'max_allowed_packet' is read-only. Use SET GLOBAL to assign the value
SET div_precision_increment = 'many';
-- > error 1232: Incorrect argument type to variable 'div_precision_increment'
SET div_precision_increment = 1.5;
-- > error 1232: Incorrect argument type to variable 'div_precision_increment'
SET autocommit = NULL;
-- > error 1231: Variable 'autocommit' can't be set to the value of 'NULL'
SET div_precision_increment = 99;
SHOW WARNINGS;
-- > | Level   | Code | Message                                  |
-- > | Warning | 1292 | Truncated incorrect div_precision_increment value: '99' |
SHOW COUNT(*) WARNINGS;
-- > | @@session.warning_count |
-- > | 1                       |
SELECT @@warning_count, @@div_precision_increment, @@global.div_precision_increment;
-- > | @@warning_count | @@div_precision_increment | @@global.div_precision_increment |
-- > | 1               | 30                        | 4                                |
SHOW WARNINGS;
-- > no rows
SET div_precision_increment = DEFAULT, SESSION sql_mode = 'ansi,no_zero_date', LOCAL foreign_key_checks = FALSE;
SELECT 1 / 3, @@sql_mode, @@foreign_key_checks;
-- > | 1 / 3  | @@sql_mode                               | @@foreign_key_checks |
-- > | 0.3333 | REAL_AS_FLOAT,PIPES_AS_CONCAT,ANSI_QUOTES,IGNORE_SPACE,ONLY_FULL_GROUP_BY,ANSI,NO_ZERO_DATE | 0                    |
SHOW VARIABLES LIKE 'foreign\_key%';
-- > | Variable_name      | Value |
-- > | foreign_key_checks | OFF   |
SHOW GLOBAL VARIABLES WHERE Variable_name IN ('foreign_key_checks', 'tx_isolation');
-- > | Variable_name      | Value           |
-- > | foreign_key_checks | ON              |
-- > | tx_isolation       | REPEATABLE-READ |
SET sql_mode = 'no_such_mode';
-- > error 1231: Variable 'sql_mode' can't be set to the value of 'no_such_mode'
SET sql_mode = TRADITIONAL;
SELECT @@sql_mode;
-- > | @@sql_mode                               |
-- > | STRICT_TRANS_TABLES,STRICT_ALL_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,TRADITIONAL,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION |
SET time_zone = '+8:00', timestamp = 86400.5;
SELECT NOW(1), @@time_zone;
-- > | NOW(1)                | @@time_zone |
-- > | 1970-01-02 08:00:00.5 | +08:00      |
SET time_zone = '+25:00';
-- > error 1298: Unknown or incorrect time zone: '+25:00'
SET sql_select_limit = 1;
SELECT id FROM t;
-- > | id |
-- > | 1  |
SET sql_select_limit = DEFAULT;
SELECT @@sql_select_limit;
-- > | @@sql_select_limit   |
-- > | 18446744073709551615 |
SET NAMES latin1 COLLATE latin1_bin;
SHOW VARIABLES WHERE Variable_name IN ('character_set_client', 'character_set_results', 'collation_connection');
-- > | Variable_name         | Value      |
-- > | character_set_client  | latin1     |
-- > | character_set_results | latin1     |
-- > | collation_connection  | latin1_bin |
SET NAMES latin1 COLLATE utf8_bin;
-- > error 1253: COLLATION 'utf8_bin' is not valid for CHARACTER SET 'latin1'
SET NAMES klingon;
-- > error 1115: Unknown character set: 'klingon'
SET CHARACTER SET utf8, character_set_results = NULL;
SELECT @@character_set_client, @@character_set_connection, @@character_set_results;
-- > | @@character_set_client | @@character_set_connection | @@character_set_results |
-- > | utf8                   | utf8mb4                    | NULL                    |
USE missing;
-- > error 1049: Unknown database 'missing'
DO 1 + 1, @a := 9;
SELECT @a, ROW_COUNT();
-- > | @a | ROW_COUNT() |
-- > | 9  | 0           |
