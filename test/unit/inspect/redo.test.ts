import fs from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { crc32c } from '../../../engine/format/checksum';
import { groupsBetween } from '../../../engine/inspect/redo/log-groups';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import { redoAround, type RedoFilter, searchRedo } from '../../../engine/inspect/redo/log-records';
import type { Source } from '../../../engine/inspect/source';
import { DeadFiles } from '../../../engine/inspect/sources/dead-files';
import { finish } from '../../../engine/inspect/work';
import { insertRows } from '../../support/dead-files';
import { copyOutDirectory, live, rowPage } from '../../support/inspect';
import { cleanUp, scratchDirectory } from '../../support/server-process';
import { openSql } from '../../support/sql';

afterAll(cleanUp);

const logOf = (source: Source) => source.log()!.readable!;

function search(source: Source, filter: RedoFilter, limit: number, from = Infinity, until = 0) {
  return finish(searchRedo(source, logOf(source), { from, until, filter, limit, effort: 'all' }));
}

describe('a log whose ring has wrapped', () => {
  const db = openSql({ logFileSize: 1024 * 1024 });
  db.run('CREATE TABLE t (id INT PRIMARY KEY, n INT, pad TEXT); CREATE TABLE other (id INT PRIMARY KEY)');
  db.run(insertRows('t', 700, (n) => `${n}, 0, REPEAT(MD5(${n}), ${n % 100 ? 100 : 2000})`));
  db.run('INSERT INTO other VALUES (1); UPDATE t SET n = 42 WHERE id = 7');

  test('is read without a gap from its oldest block to its end, in slices as in one piece', () => {
    const { oldest, current } = logOf(live(db)).positions();
    const groups = groupsBetween(logOf(live(db)), oldest, current);
    expect(oldest).toBeGreaterThan(8704);
    expect(groups.slice(1).map(({ lsn }) => lsn)).toEqual(groups.slice(0, -1).map(({ endLsn }) => endLsn));
    expect(groups.at(-1)).toMatchObject({ endLsn: current, complete: true });
    const starts = groups.flatMap(({ records }) => records.map(({ lsn }) => lsn));
    expect(search(live(db), {}, Infinity).rows.map(({ lsn }) => lsn)).toEqual(starts);
    expect(search(live(db), {}, Infinity, 0, Infinity).rows.map(({ lsn }) => lsn)).toEqual(starts);
  });

  test("leads from a page's LSN to the record of its last change, told in the table's terms", () => {
    const { report, view } = rowPage(live(db), 't', '7');
    const [row] = search(live(db), { space: view.space, page: view.page }, 1, report.lsn).rows;
    expect(row).toMatchObject({
      type: 'MLOG_COMP_REC_UPDATE_IN_PLACE',
      table: 'test.t',
      summary: `@${report.offset} n ← 42`,
    });
    expect(row.group.endLsn).toBe(report.lsn);
    const { blocks, rows } = redoAround(live(db), logOf(live(db)), row.lsn);
    const block = blocks.findLast(({ lsn }) => lsn <= row.lsn)!;
    expect(block.bytes[row.lsn - block.lsn] & 0x7f).toBe(41);
    expect(block.number).toBe(Math.floor(row.lsn / 512) + 1);
    expect(rows).toContainEqual(row);
  });

  test('is filtered by table, its undo included, and by type', () => {
    const types = search(live(db), { table: 'test.other' }, Infinity).rows.map(({ type }) => type);
    expect(types).toEqual(['MLOG_UNDO_INSERT', 'MLOG_COMP_REC_INSERT']);
    const { rows } = search(live(db), { type: 'MLOG_2BYTES' }, 20);
    expect(new Set(rows.map(({ type }) => type))).toEqual(new Set(['MLOG_2BYTES']));
    expect(rows.map(({ summary }) => summary)).toContain('TRX_UNDO_STATE ← 2');
  });

  test('has its buffer shown while the engine runs, and only its files once it is dead', () => {
    db.run('SET GLOBAL innodb_flush_log_at_trx_commit = 0; UPDATE t SET n = 43 WHERE id = 7');
    const { written, current, checkpoint } = logOf(live(db)).positions();
    const dead = DeadFiles.open(copyOutDirectory(db));
    const lastUpdate = (source: Source) => search(source, { type: 'MLOG_COMP_REC_UPDATE_IN_PLACE' }, 1).rows[0].summary;
    expect(written).toBeLessThan(current);
    expect([lastUpdate(live(db)), lastUpdate(dead)]).toEqual([
      expect.stringMatching(/43$/),
      expect.stringMatching(/42$/),
    ]);
    const { ring, checkpoints, files } = viewRedo(dead.log()!);
    expect(files.map(({ fields }) => fields[0].name)).toEqual(['LOG_HEADER_FORMAT', 'LOG_HEADER_FORMAT']);
    expect(ring!.positions).toMatchObject({ current: written, checkpoint });
    expect(checkpoints.filter(({ newest }) => newest).map(({ lsn }) => lsn)).toEqual([checkpoint]);
    dead.close();
  });
});

test('a long stretch that is still in the log buffer is read in slices', () => {
  const db = openSql();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, pad TEXT); BEGIN');
  db.run(insertRows('t', 100, (n) => `${n}, REPEAT(MD5(${n}), 60)`));
  const { written, current } = logOf(live(db)).positions();
  expect(current - written).toBeGreaterThan(100_000);
  const { rows } = search(live(db), { table: 'test.t', type: 'MLOG_UNDO_INSERT' }, Infinity, current, written);
  expect(rows.at(-1)!.summary).toBe('INSERT_REC 99');
  expect(rows.map(({ summary }) => Number(summary.split(' ')[1]))).toEqual(rows.map((_, at) => 100 - rows.length + at));
});

describe('a log in a newer format shows its checkpoints, and no records', () => {
  function overviewOf(name: string, format: number, creator: string, fill: (header: Buffer) => void) {
    const header = Buffer.alloc(16384);
    header.writeUInt32BE(format);
    header.write(creator, 16);
    fill(header);
    const path = `${scratchDirectory()}/${name}`;
    fs.writeFileSync(path, header);
    const files = DeadFiles.open(path);
    const { checkpoints, ...overview } = viewRedo(files.log()!);
    files.close();
    return { ...overview, checkpoints: checkpoints.map(({ lsn, newest, sound }) => [lsn, newest, sound]) };
  }

  function stamp(header: Buffer, block: number, lsnAt: number, lsn: number, length: number) {
    header.writeUInt32BE(lsn, block + lsnAt + 4);
    header.writeUInt32BE(crc32c(header.subarray(block, block + length)), block + length);
  }

  test('MySQL 8.0.30', () => {
    const overview = overviewOf('#ib_redo9', 6, 'MySQL 8.0.36', (header) => {
      stamp(header, 512, 8, 9000, 508);
      stamp(header, 1536, 8, 9500, 508);
    });
    expect(overview).toMatchObject({
      format: 'MySQL 8.0.36',
      ring: null,
      checkpoints: [
        [9000, false, true],
        [9500, true, true],
      ],
    });
  });

  test('MariaDB 10.8, with the later checkpoint torn', () => {
    const overview = overviewOf('ib_logfile0', 0x50687973, 'MariaDB 10.11.6', (header) => {
      stamp(header, 4096, 0, 9000, 60);
      header.writeUInt32BE(9500, 8192 + 4);
    });
    expect(overview).toMatchObject({
      format: 'MariaDB 10.11.6',
      ring: null,
      checkpoints: [
        [9000, true, true],
        [9500, false, false],
      ],
    });
  });
});
