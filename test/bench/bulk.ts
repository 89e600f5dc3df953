// Loading, indexing and aggregating a million rows, against MySQL 5.7. Rates are in rows.
import assert from 'node:assert';
import type { Client } from '../support/client';
import { compare, CREATE_TABLE, insertStatements, load, seconds, startBoth } from './measure';

const ROWS = 1_000_000;
const AGGREGATES = {
  'scan and aggregate': 'SELECT COUNT(*), SUM(k), MAX(c) FROM t WHERE k % 3 = 0',
  'scan and group': 'SELECT k % 100 AS g, COUNT(*), AVG(id) FROM t GROUP BY g ORDER BY g',
};

const servers = await startBoth(['--innodb-buffer-pool-size=256M']);
const clients = await Promise.all(servers.map((server) => server.connect('bench')));
const statements = [...insertStatements(ROWS)];
const rateOf = async (work: () => unknown) => ROWS / (await seconds(work));

await compare('load', clients, 3, async (client: Client) => {
  await load(client, ['DROP TABLE IF EXISTS t', CREATE_TABLE]);
  return rateOf(() => load(client, statements));
});
for (const [label, sql] of Object.entries(AGGREGATES)) {
  assert.deepStrictEqual(await clients[0].rows(sql), await clients[1].rows(sql));
  await compare(label, clients, 5, (client) => rateOf(() => client.rows(sql)));
}
await compare('build a secondary index', clients, 3, async (client) => {
  const rate = await rateOf(() => client.run('CREATE INDEX by_k ON t (k)'));
  await client.run('DROP INDEX by_k ON t');
  return rate;
});
for (const server of servers) await server.kill();
