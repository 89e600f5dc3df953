// What each release stored for its users must open in this one. `npm run fixture` adds a release.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { version as currentVersion } from '../../package.json';
import { eventually } from '../support/eventually';
import { runCommand, startProduct } from '../support/product-server';
import { abridged, DIRECTORY_PLACEHOLDER, type Recorded, RELEASES, unpack } from '../support/release-fixtures';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { consolePane, openWorkbench } from '../support/workbench';

const versions = fs.readdirSync(RELEASES).filter((name) => /^\d/.test(name));

afterAll(cleanUp);

test('this version has its fixture', () => expect(versions).toContain(currentVersion));

describe.each(versions)('what version %s stored', (version) => {
  const folder = join(RELEASES, version);
  const recorded: Recorded = JSON.parse(fs.readFileSync(join(folder, 'recorded.json'), 'utf8'));

  function unpacked(name: string) {
    const directory = scratchDirectory();
    unpack(fs.readFileSync(join(folder, `${name}.tar.br`)), directory);
    return directory;
  }

  test.each(Object.entries(recorded.directories))(
    'the directory "%s" is whole, and takes writes',
    async (name, answers) => {
      const directory = unpacked(name);
      const server = await startProduct({ directory });
      const client = await server.connect('test');
      for (const [sql, rows] of Object.entries(answers)) expect(abridged(await client.rows(sql)), sql).toEqual(rows);

      expect(await client.outcome('INSERT INTO 订单 (item, 数量) VALUES (1, 0)')).toBe('error 3819');
      expect(await client.outcome('INSERT INTO 订单 (item) VALUES (404)')).toBe('error 1452');
      const tables = answers['SHOW FULL TABLES'].filter(([, kind]) => kind !== 'VIEW').map(([table]) => table!);
      for (const table of tables.filter((each) => each.endsWith('_rows'))) {
        expect(await client.outcome(`UPDATE ${table} SET k = k + 1, body = REVERSE(body) WHERE id < 4`)).toBe(4);
        expect(await client.outcome(`DELETE FROM ${table} WHERE id = 1`)).toBe(1);
      }
      await client.run('INSERT INTO 订单 (item) VALUES (2)');
      for (const table of tables) expect((await client.rows(`CHECK TABLE ${table}`))[0][3], table).toBe('OK');
      expect(await server.stop()).toBe(0);

      expect(runCommand(['check', directory])).toMatchObject({ status: 0, stderr: '' });
      expect(runCommand(['sql', directory, '-e', 'SELECT * FROM test.totals']).stdout).toBe('item\ttotal\n2\t6\n');
    },
  );

  test('its scenario plays as recorded', () => {
    const { status, stdout } = runCommand(['play', join(folder, 'scenario.sql'), '--check']);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/all \d+ steps as recorded/)]);
  });

  test('the workbench returns to its directory, script, history and appearance', async () => {
    const [home, directory] = [scratchDirectory(), unpacked('stopped')];
    fs.mkdirSync(join(home, 'preferences'));
    for (const file of fs.readdirSync(join(folder, 'preferences'))) {
      const text = fs.readFileSync(join(folder, 'preferences', file), 'utf8');
      fs.writeFileSync(
        join(home, 'preferences', file),
        text.replaceAll(DIRECTORY_PLACEHOLDER, JSON.stringify(directory)),
      );
    }
    const { script, historyEntry, theme, language } = recorded.workbench;
    const { page, close } = await openWorkbench({ home });
    try {
      await page.locator(`html[data-theme="${theme}"][lang="${language}"]`).waitFor();
      await page.getByRole('treeitem', { name: '订单' }).first().waitFor();
      const editorText = () => consolePane(page).locator('.view-lines').innerText();
      await eventually(async () => (await editorText()).replaceAll('\u00a0', ' ')).toBe(script);
      await consolePane(page).getByRole('button', { name: '历史记录' }).click();
      await page.getByRole('dialog').getByText(historyEntry).waitFor();
    } finally {
      await close();
    }
  });
});
