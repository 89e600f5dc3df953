// The explorers on a directory that MySQL wrote, held against what MySQL itself says of it.
import { afterAll, expect, test } from 'vitest';
import { checkSpace } from '../../engine/inspect/check';
import { reportPage } from '../../engine/inspect/page-report';
import { groupsBetween } from '../../engine/inspect/redo/log-groups';
import { requireIndex } from '../../engine/inspect/source';
import { DeadFiles } from '../../engine/inspect/sources/dead-files';
import { parseKey } from '../../engine/inspect/tree-search';
import { viewUndo } from '../../engine/inspect/undo/undo-overview';
import { versionChain } from '../../engine/inspect/undo/version-chain';
import { finish } from '../../engine/inspect/work';
import { insertRows } from '../support/dead-files';
import { eventually } from '../support/eventually';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { cleanUp } from '../support/server-process';

const FORMATS = ['redundant', 'compact', 'dynamic', 'compressed'];

afterAll(cleanUp);

describeWithReference('a directory in which MySQL was killed', () => {
  test('shows its pages, its open transaction and its whole log', async () => {
    const server = await startReference({
      flags: ['--innodb-undo-tablespaces=2', '--innodb-log-file-size=4M', '--innodb-io-capacity=2000'],
    });
    const [client, observer] = [await server.connect(), await server.connect()];
    await client.rows('CREATE DATABASE d');
    await client.rows("CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd'");
    for (const format of FORMATS) {
      const place = { redundant: 'TABLESPACE innodb_system', compact: 'TABLESPACE shared' }[format] ?? '';
      await client.rows(
        `CREATE TABLE d.${format} (id INT PRIMARY KEY, v VARCHAR(99), KEY (v)) ROW_FORMAT=${format} ${place}`,
      );
      await client.rows(insertRows(`d.${format}`, 900, (n) => `${(n * 37) % 900}, MD5(${n})`));
    }
    await client.rows('BEGIN');
    for (const format of FORMATS) await client.rows(`UPDATE d.${format} SET v = '页' WHERE id = 0`);
    await observer.rows('SET GLOBAL innodb_max_dirty_pages_pct = 0');
    // Polling INNODB_BUFFER_PAGE would itself dirty pages, through the temporary table that it fills.
    const dirty = async () => (await observer.rows('SHOW ENGINE INNODB STATUS'))[0][2];
    await eventually(dirty).toMatch(/^Modified db pages +0$/m);
    const [[trxId]] = await observer.rows('SELECT trx_id FROM information_schema.INNODB_TRX');
    const pages = await observer.rows(
      "SELECT SPACE, PAGE_NUMBER, INDEX_NAME, NUMBER_RECORDS, DATA_SIZE FROM information_schema.INNODB_BUFFER_PAGE WHERE TABLE_NAME LIKE '`d`%'",
    );
    await server.kill();

    const files = DeadFiles.open(server.directory);
    expect(pages.length).toBeGreaterThan(30);
    for (const [space, page, ...expected] of pages) {
      const { index, records } = reportPage(files, { space: Number(space), page: Number(page) }).copies[0].index!;
      const rows = records.slice(1, -1);
      expect(
        [index?.name, rows.length, rows.reduce((sum, { start, end }) => sum + end - start, 0)].map(String),
      ).toEqual(expected);
    }
    expect(viewUndo(files).active.map((log) => String(log.trxId))).toEqual([trxId]);
    for (const format of FORMATS) {
      const index = requireIndex(files, format);
      const { versions } = versionChain(files, index, parseKey(index, '0'));
      expect(versions.map(({ values }) => values[1])).toEqual(['页', 'cfcd208495d565ef66e7dff9f98764da']);
    }
    const log = files.log()!.readable!;
    const groups = groupsBetween(log, 0, Infinity);
    expect(groups.map(({ lsn }) => lsn)).toEqual([8716, ...groups.slice(0, -1).map(({ endLsn }) => endLsn)]);
    expect(groups.at(-1)!.endLsn).toBe(log.positions().current);
    expect(files.spaces().flatMap(({ info }) => finish(checkSpace(files, info.id)).findings)).toEqual([]);
    files.close();
  });
});
