// The statements that `limits.ts` runs. Each leaves table t as it found it.

/** Their work grows with the table. */
export const LONG_STATEMENTS = {
  scan: 'SELECT SUM(k), MAX(c) FROM t',
  'send every row': 'SELECT * FROM t',
  sort: 'SELECT * FROM t ORDER BY c',
  'a group for each row': 'SELECT COUNT(*) FROM (SELECT c, SUM(k) FROM t GROUP BY c) AS g',
  'count distinct': 'SELECT COUNT(DISTINCT c) FROM t',
  'many distinct counts': `SELECT ${['c', 'k, id', 'LEFT(c, 20)', 'RIGHT(c, 20)', 'CONCAT(k)', 'CONCAT(id)'].map((key) => `COUNT(DISTINCT ${key})`)} FROM t`,
  union: 'SELECT COUNT(*) FROM (SELECT k FROM t UNION SELECT id FROM t) AS u',
  'in subquery': 'SELECT COUNT(*) FROM t WHERE id + 0 IN (SELECT k FROM t)',
  'join a derived table': 'SELECT COUNT(*) FROM t JOIN (SELECT DISTINCT id + 0 AS n FROM t) AS d ON d.n = t.id + 0',
  'join a derived table at random':
    'SELECT COUNT(*) FROM t JOIN (SELECT DISTINCT id + 0 AS n FROM t) AS d ON d.n = t.k + 0',
  'in subquery of texts': 'SELECT COUNT(*) FROM t WHERE CONCAT(c) IN (SELECT c FROM t)',
  'lock every row': 'BEGIN; SELECT COUNT(*) FROM t FOR UPDATE; COMMIT',
  'update and roll back': 'BEGIN; UPDATE t SET k = k + 1; ROLLBACK',
  'build an index': 'CREATE INDEX by_k ON t (k); CHECK TABLE t; DROP INDEX by_k ON t',
  'build a text index': 'CREATE INDEX by_c ON t (c); DROP INDEX by_c ON t',
  'copy and delete': 'CREATE TABLE u LIKE t; INSERT INTO u SELECT * FROM t; DELETE FROM u; DROP TABLE u',
  compress: 'CREATE TABLE u (PRIMARY KEY (id)) ROW_FORMAT=COMPRESSED SELECT * FROM t WHERE id % 8 = 0; DROP TABLE u',
  cascade: `CREATE TABLE u (id INT PRIMARY KEY, o INT, FOREIGN KEY (o) REFERENCES other (id) ON DELETE CASCADE);
    INSERT INTO other VALUES (2); INSERT INTO u SELECT id, 2 FROM t WHERE id % 8 = 0;
    DELETE FROM other WHERE id = 2; DROP TABLE u`,
  'dear rows': 'SELECT MAX(SHA2(REPEAT(c, 5000), 256)) FROM t WHERE id < (SELECT MAX(id) DIV 2000 FROM t)',
  rebuild: 'ALTER TABLE t FORCE',
  'a new primary key': 'CREATE TABLE u SELECT * FROM t; ALTER TABLE u ADD PRIMARY KEY (k, id); DROP TABLE u',
};

/** Eight clients run each at once. */
export const CONCURRENT_STATEMENTS = {
  'eight scans': 'SELECT MAX(MD5(c)) FROM t',
  'eight sorts': 'SELECT * FROM t ORDER BY c',
  'eight groupings': 'SELECT COUNT(*) FROM (SELECT c, SUM(k) FROM t GROUP BY c) AS g',
};

const listOf = (count: number, item: (at: number) => unknown, separator = ',') =>
  Array.from({ length: count }, (_, at) => item(at)).join(separator);
const pairsOf = (count: number) => listOf(count, (at) => `(id = ${7 * at} AND k > ${at})`, ' OR ');
const fewOfPairs = `id < 2000 AND (${pairsOf(10_000)})`;
const insertOf = (rows: string) => `CREATE TABLE u LIKE t; INSERT INTO u VALUES ${rows}; DROP TABLE u`;

/** Their work grows with their text. */
export const WIDE_STATEMENTS = {
  'a join of 60 tables': `SELECT COUNT(*) FROM ${listOf(60, (at) => `t AS t${at}`)}
    WHERE t0.id < 100 AND ${listOf(59, (at) => `t${at + 1}.id = t${at}.k`, ' AND ')}`,
  'a list of 50,000 numbers': `SELECT COUNT(*) FROM t WHERE id IN (${listOf(50_000, (at) => (at * 7919) % 299_993)})`,
  'a list of 50,000 strings': `SELECT COUNT(*) FROM t WHERE c IN (${listOf(50_000, (at) => `'${at * 7919}-'`)})`,
  'an OR of 10,000 equalities': `SELECT COUNT(*) FROM t WHERE ${listOf(10_000, (at) => `id = ${7 * at}`, ' OR ')}`,
  'an OR of 10,000 pairs': `SELECT COUNT(*) FROM t WHERE ${pairsOf(10_000)}`,
  'an AND of 10,000 terms': `SELECT COUNT(*) FROM t WHERE id < 500 AND ${listOf(10_000, (at) => `id <> ${3 * at}`, ' AND ')}`,
  'a list of 10,000 pairs': `SELECT COUNT(*) FROM t WHERE (id, k) IN (${listOf(10_000, (at) => `(${7 * at},${at})`)})`,
  'a list of 10,000 quoted numbers': `SELECT COUNT(*) FROM t WHERE id IN (${listOf(10_000, (at) => `'${7 * at}'`)})`,
  'a CASE of 10,000 branches': `SELECT SUM(CASE ${listOf(10_000, (at) => `WHEN k = ${at} THEN ${at}`, ' ')} END) FROM t WHERE id < 500`,
  'a UNION of 3,000 parts': listOf(3000, (at) => `SELECT k FROM t WHERE id = ${at}`, ' UNION '),
  '1,000 aggregates': `SELECT ${listOf(1000, (at) => `SUM(k = ${at})`)} FROM t WHERE id < 500`,
  'a list of a million numbers': `SELECT COUNT(*) FROM t WHERE id IN (${listOf(1e6, (at) => (at * 7919) % 2_999_993)})`,
  'a list of 100,000 quoted numbers': `SELECT COUNT(*) FROM t WHERE id IN (${listOf(100_000, (at) => `'${7 * at}'`)})`,
  'a list of 50,000 pairs': `SELECT COUNT(*) FROM t WHERE (id, k) IN (${listOf(50_000, (at) => `(${7 * at},${at})`)})`,
  'an OR of 100 lists': `SELECT COUNT(*) FROM t WHERE ${listOf(100, (list) => `id IN (${listOf(1000, (at) => 300 * at + list)})`, ' OR ')}`,
  'an AND of 100,000 terms': `SELECT COUNT(*) FROM t WHERE ${listOf(100_000, (at) => `id <> ${3 * at}`, ' AND ')} AND id < 500`,
  'a CASE of 50,000 branches': `SELECT MAX(CASE k ${listOf(50_000, (at) => `WHEN ${at} THEN 'v${at}'`, ' ')} END) FROM t WHERE id < 50`,
  'a long query in DDL': `CREATE TABLE u SELECT id FROM t WHERE ${fewOfPairs}; DROP TABLE u`,
  'a long query in SET': `SET @n = (SELECT /*!40001 SQL_NO_CACHE */ COUNT(*) FROM t WHERE ${fewOfPairs})`,
  'a long query in a view': `CREATE VIEW v AS SELECT id FROM t WHERE ${fewOfPairs}; SELECT COUNT(*) FROM v; DROP VIEW v`,
  '60,000 placeholders': `PREPARE p FROM 'SELECT COUNT(*) FROM t WHERE id IN (${listOf(60_000, () => '?')})';
    SET @a = 1; EXECUTE p USING ${listOf(60_000, () => '@a')}`,
  'dear rows after cheap ones': 'SELECT MAX(SHA2(REPEAT(c, IF(id % 100000 < 99700, 0, 10000)), 256)) FROM t',
  'a sort of JSON documents of 100 KB':
    'SELECT j FROM (SELECT k, JSON_ARRAY(REPEAT(c, 1200)) AS j FROM t LIMIT 3000) AS d ORDER BY k',
  'groups with values of 100 KB': 'SELECT MAX(REPEAT(c, 1200)) FROM t WHERE id < 6000 GROUP BY k % 3000',
  'a GROUP_CONCAT of 2 MB':
    'SET group_concat_max_len = 100000000; SELECT GROUP_CONCAT(c ORDER BY k) FROM t WHERE id < 23000',
  'an INSERT of 8 MB': insertOf(listOf(75_000, (at) => `(${at},${at},'${'x'.repeat(90)}')`)),
  'an INSERT of 20,000 rows of expressions': insertOf(listOf(20_000, (at) => `(${at},${at}+1,CONCAT('x',${at}))`)),
};
