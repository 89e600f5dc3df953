// For `limits.ts`: runs one of the long value cases, whose prepared statements `mariadb` cannot send.
import { setTimeout as sleep } from 'node:timers/promises';
import { BINARY_COLLATION } from '../../engine/values/column-type';
import { connectClient } from '../support/client';
import { LONG_VALUE_CASES } from './long-value-cases';

const [port, name] = process.argv.slice(2);
const client = await connectClient(Number(port), { database: 'bench' });
// The library then sends each character as one byte, while the server still takes the bytes for utf8mb4.
client.link.config.charsetNumber = BINARY_COLLATION;
await client.run(
  'CREATE TABLE u (id INT PRIMARY KEY, n INT, b LONGBLOB, t LONGTEXT CHARSET utf8mb4, l LONGTEXT CHARSET latin1)',
);
await LONG_VALUE_CASES[name](client);
await client.run('DELETE FROM u');
// The table stays until purge has freed the values.
while (!/History list length 0\n/.test((await client.rows('SHOW ENGINE INNODB STATUS'))[0][2]!)) await sleep(20);
await client.run('DROP TABLE u');
client.close();
