import { describe, expect, it } from 'vitest';
import { parseScenario } from '../../../engine/scenario/parse';
import { ScenarioPlayer } from '../../../engine/scenario/player';
import { ScenarioRecorder } from '../../../engine/scenario/recorder';
import { SimulatedStage } from '../../../engine/scenario/simulated-stage';
import { scenarioText } from '../../../engine/scenario/write';

function playerOf(text: string) {
  const scenario = parseScenario(text);
  return new ScenarioPlayer(scenario, new SimulatedStage(scenario.settings));
}

const lastResults = async (text: string) => (await playerOf(text).play()).at(-1).results;
const TABLE = 'CREATE TABLE t (id INT PRIMARY KEY);\n';
const COUNT = '\n-- @restart\nSELECT COUNT(*) AS n FROM t;';

describe('the player', () => {
  it.each([
    [1, '@power-cut', '1'],
    [2, '@kill', '1'],
    [2, '@power-cut', '0'],
    [0, '@kill', '0'],
    [0, '@sleep 1.2s\n-- @power-cut', '1'],
    [0, '@shutdown', '1'],
  ])('at flush mode %i, after %j, finds %s row', async (mode, ending, count) => {
    const text = `-- @setting innodb_flush_log_at_trx_commit = ${mode}\n${TABLE}INSERT INTO t VALUES (1);\n-- ${ending}${COUNT}`;
    expect(await lastResults(text)).toEqual(['| n |', `| ${count} |`]);
  });

  it.each([
    ['before-commit-sync', '0'],
    ['after-commit-sync', '1'],
  ])('cuts the power at %s, where the client hears nothing', async (point, count) => {
    const reports = await playerOf(
      `${TABLE}-- @power-cut at ${point}\nINSERT INTO t VALUES (1);\nDO 1;${COUNT}`,
    ).play();
    expect(reports.slice(2).map(({ results }) => results.at(-1)?.slice(0, 10))).toEqual([
      'error 2013',
      'error 2002',
      undefined,
      `| ${count} |`,
    ]);
  });

  it('survives a crash during recovery', async () => {
    const reports = await playerOf(
      `${TABLE}INSERT INTO t VALUES (1);\n-- @kill\n-- @kill at during-recovery\n-- @restart\nDO 1;${COUNT}`,
    ).play();
    expect([reports.at(-3).results[0].slice(0, 10), reports.at(-1).results[1]]).toEqual(['error 2002', '| 1 |']);
  });

  it('pauses and steps a job, and repeats a statement', async () => {
    const history = "SHOW STATUS LIKE 'Innodb_history_list_length';\n";
    const reports = await playerOf(`${TABLE}INSERT INTO t VALUES (0);\n-- @sleep 1s\n-- @pause purge
-- @repeat 5\nUPDATE t SET id = id + 1;\n-- @sleep 1s\n${history}-- @step purge\n${history}`).play();
    expect([reports.at(-3), reports.at(-1)].map(({ ended }) => ended[0].outcome.rows[0][1])).toEqual(['5', '0']);
  });

  it('names the line of a step that cannot be taken', async () => {
    const blocked = `${TABLE}/* A */ LOCK TABLES t WRITE;\n/* B */ SELECT * FROM t;\n`;
    await expect(playerOf(`${blocked}DO 1;`).play()).rejects.toThrow(/line 4: B still waits/);
    await expect(playerOf(`${blocked}-- @await B`).play()).rejects.toThrow(/line 4: .* more than an hour/);
    await expect(playerOf('-- @cancel Z').play()).rejects.toThrow(/line 1: there is no connection Z/);
  });

  it.each([
    "LOAD DATA LOCAL INFILE 'package.json' INTO TABLE t",
    "LOAD DATA INFILE 'package.json' INTO TABLE t",
    "SELECT 1 INTO OUTFILE 'written.txt'",
    "CREATE TABLESPACE s ADD DATAFILE '../escaped.ibd'",
  ])('lets no file be reached by %s', async (sql) => {
    expect((await lastResults(`${TABLE}${sql};`))[0]).toMatch(/^error/);
  });
});

it('a recording replays with the results that were recorded', async () => {
  const recorder = new ScenarioRecorder();
  const ended = (connection, outcome) => recorder.add({ kind: 'ended', connection, outcome });
  const run = (connection, sql, outcome?) => {
    recorder.add({ kind: 'started', connection, sql });
    if (outcome) ended(connection, outcome);
  };
  run('A', '-- @kill\nCREATE TABLE t (id INT PRIMARY KEY);', { kind: 'ok', affectedRows: 0 });
  run('A', 'BEGIN -- a remark', { kind: 'ok', affectedRows: 0 });
  run('A', 'INSERT INTO t VALUES (1)', { kind: 'ok', affectedRows: 1 });
  run('B', 'INSERT INTO t VALUES (1)');
  ended('B', { kind: 'error', errno: 1205, message: 'Lock wait timeout' });
  run('B', 'SELECT * FROM t FOR UPDATE');
  run('A', 'COMMIT', { kind: 'ok', affectedRows: 0 });
  ended('B', { kind: 'rows', columns: ['id'], rows: [['1']] });

  const reports = await playerOf(
    scenarioText({ title: {}, settings: {}, steps: recorder.steps(), conclusion: {} }),
  ).play();
  expect(reports.map(({ matches }) => matches)).toEqual(new Array(7).fill(true));
  expect(reports.map(({ waiting }) => waiting.join())).toEqual(['', '', '', 'B', '', 'B', '']);
});
