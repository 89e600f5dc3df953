-- @title Phantom at READ UNCOMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* B */ BEGIN;

-- Possible: A's second query finds a row that its first did not.
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
/* B */ INSERT INTO account VALUES (3, 300);
-- > 1 row affected
/* B */ COMMIT;
/* A */ SELECT * FROM account WHERE balance >= 200;
-- > | id | balance |
-- > | 2  | 200     |
-- > | 3  | 300     |
