import { expect, test } from 'vitest';
import { read16 } from '../../../engine/format/bytes';
import { PageType, pageTypeOf } from '../../../engine/format/fil-page';
import { slotCountOf } from '../../../engine/format/index-page';
import { undoRecordRange } from '../../../engine/format/undo-pages';
import { decodeUndoRecord, UndoType } from '../../../engine/format/undo-record';
import { openSql } from '../../support/sql';

test('a new table is a 96 KiB file; 16 rows make 5 slots; 48,000 bytes take 3 BLOB pages', () => {
  const db = openSql();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, body TEXT)');
  const { catalog, pages } = db.server.storage;
  const { space, clustered } = catalog.openTable('test', 't').table;
  expect(space.file.size()).toBe(96 * 1024);

  for (let id = 1; id <= 16; id++) db.run(`INSERT INTO t VALUES (${id}, 'row')`);
  expect(slotCountOf(pages.pool.peek(space, clustered.rootPage))).toBe(5);

  db.run("INSERT INTO t VALUES (17, REPEAT('x', 48000))");
  const resident = [...pages.pool.lru].filter((frame) => frame.space === space);
  expect(resident.filter((frame) => pageTypeOf(frame.bytes) === PageType.BLOB)).toHaveLength(3);
  expect(db.value('SELECT body FROM t WHERE id = 17')).toBe('x'.repeat(48_000));
});

test('undo records are numbered from 0, and point back to the versions that they replace', () => {
  const db = openSql();
  db.run(`CREATE TABLE undo_demo (id INT PRIMARY KEY, key1 VARCHAR(100), col VARCHAR(100), KEY (key1));
    BEGIN;
    INSERT INTO undo_demo VALUES (1, 'one', 'first'), (2, 'two', 'second');
    DELETE FROM undo_demo WHERE id = 1;
    UPDATE undo_demo SET key1 = 'deux', col = 'later' WHERE id = 2`);
  const { transactions, pages } = db.server.storage;
  const [trx] = transactions.writers.values();
  const records = trx.undoLogs.flatMap(({ segment, header }) => {
    const page = pages.pool.peek(segment.space, header.pageNo);
    const found = [];
    const { start, end } = undoRecordRange(page, header);
    for (let offset = start; offset < end; offset = read16(page, offset)) {
      found.push({ ...decodeUndoRecord(page, offset, 1), at: { pageNo: header.pageNo, offset } });
    }
    return found;
  });
  const texts = (fields) =>
    fields.map(({ position, value }) => [position, position === 0 ? value[3] : value.toString()]);

  expect(records.map(({ undoNo, type }) => [undoNo, type])).toEqual([
    [0, UndoType.INSERT_REC],
    [1, UndoType.INSERT_REC],
    [2, UndoType.DEL_MARK_REC],
    [3, UndoType.UPD_EXIST_REC],
  ]);
  expect(records[2].previous).toMatchObject({ trxId: trx.id, rollPointer: { insert: true, ...records[0].at } });
  expect(records[3].previous).toMatchObject({ trxId: trx.id, rollPointer: { insert: true, ...records[1].at } });
  expect(texts(records[2].indexed)).toEqual([
    [0, 1],
    [3, 'one'],
  ]);
  expect(texts(records[3].indexed)).toEqual([
    [0, 2],
    [3, 'two'],
  ]);
  expect(texts(records[3].changed)).toEqual([
    [3, 'two'],
    [4, 'second'],
  ]);
});
