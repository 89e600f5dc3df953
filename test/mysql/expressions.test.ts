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
const CASES = Number(process.env.CASES ?? 2500);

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
    { name: 'single operations', depth: 1, misfits: 0, share: 0.975 },
    { name: 'nested operations on operands of any type', depth: 3, misfits: 0.1, share: 0.955 },
  ])('$name', async ({ share, ...shape }) => {
    const random = new Random(SEED);
    await expectAgreement(
      Array.from({ length: CASES }, () => [`SELECT ${randomExpression(random, shape)} FROM sample ORDER BY id`]),
      share,
    );
  });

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
});
