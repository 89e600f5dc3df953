-- @title A wait, as information_schema shows it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE k = 20;
-- > 2 rows affected
/* B */ BEGIN;
/* B */ INSERT INTO t (id, k) VALUES (35, 30);
-- > waits
/* C */ SELECT lock_mode, lock_type, lock_table, lock_index, lock_page, lock_rec, lock_data FROM information_schema.INNODB_LOCKS;
-- > | lock_mode | lock_type | lock_table | lock_index | lock_page | lock_rec | lock_data |
-- > | X,GAP     | RECORD    | `test`.`t` | k          | 5         | 5        | 40, 40    |
-- > | X,GAP     | RECORD    | `test`.`t` | k          | 5         | 5        | 40, 40    |
/* C */ SELECT trx_state, trx_weight, trx_lock_structs, trx_rows_locked, trx_rows_modified, trx_isolation_level, trx_query
  FROM information_schema.INNODB_TRX ORDER BY 1;
-- > | trx_state | trx_weight | trx_lock_structs | trx_rows_locked | trx_rows_modified | trx_isolation_level | trx_query                             |
-- > | LOCK WAIT | 3          | 2                | 1               | 1                 | REPEATABLE READ     | INSERT INTO t (id, k) VALUES (35, 30) |
-- > | RUNNING   | 6          | 4                | 5               | 2                 | REPEATABLE READ     | NULL                                  |
/* C */ SELECT waiter.trx_query, holder.trx_state FROM information_schema.INNODB_LOCK_WAITS
  JOIN information_schema.INNODB_TRX waiter ON waiter.trx_id = requesting_trx_id
  JOIN information_schema.INNODB_TRX holder ON holder.trx_id = blocking_trx_id;
-- > | trx_query                             | trx_state |
-- > | INSERT INTO t (id, k) VALUES (35, 30) | RUNNING   |
/* C */ SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits';
-- > | Variable_name                 | Value |
-- > | Innodb_row_lock_current_waits | 1     |
