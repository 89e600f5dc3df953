import type { Steps } from '../../engine/common/steps';
import type { Random } from '../../engine/io/random';
import type { Client } from './client';
import { randomStorage } from './configuration';
import type { Change, Model, ModelTable, Tables } from './model';
import type { Tally } from './tally';

export const DATABASES = ['a', 'b'];
export const TABLE_NAMES = ['a.t1', 'a.t2', 'a.t3', 'b.t1', 'b.t2'];

const TIMEOUT = 1205;
const DEADLOCK = 1213;

interface Definition {
  sql: string;
  apply(tables: Tables): void;
}

function create(name: string, random: Random, tally: Tally): Definition {
  const { format, options } = randomStorage(random);
  tally.add(`${format} tables`);
  // A unique key that may be null leaves the table to be clustered by a hidden row id.
  const key = random.chance(0.8) ? 'PRIMARY KEY' : 'UNIQUE';
  const columns = `id INT ${key}, k INT NOT NULL, tag VARCHAR(700), body MEDIUMTEXT, KEY by_k (k), KEY by_tag (tag)`;
  return {
    sql: `CREATE TABLE ${name} (${columns}) CHARSET=latin1 ${options}`,
    apply: (tables) =>
      tables.set(name, {
        rows: new Map(),
        extraIndex: false,
        extraColumn: false,
        hiddenKey: key === 'UNIQUE',
        version: 0,
      }),
  };
}

function randomDefinition(tables: Tables, random: Random, tally: Tally): Definition {
  const free = TABLE_NAMES.filter((name) => !tables.has(name));
  if (tables.size < 2 || (tables.size < 3 && random.chance(0.3))) return create(random.pick(free), random, tally);
  const name = random.pick([...tables.keys()]);
  const other = random.pick([...tables.keys()].filter((each) => each !== name));
  const { extraIndex, extraColumn } = tables.get(name)!;
  const alter = (sql: string, change: Partial<ModelTable> = {}): Definition => ({
    sql,
    apply: (state) => Object.assign(state.get(name)!, change),
  });
  const rename = (...steps: [string, string][]): Definition => ({
    sql: `RENAME TABLE ${steps.map(([from, to]) => `${from} TO ${to}`)}`,
    apply(state) {
      for (const [from, to] of steps) state.set(to, state.get(from)!).delete(from);
    },
  });
  const index = alter(extraIndex ? `DROP INDEX extra ON ${name}` : `CREATE INDEX extra ON ${name} (k, body(200))`, {
    extraIndex: !extraIndex,
  });
  return random.pick([
    index,
    index,
    alter(`ALTER TABLE ${name} ${extraColumn ? 'DROP extra' : 'ADD extra BIGINT DEFAULT 5'}`, {
      extraColumn: !extraColumn,
    }),
    alter(`ALTER TABLE ${name} ${randomStorage(random).options}, FORCE`),
    rename([name, free[0]]),
    rename([name, free[0]], [other, name], [free[0], other]),
    random.pick<Definition>([
      { sql: `TRUNCATE ${name}`, apply: (state) => state.get(name)!.rows.clear() },
      { sql: `DROP TABLE ${name}`, apply: (state) => state.delete(name) },
    ]),
  ]);
}

let lastVersion = 0;

/** One DDL statement. Only one client runs these, so the tables that it sees stay until it is done. */
export function* define(client: Client, model: Model, random: Random, tally: Tally): Steps {
  const { sql, apply } = randomDefinition(model.tables, random, tally);
  const change: Change = { description: sql, apply, definition: true, acknowledged: true };
  model.pendingDefinition = change;
  const { errno } = yield* client.run(sql, TIMEOUT, DEADLOCK);
  model.pendingDefinition = undefined;
  if (errno !== 0) return;
  model.record(change);
  for (const [name, table] of model.tables) if (sql.includes(name)) table.version = ++lastVersion;
  tally.add('DDL statements');
}

/** Work that must leave no trace after a crash, and compete for the pool meanwhile. */
export function* useTemporaryTable(client: Client, random: Random): Steps {
  const count = random.int(1, 60);
  yield* client.run('CREATE TEMPORARY TABLE a.scratch (id INT PRIMARY KEY, body TEXT)');
  yield* client.run(
    `INSERT INTO a.scratch VALUES ${Array.from({ length: count }, (_, id) => `(${id}, REPEAT('x', 6000))`)}`,
  );
  yield* client.think(50);
  const { rows } = yield* client.run('SELECT SUM(LENGTH(body)) FROM a.scratch');
  if (String(rows[0][0]) !== String(6000 * count))
    throw new Error(`A temporary table of ${count} rows has ${rows[0][0]} bytes`);
  yield* client.run('DROP TEMPORARY TABLE a.scratch');
}
