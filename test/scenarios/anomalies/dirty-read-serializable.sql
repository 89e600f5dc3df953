-- @title Dirty read at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: B's read takes a shared lock, and so waits for A.
/* A */ UPDATE account SET balance = 0 WHERE id = 1;
-- > 1 row affected
/* B */ SELECT balance FROM account WHERE id = 1;
-- > waits
/* A */ ROLLBACK;
-- > B: | balance |
-- > B: | 100     |
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
