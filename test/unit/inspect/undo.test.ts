import { afterAll, expect, test } from 'vitest';
import { requireIndex, type Source } from '../../../engine/inspect/source';
import { DeadFiles } from '../../../engine/inspect/sources/dead-files';
import { parseKey } from '../../../engine/inspect/tree-search';
import { viewRollbackSegment, viewUndoLog } from '../../../engine/inspect/undo/undo-logs';
import { viewUndo } from '../../../engine/inspect/undo/undo-overview';
import { versionChain } from '../../../engine/inspect/undo/version-chain';
import { insertRows } from '../../support/dead-files';
import { copyOutDirectory, live } from '../../support/inspect';
import { cleanUp } from '../../support/server-process';
import { openSql } from '../../support/sql';

afterAll(cleanUp);

function chainOf(source: Source, table: string, key: string) {
  const index = requireIndex(source, table);
  return versionChain(source, index, parseKey(index, key));
}

const activeRecords = (source: Source) => viewUndo(source).active.flatMap((log) => viewUndoLog(source, log).records);

test("a transaction's undo records are numbered across its two logs, and point back to each other", () => {
  const db = openSql();
  db.run('CREATE TABLE undo_demo (id INT PRIMARY KEY, key1 VARCHAR(9), col VARCHAR(9), KEY (key1))');
  db.run("BEGIN; INSERT INTO undo_demo VALUES (1, 'a', 'x'), (2, 'b', 'y'); DELETE FROM undo_demo WHERE id = 1");
  db.run("UPDATE undo_demo SET key1 = 'c', col = 'z' WHERE id = 2");
  db.server.storage.pages.flushPages();
  const dead = DeadFiles.open(copyOutDirectory(db));
  const records = activeRecords(live(db));
  expect(records.map(({ undoNo, type, key }) => `${undoNo} ${type} ${key}`)).toEqual([
    '0 TRX_UNDO_INSERT_REC 1',
    '1 TRX_UNDO_INSERT_REC 2',
    '2 TRX_UNDO_DEL_MARK_REC 1',
    '3 TRX_UNDO_UPD_EXIST_REC 2',
  ]);
  expect(records.slice(2).map(({ previous }) => previous!.rollPointer.offset)).toEqual([
    records[0].offset,
    records[1].offset,
  ]);
  expect(records[3].changed).toEqual([
    { name: 'key1', text: 'b' },
    { name: 'col', text: 'y' },
  ]);
  expect(records[2].indexed.map(({ name }) => name)).toEqual(['id', 'key1']);
  expect(activeRecords(dead)).toEqual(records);
  dead.close();
});

test('each read view sees the version that its own SELECT gives, for the reason shown', () => {
  const db = openSql();
  const [early, middle, writer, late] = Array.from({ length: 4 }, () => db.connect());
  const snapshot = 'START TRANSACTION WITH CONSISTENT SNAPSHOT';
  db.run('CREATE TABLE t (id INT PRIMARY KEY, n INT); CREATE TABLE other (id INT PRIMARY KEY)');
  early.run(snapshot);
  db.run('INSERT INTO t VALUES (1, 10)');
  middle.run(snapshot);
  writer.run('BEGIN; INSERT INTO other VALUES (1)');
  db.run('UPDATE t SET n = 20');
  writer.run('UPDATE t SET n = 30; SELECT * FROM t');
  late.run(snapshot);

  const { versions, views, end } = chainOf(live(db), 't', '1');
  expect(versions.map(({ values, writer: by }) => [values[1], by])).toEqual([
    ['30', writer.session.id],
    ['20', null],
    ['10', null],
  ]);
  expect(end).toBe('inserted');
  const viewOf = ({ session }: typeof early) => views.find(({ connection }) => connection === session.id)!;
  for (const connection of [early, middle, writer, late]) {
    const { sees } = viewOf(connection);
    expect(sees === null ? [] : [versions[sees].values]).toEqual(connection.rows('SELECT * FROM t'));
  }
  expect(viewOf(writer).rules).toEqual(['own']);
  expect(viewOf(late).rules).toEqual(['was-active', 'had-committed']);
  expect(viewOf(middle).rules).toEqual(['after-snapshot', 'after-snapshot', 'before-oldest-active']);
  expect(viewUndo(live(db)).views![0].connection).toBe(early.session.id);
});

test('history waits for the oldest view, and once it is purged the chain ends', () => {
  const db = openSql();
  const purge = () => db.env.clock.run(db.server.storage.background.step('purge'));
  const reader = db.connect();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0)');
  purge();
  reader.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  db.run('UPDATE t SET n = 1; DELETE FROM t; INSERT INTO t VALUES (1, 2)');
  purge();
  const source = live(db);
  const { segments, historyLength } = viewUndo(source);
  const history = segments.flatMap((segment) => viewRollbackSegment(source, segment).history);
  const { versions } = chainOf(source, 't', '1');
  expect(historyLength).toBe(3);
  expect(history.map(({ trxId }) => trxId).sort()).toEqual(
    versions
      .slice(0, 3)
      .map(({ trxId }) => trxId)
      .sort(),
  );
  expect(versions.map(({ deleted, undoType }) => [deleted, undoType])).toEqual([
    [false, null],
    [true, 'TRX_UNDO_UPD_DEL_REC'],
    [false, 'TRX_UNDO_DEL_MARK_REC'],
    [false, 'TRX_UNDO_UPD_EXIST_REC'],
  ]);
  reader.run('COMMIT');
  purge();
  expect(viewUndo(live(db)).historyLength).toBe(0);
  expect(chainOf(live(db), 't', '1')).toMatchObject({ end: 'purged', versions: [{ values: ['1', '2'] }] });
});

test('a long log in an undo tablespace is followed page by page, from any of its records', () => {
  const db = openSql({ undoTablespaces: 2 });
  db.run('CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(500))');
  db.run(insertRows('t', 200, (n) => `${n}, REPEAT('a', 400)`));
  db.run("BEGIN; UPDATE t SET v = REPEAT('b', 400)");
  const source = live(db);
  const { rollbackSegment: rseg, pageNo: page, offset } = chainOf(source, 't', '150').versions[0].rollPointer;
  const detail = viewUndoLog(source, { rseg, page, offset });
  expect(source.space(detail.log.space)!.info.role).toBe('undo');
  expect(detail.pages).toHaveLength(detail.log.pageCount);
  expect(detail.records.find((record) => record.offset === offset)!.key).toBe('150');
  const all = detail.pages.flatMap((each) => viewUndoLog(source, { rseg, page: each.page }).records);
  expect(all.map(({ undoNo }) => undoNo)).toEqual([...Array(200).keys()]);
});

test("a temporary table's versions come from the undo in ibtmp1", () => {
  const db = openSql();
  db.run(
    'CREATE TEMPORARY TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, -1); BEGIN; UPDATE t SET n = 2',
  );
  const source = live(db);
  const label = source.indexes().find(({ space }) => source.space(space)!.info.role === 'temporary')!;
  const { versions } = chainOf(source, label.table, '1');
  expect(versions.map(({ values, at }) => [values[1], at.space])).toEqual([
    ['2', label.space],
    ['-1', label.space],
  ]);
});
