import { expect, test } from 'vitest';
import { seekEdge } from '../../../engine/btree/search';
import { runNow } from '../../../engine/common/steps';
import { write16, write32 } from '../../../engine/format/bytes';
import { FIL } from '../../../engine/format/fil-page';
import { INDEX_PAGE } from '../../../engine/format/index-page';
import { setDeleteMark, setNextRecord } from '../../../engine/format/record-header';
import { SPACE_HEADER, XDES, XDES_ARRAY } from '../../../engine/format/space-pages';
import { int, intColumn, TestStore } from '../../support/row-store';

const DAMAGE = {
  'is out of key order': ({ page, record }) => write32(page, record, 9999),
  'is out of range or used twice': ({ page, record }) => setNextRecord(page, record + 22 + 4, true, record),
  'the header counts': ({ page }) => write16(page, INDEX_PAGE.recordCount, 3),
  'do not link to each other': ({ page }) => write32(page, FIL.next, 2),
  'the header says': ({ page }) => write16(page, INDEX_PAGE.garbageBytes, 1),
  'contains 1999 entries, should be 2000': ({ entries }) =>
    setDeleteMark(entries.frame.bytes, entries.record, true, true),
  'do not match their rows': ({ page, record }) => write32(page, record + 17, 77),
  FSP_FRAG_N_USED: ({ header }) => write32(header, SPACE_HEADER.fragmentPagesUsed, 1),
  'fragment page 3 is free': ({ header }) => (header[XDES_ARRAY + XDES.bitmap] |= 0x40),
};

test.each(Object.keys(DAMAGE))('the checker reports "%s"', (message) => {
  const store = TestStore.create();
  const table = store.createTable([intColumn('id'), intColumn('n')], [{ parts: [0], unique: true }, { parts: [1] }]);
  store.transact((trx) => {
    for (let id = 0; id < 2000; id++) runNow(store.rows.insert(trx, table, [int(id), int(id)]));
  });
  expect(store.problems()).toEqual([]);

  const { pool } = store.pages;
  const [{ frame, record }, entries] = table.indexes.map((index) => seekEdge(pool, index, 'first'));
  DAMAGE[message]({ page: frame.bytes, record, entries, header: pool.get(table.space, 0).bytes });
  expect(store.problems().join('\n')).toContain(message);
});
