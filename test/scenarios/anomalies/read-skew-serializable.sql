-- @title Read skew at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: B's transfer waits until A has read both balances.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ UPDATE account SET balance = balance + IF(id = 1, -50, 50);
-- > waits
/* A */ SELECT balance FROM account WHERE id = 2;
-- > | balance |
-- > | 200     |
/* A */ COMMIT;
-- > B: 2 rows affected
/* B */ COMMIT;
