import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import knex from 'knex';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PASSWORD } from '../../support/client';
import { startListening } from '../../support/listening';

let engine: Awaited<ReturnType<typeof startListening>>;
beforeAll(async () => {
  engine = await startListening();
});
afterAll(() => engine.stop());

const lacks = (tool: string) => spawnSync(tool, ['--version']).error !== undefined;

async function runTool(tool: string, args: string[], input = '') {
  const login = ['--no-defaults', '--host=127.0.0.1', `--port=${engine.port}`, '--user=root', `--password=${PASSWORD}`];
  const running = promisify(execFile)(tool, [...login, '--default-character-set=utf8mb4', ...args], {
    encoding: 'latin1',
  });
  running.child.stdin.end(input, 'latin1');
  return (await running).stdout;
}

it("Knex's migrations run, and roll back", async () => {
  const migrations = {
    create: {
      async up({ schema }) {
        await schema.createTable('author', (table) => {
          table.increments();
          table.string('name').notNullable().unique();
          table.timestamps(true, true);
        });
      },
      down: ({ schema }) => schema.dropTable('author'),
    },
    extend: {
      up: ({ schema }) =>
        schema
          .createTable('book', (table) => {
            table.bigIncrements();
            table.integer('author_id').unsigned().references('author.id').onDelete('CASCADE');
            table.enum('state', ['draft', 'done']).defaultTo('draft').index();
            table.json('notes');
          })
          .alterTable('author', (table) => table.renameColumn('name', 'pen_name')),
      down: ({ schema }) => schema.dropTable('book'),
    },
  };
  const db = knex({
    client: 'mysql2',
    connection: { host: '127.0.0.1', port: engine.port, user: 'root', password: PASSWORD, database: 'test' },
    migrations: {
      migrationSource: {
        getMigrations: async () => Object.keys(migrations),
        getMigrationName: (name) => name,
        getMigration: async (name) => migrations[name],
      },
    },
  });
  try {
    expect(await db.migrate.latest()).toEqual([1, ['create', 'extend']]);
    await db.transaction(async (trx) => {
      const [id] = await trx('author').insert({ pen_name: 'Anonymous' });
      await trx('book').insert({ author_id: id, notes: '{"pages": 3}' });
      await trx.transaction((nested) => nested('book').insert({ author_id: 99 })).catch(() => {});
    });
    expect(await db('book').join('author', 'author.id', 'author_id').select('pen_name', 'state', 'notes')).toEqual([
      { pen_name: 'Anonymous', state: 'draft', notes: { pages: 3 } },
    ]);
    await db.migrate.rollback();
    expect(await db.schema.hasTable('author')).toBe(false);
  } finally {
    await db.destroy();
  }
});

it
  .skipIf(lacks('mariadb-dump') || lacks('mariadb'))
  .each([[[]], [['--single-transaction', '--routines', '--events']], [['--lock-all-tables', '--flush-logs']]])(
  'mariadb-dump %j writes what the mariadb client, where installed, loads back',
  async (flags) => {
    const script = `DROP DATABASE IF EXISTS shop; CREATE DATABASE shop; USE shop;
      CREATE TABLE t (id INT PRIMARY KEY, word VARCHAR(9), bytes BLOB); CREATE VIEW v AS SELECT id, word, HEX(bytes) AS hex FROM t;
      INSERT INTO t VALUES (1, _utf8mb4 x'F09F9880', x'00FF275C80C3'), (2, NULL, '');`;
    await runTool('mariadb', [], script);
    const dump = await runTool('mariadb-dump', [...flags, '--databases', 'shop']);
    await runTool('mariadb', [], `DROP DATABASE shop;\n${dump}`);
    expect(await engine.admin.rows('SELECT * FROM shop.v')).toEqual([
      ['1', '😀', '00FF275C80C3'],
      ['2', null, ''],
    ]);
  },
);
