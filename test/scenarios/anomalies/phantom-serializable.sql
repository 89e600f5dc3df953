-- @title Phantom at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: A's read has locked the gap that B inserts into.
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
/* B */ INSERT INTO account VALUES (3, 300);
-- > waits
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
/* A */ COMMIT;
-- > B: 1 row affected
/* B */ COMMIT;
