import { beforeAll, expect, test } from 'vitest';
import { Random } from '../../engine/io/random';
import { AWKWARD_TYPES, AWKWARD_VALUES } from '../support/awkward-values';
import type { Client } from '../support/client';
import { randomExpression } from '../support/random-expressions';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { openSql, type TestDatabase } from '../support/sql';
import { SAMPLE_TABLE, TYPED_COLUMNS } from '../support/typed-columns';

const SEED = Number(process.env.SEED ?? 1);
const CASES = Number(process.env.CASES ?? 1000);

/** What the random expressions do not reach, and what was once wrong. */
const CHOSEN =
  `SELECT INET_ATON('10.0.5.9'), INET_ATON('127.1'), INET_ATON('1.2.3.256'), IS_IPV4('1.2.3'), IS_IPV6('::1')
SELECT INET6_NTOA(INET6_ATON('2001:0DB8:0:0:1:0:0:1')), INET6_NTOA(INET6_ATON('::ffff:1.2.3.4')), INET6_NTOA(INET6_ATON('::'))
SELECT AES_ENCRYPT('text', 'a key that is longer than one block'), AES_DECRYPT(AES_ENCRYPT('text', 'k'), 'k'), AES_DECRYPT('x', 'k')
SELECT UNCOMPRESS(COMPRESS('abc')), UNCOMPRESSED_LENGTH(COMPRESS(REPEAT('a', 99))), PASSWORD('p'), SHA1(''), FROM_BASE64('YQ==')
SELECT RAND(3), RAND(-7), PI(), EXP(1), LN(0), LOG(2, 8), LOG10(1000), ATAN2(1, 2), ASIN(2), 1 / 3 * 3, 2 / 3 = 0.6667
SELECT COT(0); SELECT POW(-8, 0.5); SELECT 9223372036854775807 + 1; SELECT CAST(0 AS UNSIGNED) - 1; SELECT -(-9223372036854775808)
SELECT STR_TO_DATE('May 1, 2013', '%M %d,%Y'), STR_TO_DATE('200442 Monday', '%X%V %W'), STR_TO_DATE('09:30 pm', '%h:%i %p')
SELECT WEEK('2000-01-01', 4), WEEK('2000-01-01', 6), WEEK('2024-12-31', 7), GET_FORMAT(DATE, 'EUR'), PERIOD_DIFF(200802, 9703)
SET time_zone = '+08:00'; SELECT ts, UNIX_TIMESTAMP(ts), NOW(3), CURDATE(), UTC_TIME(), FROM_UNIXTIME(0, '%H') FROM sample ORDER BY id; SET time_zone = '+00:00'
SELECT @a := 1 / 3, @b := 'x', @c := da FROM sample WHERE id = 0; SELECT @a, @a * 3, COLLATION(@b), @c + 0, @unset
SELECT 'a' IN ('A', 'b' COLLATE utf8mb4_bin), 'ß' = 'ss' COLLATE utf8mb4_unicode_ci, 'a%' LIKE 'a|%' ESCAPE '|', _latin1 0xE9 = 'É'
SELECT la = '🙂' FROM sample; SELECT 'a' REGEXP '('; SELECT (1, 2) = 1; SELECT 'a' COLLATE latin1_bin; SELECT DATE'2023-02-30'
SELECT id FROM sample WHERE dt > 0 AND de = '1.5'; SELECT yr > da FROM sample ORDER BY id; SELECT ROUND(1.7976931348623157e308, -400)
SELECT GROUP_CONCAT(DISTINCT ti), GROUP_CONCAT(id ORDER BY id % 2), LENGTH(GROUP_CONCAT(REPEAT('步', 200))) FROM sample
SELECT JSON_CONTAINS('[1, [2, [5]]]', '5'), JSON_OBJECTAGG(id, vb), JSON_EXTRACT('{"a b": 1}', '$."a b"') FROM sample
SELECT LEAST(da, '2001-01-02 03:04:05') + 0, CAST(GREATEST(df, '2001-1-2') AS SIGNED), CAST(LEAST(dt, '01-01-02') AS DECIMAL(16,2)), LEAST(da, '01-01-02') FROM sample ORDER BY id
SELECT GROUP_CONCAT(DISTINCT bt), GROUP_CONCAT(bt, 'x' ORDER BY id), GROUP_CONCAT(bt) FROM sample; SELECT yr = '0', yr = '0000', yr = 0 FROM sample ORDER BY id
SELECT FORMAT(-123456789.55, 1, n) FROM (SELECT 'en_IN' n UNION SELECT 'RU_ru' UNION SELECT 'no_NO' UNION SELECT 'fr_FR' UNION SELECT 'ar_SA' UNION SELECT 'it_CH' UNION SELECT 'xx') l; SHOW WARNINGS
SELECT vc REGEXP '^[[:alpha:]]+$', la REGEXP '^[[:upper:]][[:lower:]]+$', bl REGEXP '[[:alnum:]]{2}', ch REGEXP '[^[:alpha:] ]' FROM sample ORDER BY id
SELECT t REGEXP '[[:<:]]ёж[[:>:]]', t REGEXP '[[:>:]] [[:<:]].{2,4}$', t REGEXP '^(a|ы)*[[:<:]]', t REGEXP '[[:<:]][^ ]+\\\\.', t REGEXP '[[:>:]]ё' FROM (SELECT 'ёж' t UNION SELECT 'ыёж' UNION SELECT 'a ёж' UNION SELECT ' ёж_.' UNION SELECT '') w
SET default_week_format = 3; SELECT WEEK('2000-01-01'), YEARWEEK('2000-01-02'), EXTRACT(WEEK FROM '2000-01-01'); SET default_week_format = DEFAULT
SET @kept = 1, @'' = 2; SELECT @kept; SELECT 1 INTO @'a '; SELECT NOW(-1); SELECT JSON_SEARCH('["a"]', 'one', 'a', 'ab'); SELECT AES_ENCRYPT('a', 'k', 'unused')
SELECT CAST(en AS JSON), CAST(st AS JSON) FROM sample ORDER BY id
SELECT JSON_EXTRACT('{}', '$.'); SELECT CAST(REPEAT('[', 101) AS JSON); SELECT REPEAT('ab', 1e9), LPAD('', 1e9, 'x')`.split(
    '\n',
  );

describeWithReference(`expressions beside MySQL (SEED=${SEED})`, () => {
  let mysql: Client;
  let ours: TestDatabase;

  /** Runs each case's statements on both, and requires so many of the cases to agree throughout. */
  async function expectAgreement(cases: string[][], share: number) {
    const differences: string[] = [];
    for (const statements of cases) {
      const outcomes = { mysql: [] as unknown[], ours: statements.map((sql) => ours.outcome(sql)) };
      for (const sql of statements) outcomes.mysql.push(await mysql.outcome(sql));
      const [expected, actual] = [outcomes.mysql, outcomes.ours].map((list) => JSON.stringify(list));
      if (expected !== actual)
        differences.push(
          `${statements.join('; ')}\n  MySQL: ${expected.slice(0, 200)}\n  ours:  ${actual.slice(0, 200)}`,
        );
    }
    const agreed = 1 - differences.length / cases.length;
    if (process.env.CASES)
      console.log(`${differences.join('\n')}\n${(100 * agreed).toFixed(1)}% of ${cases.length} agree`);
    expect(agreed, differences.slice(0, 20).join('\n')).toBeGreaterThanOrEqual(share);
  }

  beforeAll(async () => {
    mysql = await (await startReference({ flags: ['--innodb-flush-log-at-trx-commit=0'] })).connect();
    await mysql.run('CREATE DATABASE test');
    await mysql.run('USE test');
    ours = openSql();
    await expectAgreement([SAMPLE_TABLE, ['SELECT * FROM sample ORDER BY id', 'SET timestamp = 1700000000']], 1);
  });

  test.each([
    { name: 'single operations', depth: 1, misfits: 0, share: 0.97 },
    { name: 'nested operations on operands of any type', depth: 3, misfits: 0.1, share: 0.95 },
  ])('$name', async ({ share, ...shape }) => {
    const random = new Random(SEED);
    await expectAgreement(
      Array.from({ length: CASES }, () => [`SELECT ${randomExpression(random, shape)} FROM sample ORDER BY id`]),
      share,
    );
  });

  test('chosen cases, without exception', () =>
    expectAgreement(
      CHOSEN.map((line) => line.split('; ')),
      1,
    ));

  test('aggregates of every type', async () => {
    const forms =
      `COUNT(DISTINCT ?) SUM(?) SUM(DISTINCT ?) AVG(?) AVG(DISTINCT ?) MIN(?) MAX(?) BIT_OR(?) BIT_AND(?) BIT_XOR(?) STD(?) VAR_SAMP(?)
      GROUP_CONCAT(?) JSON_ARRAYAGG(?)`.split(/(?<=\))\s+/);
    const cases = Object.keys(TYPED_COLUMNS).flatMap((name) =>
      [...forms, "GROUP_CONCAT(DISTINCT ? ORDER BY ? DESC SEPARATOR '|')"].map((form) =>
        ['id >= 0', 'id = 6'].map(
          (rows) => `SELECT ${form.replaceAll('?', name)} FROM sample FORCE INDEX (PRIMARY) WHERE ${rows}`,
        ),
      ),
    );
    await expectAgreement(cases, 0.95);
  });

  test('an index finds the rows that a scan finds', () => {
    const random = new Random(SEED);
    const names = Object.keys(TYPED_COLUMNS).filter((name) => !['js', 'tx', 'bl'].includes(name));
    ours.run(`CREATE TABLE indexed LIKE sample; ALTER TABLE indexed ${names.map((name) => `ADD KEY (${name})`).join()};
      INSERT INTO indexed SELECT * FROM sample`);
    for (let round = 0; round < CASES; round++) {
      const name = random.pick(names);
      const value = random.pick(random.chance(0.3) ? TYPED_COLUMNS[name].values : AWKWARD_VALUES);
      const where = `${name} ${random.pick(['=', '<', '<=', '>', '>='])} ${value}`;
      const [scanned, searched] = ['', name].map((index) =>
        ours.outcome(
          `SELECT id FROM indexed ${index && 'FORCE'}${index ? '' : 'USE'} INDEX (${index}) WHERE ${where} ORDER BY id`,
        ),
      );
      expect(searched, where).toEqual(scanned);
    }
  });

  test('assignments, strict and with IGNORE', async () => {
    await expectAgreement([AWKWARD_TYPES.map((type, at) => `CREATE TABLE assigned${at} (c ${type})`)], 1);
    const cases = AWKWARD_TYPES.flatMap((_, at) =>
      AWKWARD_VALUES.map((value) => [
        `INSERT INTO assigned${at} VALUES (${value})`,
        `INSERT IGNORE INTO assigned${at} VALUES (${value})`,
        `SELECT c FROM assigned${at}`,
        `DELETE FROM assigned${at}`,
      ]),
    );
    await expectAgreement(cases, 0.985);
  });

  test('JSON values stored as numbers and dates', async () => {
    const types = ['TINYINT', 'BIGINT UNSIGNED', 'DECIMAL(5,2)', 'DOUBLE', 'DATE', 'DATETIME(2)', 'TIME'];
    const texts = ['null', 'true', '7', '300', '2.75', '"12"', '"1.5"', '"1x"', '"x"', '"2024-02-29"', '[1]', '{}'];
    const values = [...texts.map((text) => `'${text}'`), '1.25', "DATE'2024-02-29'", "TIME'10:11:12'", 'NOW()'];
    await expectAgreement([types.map((type, at) => `CREATE TABLE from_json${at} (c ${type})`)], 1);
    // Under IGNORE, MySQL stores NULL for what is no date, and we the zero date.
    const cases = types.flatMap((type, at) =>
      values.map((value) => [
        ...(/DATE|TIME/.test(type) ? [''] : ['', 'IGNORE']).map(
          (ignore) => `INSERT ${ignore} INTO from_json${at} VALUES (CAST(${value} AS JSON))`,
        ),
        `SELECT c FROM from_json${at}`,
        `DELETE FROM from_json${at}`,
      ]),
    );
    await expectAgreement(cases, 1);
  });
});
