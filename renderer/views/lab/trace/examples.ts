// Statements to try first. Each makes its table anew, in a database of its own.

const rows = (count: number): string =>
  Array.from({ length: count }, (_, n) => `(${10 * (n + 1)}, 100, REPEAT('x', 900))`).join(', ');

export const EXAMPLE_SETUP = `CREATE DATABASE IF NOT EXISTS innoscope_trace;
DROP TABLE IF EXISTS innoscope_trace.t;
CREATE TABLE innoscope_trace.t (id INT PRIMARY KEY, n INT, pad VARCHAR(900));
INSERT INTO innoscope_trace.t VALUES ${rows(50)}`;

export const EXAMPLES = {
  exampleUpdate: 'UPDATE innoscope_trace.t SET n = 99 WHERE id = 200',
  exampleSplit: "INSERT INTO innoscope_trace.t VALUES (155, 1, REPEAT('y', 900)), (156, 1, REPEAT('y', 900))",
  exampleRollback: 'BEGIN; DELETE FROM innoscope_trace.t WHERE id = 200; ROLLBACK',
  exampleLocks: 'SELECT id FROM innoscope_trace.t WHERE id BETWEEN 195 AND 220 FOR UPDATE',
};
