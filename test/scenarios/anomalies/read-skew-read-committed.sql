-- @title Read skew at READ COMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* B */ BEGIN;

-- Possible: B moves 50 between the reads of A, whose total comes to 350.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ UPDATE account SET balance = balance + IF(id = 1, -50, 50);
-- > 2 rows affected
/* B */ COMMIT;
/* A */ SELECT balance FROM account WHERE id = 2;
-- > | balance |
-- > | 250     |
