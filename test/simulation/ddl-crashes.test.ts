import { expect, test } from 'vitest';
import { DiskError } from '../../engine/io/disk';
import { DDL_CASES, DDL_SETUP } from '../support/ddl-cases';
import { openSql } from '../support/sql';

/** Each cut costs a recovery, so by default the power goes before every other operation. STRIDE=1 tries them all. */
const STRIDE = Number(process.env.STRIDE ?? 2);

/** Everything that DDL can change: definitions, rows, the dictionary, and the files. */
function stateOf(db) {
  const { disk } = db.env;
  const files = disk
    .list('')
    .flatMap(({ name, isDirectory }) => (isDirectory ? disk.list(name).map((file) => `${name}/${file.name}`) : name));
  const tables = db
    .rows("SELECT table_name, table_type FROM information_schema.tables WHERE table_schema = 'test'")
    .map(([name]) => ({
      definition: db.rows(`SHOW CREATE TABLE test.${name}`)[0][1],
      rows: db.outcome(`SELECT * FROM test.${name}`),
    }));
  const dictionary = db.rows(`SELECT t.name, i.name FROM information_schema.innodb_sys_tables t
    JOIN information_schema.innodb_sys_indexes i USING (table_id) ORDER BY 1, 2`);
  return JSON.stringify({
    files,
    tables,
    dictionary,
    spaces: db.column('SELECT path FROM information_schema.innodb_sys_datafiles ORDER BY 1'),
  });
}

/** Runs `work` and cuts the power just before its nth disk operation. False if it had fewer. */
function cutShort(db, nth, work) {
  let count = 0;
  db.env.disk.fault = () => (++count >= nth ? 'EIO' : undefined);
  try {
    work();
  } catch (error) {
    if (count < nth && !(error instanceof DiskError)) throw error;
  }
  db.env.disk.fault = undefined;
  return count >= nth;
}

test.each(DDL_CASES)('%s is whole or absent after a power cut at any moment', (statement, undo) => {
  const db = openSql({ bufferPoolSize: 5 << 20 });
  db.run(DDL_SETUP);
  const before = stateOf(db);
  db.run(statement);
  const after = stateOf(db);
  expect(after).not.toBe(before);
  db.run(undo);

  const outcomes = new Set();
  for (let round = 0, interrupted = true; interrupted; round++) {
    const nth = 1 + round * STRIDE + (statement.length % STRIDE);
    interrupted = cutShort(db, nth, () => db.run(statement));
    // Every third recovery is itself cut short.
    if (round % 3 === 2) cutShort(db, nth, () => db.restart('power-cut'));
    db.restart(round % 4 === 3 ? 'kill' : 'power-cut');

    const state = stateOf(db);
    if (!interrupted || state !== before)
      expect(JSON.parse(state), `cut before operation ${nth}`).toEqual(JSON.parse(after));
    outcomes.add(state);
    const names = db.column(
      "SELECT CONCAT('test.', table_name) FROM information_schema.tables WHERE table_schema = 'test' AND engine = 'InnoDB'",
    );
    if (names.length > 0) expect(db.rows(`CHECK TABLE ${names}`).map((row) => row[3])).toEqual(names.map(() => 'OK'));
    if (state === after) db.run(undo);
  }
  expect(outcomes.size).toBe(2);
});
