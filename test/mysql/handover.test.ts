import { expect, test } from 'vitest';
import { makeSettings } from '../../engine/common/settings';
import { realEnvironment } from '../../engine/io/environment';
import { DataDirectory } from '../../engine/recovery/data-directory';
import { COLUMNS } from '../simulation/client';
import type { Tables } from '../simulation/model';
import { Simulation } from '../simulation/simulation';
import { Tally } from '../simulation/tally';
import type { Client } from '../support/client';
import { copyOutDirectory } from '../support/inspect';
import { startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import type { ServerProcess } from '../support/server-process';

const SMALL = ['--innodb-buffer-pool-size=5M', '--innodb-log-file-size=4M'];
const SERVERS = {
  Innoscope: (directory?: string) => startProduct({ directory, flags: [...SMALL, '--adopt'] }),
  MySQL: (directory?: string) => startReference({ directory, flags: SMALL }),
};

async function runAll(client: Client, statements: string[]) {
  for (const sql of statements) await client.run(sql);
}

/** Each table's rows, once CHECK TABLE has passed it. */
async function contentOf(server: ServerProcess, tables: string[], columns = '*') {
  const client = await server.connect();
  const content = [];
  for (const table of tables) {
    expect(await client.rows(`CHECK TABLE ${table}`)).toEqual([[table, 'check', 'status', 'OK']]);
    content.push(await client.rows(`SELECT ${columns} FROM ${table} ORDER BY id`));
  }
  client.close();
  return content;
}

/** Splits, overflow pages, merges and key changes, on a few hundred pages. */
function changes(table: string, first: number) {
  const row = (id: number) =>
    `(${id}, ${(id * 7919) % 1000}, REPEAT(MD5(${id}), 6), REPEAT('é${id}', ${id % 97 === 0 ? 6000 : 500}))`;
  return [
    `INSERT INTO ${table} VALUES ${Array.from({ length: 400 }, (_, i) => row(first + ((i * 761) % 400)))}`,
    `UPDATE ${table} SET k = k + 1, tag = REVERSE(tag) WHERE id % 5 = 0`,
    `DELETE FROM ${table} WHERE id BETWEEN ${first + 100} AND ${first + 250}`,
    `UPDATE ${table} SET id = -id - 1, body = NULL WHERE id % 30 = 0 AND id >= ${first}`,
  ];
}

/** Only we can finish a DDL statement of ours that a crash cut short, so such a seed is passed over. */
function afterPowerCut(seed: number): { directory: string; tables: Tables } {
  const simulation = new Simulation({ seed, runs: 6, tally: new Tally(), settings: { logFileSize: 4 << 20 } });
  let directory = '';
  simulation.run((disk) => {
    if (!simulation.model.pendingDefinition) directory = copyOutDirectory({ env: { disk } });
  });
  const { tables } = simulation.model;
  const hasRows = [...tables.values()].some(({ rows }) => rows.size > 50);
  return directory && hasRows ? { directory, tables } : afterPowerCut(seed + 1);
}

describeWithReference('handing a directory over', () => {
  test.each([
    ['Innoscope', 'stop', 'MySQL'],
    ['Innoscope', 'kill', 'MySQL'],
    ['MySQL', 'stop', 'Innoscope'],
    ['MySQL', 'kill', 'Innoscope'],
  ] as const)('from %s, after a %s, to %s', async (from, ending, to) => {
    const replayable = from === 'Innoscope' || ending === 'stop';
    const formats = ['dynamic', 'compact', 'redundant', ...(replayable ? ['compressed'] : [])];
    const tables = formats.map((format) => `d.${format}_rows`);
    const columns = 'id INT PRIMARY KEY, k INT, tag VARCHAR(192) CHARSET latin1, body TEXT, KEY (k), KEY (tag)';
    const writer = await SERVERS[from]();
    const [client, unfinished] = [await writer.connect(), await writer.connect()];
    await runAll(client, [
      'CREATE DATABASE d',
      ...formats.map((format, at) => `CREATE TABLE ${tables[at]} (${columns}) ROW_FORMAT=${format}`),
      ...tables.flatMap((table) => changes(table, 0)),
    ]);
    const committed = await contentOf(writer, tables);
    await runAll(unfinished, ['BEGIN', ...tables.flatMap((table) => changes(table, 2000).slice(0, 2))]);
    // This commit takes the unfinished transaction's log to the disk with its own.
    await client.run('CREATE TABLE d.last (id INT PRIMARY KEY)');
    await writer[ending]();

    const reader = await SERVERS[to](writer.directory);
    expect(await contentOf(reader, tables)).toEqual(committed);
    await runAll(await reader.connect(), changes(tables[0], 4000));
    const extended = await contentOf(reader, tables);
    await reader.stop();

    const again = await SERVERS[from](writer.directory);
    expect(await contentOf(again, tables)).toEqual(extended);
    await again.kill();
  });

  test('MySQL recovers the same rows from a simulated power cut as we do', async () => {
    const { directory, tables } = afterPowerCut(1);
    const reference = await SERVERS.MySQL(directory);
    const expected = [...tables.values()].map(({ rows }) =>
      [...rows.values()].sort((a, b) => a.id - b.id).map(({ id, k, tag, body }) => [String(id), String(k), tag, body]),
    );
    expect(await contentOf(reference, [...tables.keys()], COLUMNS)).toEqual(expected);
    await reference.kill();
  });

  test('the directory of a running MySQL is never adopted', async () => {
    const reference = await SERVERS.MySQL();
    const adopt = () => DataDirectory.open(realEnvironment(reference.directory), makeSettings(), { adopt: true });
    expect(adopt).toThrow('in use by a running MySQL server');
    await reference.kill();
    adopt().abandon();
  });
});
