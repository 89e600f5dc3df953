import { expect, it } from 'vitest';
import { openingSteps, takeStartingPoint } from '../../../engine/lab/lessons/starting-point';
import { statementTap } from '../../../engine/lab/lessons/statement-tap';
import { parseScenario } from '../../../engine/scenario/parse';
import { ScenarioPlayer } from '../../../engine/scenario/player';
import { ScenarioRecorder } from '../../../engine/scenario/recorder';
import { SimulatedStage } from '../../../engine/scenario/simulated-stage';
import { scenarioText } from '../../../engine/scenario/write';
import { differences } from '../../support/scenario-files';
import { openSql } from '../../support/sql';

it('a recording brings along the tables and settings that it needs, and no others, and replays as it went', async () => {
  const db = openSql();
  db.run(`CREATE DATABASE shop; USE shop;
    CREATE TABLE owner (id INT PRIMARY KEY, photo BLOB, note TEXT); INSERT INTO owner VALUES (1, 0x00ff, 'it''s\n-- @kill\n');
    CREATE TABLE account (id INT PRIMARY KEY, owner_id INT, balance INT, FOREIGN KEY (owner_id) REFERENCES owner (id));
    INSERT INTO account VALUES (1, 1, 100), (2, 1, 200);
    CREATE VIEW total AS SELECT SUM(balance) AS amount FROM account;
    CREATE TABLE secret SELECT 'private' AS word;
    CREATE TABLE log (n INT PRIMARY KEY); INSERT INTO log VALUES ${Array.from({ length: 1200 }, (_, n) => `(${n})`)}`);
  const [a, b] = [db.connect(), db.connect()];
  a.run('USE shop');
  b.run('USE shop; SET autocommit = 0, SESSION transaction_isolation = "READ-COMMITTED"');
  const names = new Map([
    ['A', a.session],
    ['B', b.session],
  ]);

  const start = db.env.clock.run(takeStartingPoint(db.server, names));
  const recorder = new ScenarioRecorder();
  db.server.interceptor = statementTap(
    (session) => [...names].find(([, named]) => named === session)?.[0],
    (event) => recorder.add(event),
  );
  db.run('SELECT * FROM secret');
  a.run('SELECT * FROM total; SELECT * FROM log; BEGIN; UPDATE account SET balance = 0 WHERE id = 1');
  b.run('UPDATE account SET balance = 0 WHERE id = 2; SELECT @@tx_isolation');
  a.start('DELETE FROM account WHERE id = 2');
  expect(b.outcome('DELETE FROM account WHERE id = 1')).toBe('error 1213');
  const cancelled = b.start('DELETE FROM account');
  b.session.cancel();
  expect(() => cancelled.finish()).toThrow(/interrupted/);
  const released = b.start('SELECT * FROM account FOR UPDATE');
  a.close();
  released.finish();

  const recorded = recorder.steps();
  const text = scenarioText({
    title: {},
    settings: {},
    steps: [...openingSteps(start, recorded), ...recorded],
    conclusion: {},
  });
  expect(text).toMatch(
    /Only the first 1000 rows of log.*> waits.*error 1213.*@cancel B.*@disconnect A\n-- > B: \| id/s,
  );
  expect(text).not.toMatch(/secret|private/);
  expect(differences(await new ScenarioPlayer(parseScenario(text), new SimulatedStage({})).play())).toEqual([]);
});
