// Every expected value is read from the files here, at offsets written out, with none of the product's decoders.
import fs from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { copyOfTable, editPage } from '../support/dead-files';
import { eventually } from '../support/eventually';
import { cleanUp, scratchDirectory } from '../support/server-process';
import {
  consolePane,
  openWorkbench,
  runSql,
  showView,
  typeSql,
  untilPhase,
  type Workbench,
} from '../support/workbench';

const PAGE = 16384;
const MARKUP = '<img src=x onerror=alert(1)>';
const directory = join(scratchDirectory(), 'data');
const ibd = join(directory, 'd', 't.ibd');
const grouped = (value: number) => value.toLocaleString('en-US');

function pageOf(file: string, pageNo: number) {
  return fs.readFileSync(file).subarray(pageNo * PAGE, (pageNo + 1) * PAGE);
}

/** Walks the root's node pointers, and then a leaf's chain, to an INT key. */
function recordInFile(id: number) {
  const origins = (bytes: Buffer) => {
    const found = [];
    for (let at = 99 + bytes.readInt16BE(97); at !== 112; at += bytes.readInt16BE(at - 2)) found.push(at);
    return found;
  };
  const keyAt = (bytes: Buffer, at: number) => bytes.readUInt32BE(at) - 2 ** 31;
  const root = pageOf(ibd, 3);
  const pageNo = root.readUInt32BE(origins(root).findLast((at) => keyAt(root, at) <= id)! + 4);
  const bytes = pageOf(ibd, pageNo);
  const origin = origins(bytes).find((at) => keyAt(bytes, at) === id)!;
  const rollPointer = [bytes[origin + 10] & 0x7f, bytes.readUInt32BE(origin + 11), bytes.readUInt16BE(origin + 15)];
  return { pageNo, bytes, origin, trxId: bytes.readUIntBE(origin + 4, 6), rollPointer, lsn: bytes.readUIntBE(18, 6) };
}

let page: Page;
const details = (title: string) => page.locator('#details').getByRole('region', { name: title, exact: true });
const field = (title: string, label: string) => details(title).locator(`dt:text-is("${label}") + dd`);
const pane = (view: string) => page.locator(`[data-pane="${view}"]`);
const selectedBytes = async () => (await pane('pages').locator('.byte.selected').allInnerTexts()).join('');

afterAll(cleanUp);

describe('a running engine', () => {
  let workbench: Workbench;

  async function flushAll() {
    await page.getByRole('button', { name: 'Run flush once' }).click();
    await page.getByText('0 dirty pages').waitFor();
  }

  async function goToRecord(id: number) {
    await runSql(page, `SELECT * FROM t WHERE id = ${id}`);
    await consolePane(page)
      .getByRole('gridcell', { name: String(id), exact: true })
      .dblclick();
    await page.locator('#details').getByRole('link', { name: 'Versions of this row' }).waitFor();
  }

  beforeAll(async () => {
    workbench = await openWorkbench({ path: directory });
    ({ page } = workbench);
    await runSql(
      page,
      `CREATE DATABASE d; USE d; CREATE TABLE t (id INT PRIMARY KEY, n INT, note VARCHAR(40), pad VARCHAR(900));
       CREATE TABLE digits (d INT PRIMARY KEY); INSERT INTO digits VALUES (0),(1),(2),(3),(4),(5),(6),(7),(8),(9);
       INSERT INTO t SELECT 1000 + a.d * 100 + b.d * 10 + c.d AS id, 5, 'new', REPEAT('p', 800)
         FROM digits a, digits b, digits c ORDER BY id`,
    );
    await runSql(page, 'USE d; START TRANSACTION WITH CONSISTENT SNAPSHOT', 'B');
    await runSql(page, `UPDATE t SET note = '${MARKUP}' WHERE id = 1900; UPDATE t SET n = 6 WHERE id = 1900`);
    await flushAll();
  });
  afterAll(() => workbench.close());

  test('row → record → page → extent → segment, and back', async () => {
    const { pageNo, bytes, origin, trxId } = recordInFile(1900);
    await goToRecord(1900);
    const record = `Record at ${origin}`;
    expect(await field(record, 'DB_TRX_ID').innerText()).toBe(String(trxId));
    expect(await field(record, 'note').innerText()).toBe(MARKUP);

    expect(await page.getByLabel('Page number').inputValue()).toBe(String(pageNo));
    expect(await field(`Page ${pageNo}`, 'Records').innerText()).toBe(String(bytes.readUInt16BE(54)));
    await pane('pages').locator('[data-part="DB_ROLL_PTR"] .name').click();
    await eventually(selectedBytes).toBe(bytes.toString('hex', origin + 10, origin + 17));
    await pane('pages')
      .locator(`.byte[data-at="${origin + 5}"]`)
      .click();
    await pane('pages').locator('[data-part="DB_TRX_ID"][aria-selected="true"]').waitFor();
    expect(await details('DB_TRX_ID').innerText()).toContain('The transaction that last changed the row');
    const characters = pane('pages').locator(`.characters[data-first="${origin & ~15}"]`);
    const { width } = (await characters.boundingBox())!;
    await characters.click({ position: { x: (((origin & 15) + 0.5) * width) / 16, y: 6 } });
    await pane('pages').locator(`.byte.cursor[data-at="${origin}"]`).waitFor();

    const extent = Math.floor(pageNo / 64);
    const descriptor = pageOf(ibd, 0).subarray(150 + 40 * extent);
    const bitmap = Array.from({ length: 64 }, (_, at) => 1 - ((descriptor[24 + (at >> 2)] >> (2 * (at & 3))) & 1));
    await page.getByRole('link', { name: `extent ${extent}` }).click();
    await eventually(() => field(`Extent ${extent}`, 'State').innerText()).toBe('FSEG');
    expect([extent > 0, descriptor.readUInt32BE(20)]).toEqual([true, 4]);
    expect(await details(`Extent ${extent}`).getByRole('img').getAttribute('aria-label')).toBe(bitmap.join(''));

    const segment = descriptor.readUInt32BE(4);
    const inodeAt = pageOf(ibd, 3).readUInt16BE(82);
    const inode = pageOf(ibd, 2).subarray(inodeAt);
    await field(`Extent ${extent}`, 'Segment').getByRole('link').click();
    expect(inode.readUInt32BE(4)).toBe(segment);
    expect(await field(`Segment ${segment}`, 'Inode').innerText()).toBe(`2:${inodeAt}`);
    const fragments = Array.from({ length: 32 }, (_, slot) => String(inode.readUInt32BE(64 + 4 * slot)));
    expect(await page.locator('[data-fragments] a').allInnerTexts()).toEqual(fragments);
    await page
      .locator('[data-list="FSEG_NOT_FULL"]')
      .getByRole('link', { name: String(extent) })
      .waitFor();

    await page.keyboard.press('Alt+ArrowLeft');
    await details(`Extent ${extent}`).waitFor();
    await page.keyboard.press('Alt+ArrowLeft');
    await details(record).waitFor();
  });

  test('row → undo chain, with the version that a read view sees', async () => {
    const { trxId, rollPointer } = recordInFile(1900);
    await goToRecord(1900);
    await page.getByRole('link', { name: 'Versions of this row' }).click();
    const versions = pane('undo').locator('[data-version]');
    await versions.nth(2).waitFor();
    const values = await versions.evaluateAll((cards) =>
      cards.map((card) => [...card.querySelectorAll('dd')].slice(1, 3).map((cell) => cell.textContent!.trim())),
    );
    expect(values).toEqual([
      ['6', MARKUP],
      ['5', MARKUP],
      ['5', 'new'],
    ]);
    expect(await versions.first().locator('b').innerText()).toBe(`trx ${trxId}`);
    expect(await pane('undo').locator('[data-verdict="B"]').allInnerTexts()).toEqual([
      expect.stringMatching(/^skips\s+\d+ ≥ max_trx_id/),
      expect.stringMatching(/^skips/),
      expect.stringMatching(/^sees this\s+\d+ < min_trx_id/),
    ]);

    const [, undoPage, offset] = rollPointer;
    const undo = pageOf(join(directory, 'ibdata1'), undoPage);
    await pane('undo')
      .getByRole('link', { name: rollPointer.join(':') })
      .click();
    await eventually(() => field('Version before', 'n').innerText()).toBe('5');
    expect(await pane('undo').locator('[data-purge]').innerText()).toMatch(/B holds purge back/);
    await field('Undo record 0', 'Bytes').getByRole('link').click();
    await eventually(selectedBytes).toBe(undo.toString('hex', offset, undo.readUInt16BE(offset)));
    expect(await selectedBytes()).toContain('0480000005');
  });

  test('page → redo record, whose bytes are those of the log file', async () => {
    const { pageNo, origin, lsn } = recordInFile(1900);
    await goToRecord(1900);
    await page.getByRole('link', { name: `LSN ${grouped(lsn)}` }).click();
    const type = 'MLOG_COMP_REC_UPDATE_IN_PLACE';
    expect(await field(type, 'Page').innerText()).toBe(`d/t.ibd · ${pageNo}`);
    expect(await field(type, 'n').innerText()).toBe('6');
    expect(await details('Mini-transaction').innerText()).toContain(`→ ${grouped(lsn)}`);
    const start = Number((await field(type, 'LSN').innerText()).replaceAll(',', ''));
    const position = start - 8704 + 2048;
    const log = fs.readFileSync(join(directory, 'ib_logfile0')).subarray(position, position + 512);
    await page.locator('#details .byte.selected').first().waitFor();
    const shown = (await page.locator('#details .byte.selected').allInnerTexts()).join('');
    expect([log[0] & 0x7f, shown]).toEqual([41, log.toString('hex', 0, shown.length / 2)]);
    await field(type, 'record').getByRole('link').click();
    await details(`Record at ${origin}`).waitFor();
  });

  test('the log is followed as it grows, through a filter', async () => {
    await showView(page, 'redo');
    await page.getByRole('button', { name: 'Clear the filters' }).click();
    await page.getByRole('button', { name: 'Follow the end' }).click();
    await pane('redo').getByLabel('Table', { exact: true }).selectOption('d.digits');
    await pane('redo').getByRole('gridcell', { name: 'INSERT_REC 9' }).waitFor();
    await page.getByRole('button', { name: 'Beside the console' }).click();
    await runSql(page, 'INSERT INTO digits VALUES (77)');
    await pane('redo').getByRole('gridcell', { name: 'INSERT_REC 77' }).waitFor();
    await page.getByRole('button', { name: 'Beside the console' }).click();
  });

  test('a search is traced down the tree, and the keyboard moves on through the map', async () => {
    const { pageNo, origin } = recordInFile(1234);
    await goToRecord(1900);
    await page.getByRole('radio', { name: 'B+tree' }).check();
    await page.getByLabel('Key to search for').fill('1234');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: `Found: the record at ${origin} of page ${pageNo}` }).waitFor();
    expect(
      await page
        .locator('.node.way')
        .evaluateAll((nodes) => nodes.map((node) => Number((node as SVGElement).dataset.page))),
    ).toEqual([3, pageNo]);

    await page
      .locator('nav')
      .getByRole('button', { name: /d\/t\.ibd/ })
      .click();
    await page.getByRole('application').focus();
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    await eventually(() => page.locator('[data-page-heading] h2').innerText()).toMatch(/Inodes/);
  });

  test('a statement is traced from the console, and the slider steps to the bytes that it changed', async () => {
    const { pageNo, bytes, origin } = recordInFile(1200);
    await typeSql(page, 'UPDATE t SET n = 258 WHERE id = 1200');
    await consolePane(page).getByRole('button', { name: 'Trace' }).click();
    await pane('lab')
      .getByRole('option', { name: /^Done 1 row affected/ })
      .waitFor();
    await pane('lab').getByRole('slider').focus();
    await page.keyboard.press('End');
    for (let step = 0; step < 2; step++) await page.keyboard.press('ArrowLeft');
    await details('What changed')
      .getByRole('button', { name: /record 1200 · n\s*5 →\s*258/ })
      .click();
    await pane('lab').locator(`.node.selected[data-page="${pageNo}"]`).waitFor();
    const low = (side: string) =>
      pane('lab')
        .getByRole('group', { name: side })
        .locator(`.byte.changed[data-at="${origin + 20}"]`)
        .innerText();
    expect([await low('Before'), await low('After')]).toEqual([bytes.toString('hex', origin + 20, origin + 21), '02']);
  });

  test('a change shows in memory and not on disk; after a kill the files are shown as they were left', async () => {
    await page.getByRole('button', { name: 'Pause flush' }).click();
    await runSql(page, 'UPDATE t SET n = 7 WHERE id = 1900');
    await goToRecord(1900);
    await page.getByRole('radio', { name: 'Both' }).check();
    await pane('pages').locator('[data-part="n"] .name').click();
    await eventually(() => details('column n').innerText()).toMatch(/7\s+On disk 6/);
    await page.getByRole('button', { name: 'Kill', exact: true }).click();
    await untilPhase(page, 'dead');
    await eventually(() => field(`Record at ${recordInFile(1900).origin}`, 'n').innerText()).toBe('6');
    await showView(page, 'redo');
    await page.getByRole('button', { name: 'Clear the filters' }).click();
    await pane('redo')
      .getByRole('gridcell', { name: /n ← 7$/ })
      .waitFor();
  });
});

test('a file with a damaged, cyclic page is shown with what is wrong, in Chinese too', async () => {
  const copy = copyOfTable(ibd);
  const { pageNo, origin } = recordInFile(1500);
  editPage(copy, pageNo, (bytes) => bytes.writeInt16BE(99 + bytes.readInt16BE(97) - origin, origin - 2));
  const before = fs.readFileSync(copy);
  const workbench = await openWorkbench({ path: copy, language: 'zh', theme: 'dark' });
  ({ page } = workbench);
  try {
    await showView(page, 'tablespaces');
    await page
      .getByRole('alert')
      .getByRole('link', { name: `页 ${pageNo}` })
      .click();
    await eventually(() => pane('pages').getByRole('alert').innerText()).toMatch(
      /此页已损坏[^]*checksum is wrong[^]*chain leads .* back to/,
    );
    expect(await pane('pages').locator('.byte[data-at="7"]').innerText()).toBe(pageNo.toString(16).padStart(2, '0'));
  } finally {
    await workbench.close();
  }
  expect(fs.readFileSync(copy).equals(before)).toBe(true);
});
