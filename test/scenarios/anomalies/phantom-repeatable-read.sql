-- @title Phantom at REPEATABLE READ

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* B */ BEGIN;

-- Prevented for plain reads: the new row is too young for A's read view.
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
/* B */ INSERT INTO account VALUES (3, 300);
-- > 1 row affected
/* B */ COMMIT;
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
