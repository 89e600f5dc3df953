// For `limits.ts`: stores, reads, replaces and deletes one BLOB through prepared statements, which `mariadb` cannot send.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectClient } from '../support/client';

const [port, length] = process.argv.slice(2).map(Number);
const client = await connectClient(port, { database: 'bench' });
await client.run('CREATE TABLE u (id INT PRIMARY KEY, b LONGBLOB)');
const value = randomBytes(length);
await client.link.execute('INSERT INTO u VALUES (1, ?)', [value]);
const [rows] = await client.link.execute({ sql: 'SELECT b FROM u WHERE id = ?', rowsAsArray: true }, [1]);
if (!value.equals((rows as unknown as Buffer[][])[0][0])) throw new Error('Another value came back');
await client.link.execute('UPDATE u SET b = ? WHERE id = 1', [value.reverse()]);
await client.run('DELETE FROM u');
// The table stays until purge has freed both values.
while (!/History list length 0\n/.test((await client.rows('SHOW ENGINE INNODB STATUS'))[0][2]!)) await sleep(20);
await client.run('DROP TABLE u');
client.close();
