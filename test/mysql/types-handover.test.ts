import { expect, test } from 'vitest';
import { Random } from '../../engine/io/random';
import { supportedCollations, type Collation } from '../../engine/values/collation';
import type { Client } from '../support/client';
import { startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import type { ServerProcess } from '../support/server-process';
import { COLUMN_DEFINITIONS, TYPED_COLUMNS } from '../support/typed-columns';

const FORMATS = ['DYNAMIC', 'REDUNDANT'];
const SMALL = ['--innodb-buffer-pool-size=32M', '--innodb-log-file-size=8M', '--innodb-flush-log-at-trx-commit=2'];
const INDEXED = Object.keys(TYPED_COLUMNS).filter((name) => name !== 'js');
const keyPart = (name: string) => (/TEXT|BLOB/.test(TYPED_COLUMNS[name].type) ? `${name}(3)` : name);

/** Letters that collations treat alike or expand, spaces and what sorts below them, and each UTF-8 length. */
const TRICKY = [...'aAbsSzZ0 \t\u0000\u00a0\u00adáÀäÄæÆßåÅéeEıIİiøœǆ́ﬁαΣςяЁё步枪机啊㐀가ｱ€\ufffd🙂🙃𝐀'];

/** Short words from a few characters each, so that many are equal or share a start. */
function wordsIn({ charset }: Collation, random: Random, count: number): string[] {
  const anyCharacter = () =>
    String.fromCodePoint(random.pick([random.int(1, 0x24f), random.int(0x250, 0xd7ff), random.int(0x4e00, 0x9fa5)]));
  const oneByte = () => charset.decodeExact(Buffer.of(random.int(0, 255)), 0, 1);
  const draw = () => (random.chance(0.6) ? random.pick(TRICKY) : charset.maxBytes === 1 ? oneByte() : anyCharacter());
  const alphabet = Array.from({ length: 400 }, draw).filter((one) => charset.firstInvalid(one) < 0);
  return Array.from({ length: count }, () => {
    const few = alphabet.slice(0, random.pick([4, 12, alphabet.length]));
    return `0x${charset.encode(Array.from({ length: random.int(1, charset.name === 'binary' ? 1 : 4) }, () => random.pick(few)).join('')).toString('hex')}`;
  });
}

const COLLATIONS = supportedCollations();
const collationTable = ({ charset }: Collation) => `text_${charset.name}`;
const CHARSET_TABLES = [...new Set(COLLATIONS.map(collationTable))];
const collationsOf = (table: string) => COLLATIONS.filter((collation) => collationTable(collation) === table);

async function createTables(db: Client) {
  for (const format of FORMATS) {
    const keys = INDEXED.map((name) => `KEY (${keyPart(name)})`).join(', ');
    await db.run(
      `CREATE TABLE types_${format} (id INT PRIMARY KEY, ${COLUMN_DEFINITIONS}, ${keys}, KEY mixed (ch(2), de, tf)) ROW_FORMAT=${format}`,
    );
  }
  for (const [at, table] of CHARSET_TABLES.entries()) {
    const columns = collationsOf(table).map(
      ({ name, id }) =>
        `v${id} VARCHAR(4) COLLATE \`${name}\`, c${id} CHAR(4) COLLATE \`${name}\`, KEY (v${id}), KEY (c${id}), KEY p${id} (v${id}(2))`,
    );
    await db.run(`CREATE TABLE ${table} (id INT PRIMARY KEY, ${columns.join(', ')}) ROW_FORMAT=${FORMATS[at % 2]}`);
  }
}

/** The same seed gives the same rows. */
async function addRows(db: Client, seed: number) {
  const random = new Random(seed);
  const insert = (table: string, rows: string[][]) =>
    db.run(
      `INSERT INTO ${table} VALUES ${rows.map((row, at) => `(${seed * 10_000 + at}, ${row.join(', ')})`).join(', ')}`,
    );
  for (const format of FORMATS) {
    const row = () => Object.values(TYPED_COLUMNS).map(({ values }) => random.pick([...values, 'NULL']));
    await insert(`types_${format}`, Array.from({ length: 150 }, row));
  }
  for (const table of CHARSET_TABLES) {
    const collations = collationsOf(table);
    const words = wordsIn(collations[0], random, collations[0].charset.maxBytes > 1 ? 1200 : 120);
    await insert(
      table,
      words.map((word) => collations.flatMap(() => [word, word])),
    );
  }
}

const TABLES = [...FORMATS.map((format) => `types_${format}`), ...CHARSET_TABLES];

/** Every row, the order of every index, and which values are equal. */
async function survey(db: Client, checksSorting = true) {
  const found: Record<string, unknown> = {};
  for (const table of TABLES) {
    expect(await db.rows(`CHECK TABLE ${table}`)).toEqual([[`d.${table}`, 'check', 'status', 'OK']]);
    found[table] = await db.rows(`SELECT * FROM ${table} ORDER BY id`);
    const columns = table.startsWith('types') ? INDEXED : collationsOf(table).map(({ id }) => `v${id}`);
    for (const name of columns) {
      found[`${table}.${name}`] = await db.rows(`SELECT id FROM ${table} FORCE INDEX (${name}) ORDER BY ${name}, id`);
      const sorted = `SELECT id FROM ${table} IGNORE INDEX (${name}) ORDER BY ${name}, id`;
      if (checksSorting) expect(await db.rows(sorted), sorted).toEqual(found[`${table}.${name}`]);
      found[`${table}.${name} distinct`] = await db.rows(`SELECT COUNT(DISTINCT ${name}) FROM ${table} USE INDEX ()`);
    }
  }
  return found;
}

async function using<T>(starting: Promise<ServerProcess>, work: (db: Client) => Promise<T>) {
  const server = await starting;
  const db = await server.connect();
  await db.run('CREATE DATABASE IF NOT EXISTS d');
  await db.run('USE d');
  const result = await work(db);
  db.close();
  await server.stop();
  return { directory: server.directory, result };
}

function expectSame(actual: Record<string, unknown>, expected: Record<string, unknown>) {
  expect(Object.keys(expected).filter((key) => JSON.stringify(actual[key]) !== JSON.stringify(expected[key]))).toEqual(
    [],
  );
}

describeWithReference('every type and collation', () => {
  test('MySQL checks and reads our indexes, adds to them, and we read them back', async () => {
    const ours = await using(startProduct({ flags: SMALL }), async (db) => {
      await createTables(db);
      await addRows(db, 1);
      return survey(db);
    });
    const { directory } = ours;
    const theirs = await using(startReference({ directory, flags: SMALL }), async (db) => {
      // Its own sort cuts short the keys of letters that expand, so only its indexes are the judge of order.
      expectSame(ours.result, await survey(db, false));
      await addRows(db, 2);
      return survey(db, false);
    });
    await using(startProduct({ directory, flags: SMALL }), async (db) => expectSame(await survey(db), theirs.result));
  });
});
