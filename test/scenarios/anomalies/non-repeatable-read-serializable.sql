-- @title Non-repeatable read at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: A's shared lock keeps B from changing the row.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ UPDATE account SET balance = 150 WHERE id = 1;
-- > waits
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* A */ COMMIT;
-- > B: 1 row affected
/* B */ COMMIT;
