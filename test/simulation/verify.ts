import { runNow, type Steps } from '../../engine/common/steps';
import type { SqlServer } from '../../engine/sql/server';
import { checkTable, checkTablespace } from '../../engine/table/check-table';
import { type Client, COLUMNS, rowsOf } from './client';
import { DATABASES } from './definitions';
import type { Tables } from './model';

/** Everything that the tables hold, through SQL. */
export function* readTables(client: Client): Steps<Tables> {
  const tables: Tables = new Map();
  for (const database of DATABASES) {
    for (const [table] of (yield* client.run(`SHOW TABLES FROM ${database}`)).rows) {
      const name = `${database}.${table}`;
      const definition = String((yield* client.run(`SHOW CREATE TABLE ${name}`)).rows[0][1]);
      tables.set(name, {
        rows: rowsOf(yield* client.run(`SELECT ${COLUMNS} FROM ${name}`)),
        extraIndex: definition.includes('KEY `extra`'),
        extraColumn: definition.includes('`extra` bigint'),
        hiddenKey: !definition.includes('PRIMARY KEY'),
        version: 0,
      });
    }
  }
  return tables;
}

export function* checkDirectory(server: SqlServer, client: Client, tables: Tables): Steps {
  for (const name of tables.keys()) {
    const { rows } = yield* client.run(`CHECK TABLE ${name}`);
    if (rows.length !== 1 || rows[0][3] !== 'OK') throw new Error(`CHECK TABLE: ${rows.join('; ')}`);
  }
  const { storage } = server;
  const problems = storage.pages.spaces.all().flatMap((space) => runNow(checkTablespace(storage, space)));
  for (const table of Object.values(storage.dictionary.tables)) problems.push(...(yield* checkTable(storage, table)));
  if (problems.length > 0) throw new Error(problems.join('\n'));
  for (const database of DATABASES) {
    for (const { name } of server.env.disk.list(database)) {
      const belongs = name === 'db.opt' || tables.has(`${database}.${name.replace(/\.(frm|ibd)$/, '')}`);
      if (!belongs) throw new Error(`The file ${database}/${name} was left behind`);
    }
  }
}
