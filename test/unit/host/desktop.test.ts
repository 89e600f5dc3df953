// The parts of the desktop shell that need no Electron. test/e2e/desktop.test.ts runs the real one.
import { EventEmitter } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MenuItemConstructorOptions, WebContents } from 'electron';
import { afterAll, expect, test, vi } from 'vitest';
import { PAGE_URL, serveBundle } from '../../../main/electron/app-protocol';
import { Channel } from '../../../main/electron/channels';
import { connectWindow } from '../../../main/electron/ipc';
import { launchPath } from '../../../main/electron/launch-path';
import { menuTemplate } from '../../../main/electron/menu';
import { restoreWindowState } from '../../../main/electron/window-state';
import { serialize } from '../../../main/host/codec';
import { Host } from '../../../main/host/host';

const root = mkdtempSync(join(tmpdir(), 'innoscope-desktop-'));
afterAll(() => rmSync(root, { recursive: true }));

test('the private scheme serves the bundle and nothing beside it', async () => {
  const bundle = join(root, 'bundle');
  mkdirSync(join(bundle, 'assets'), { recursive: true });
  for (const path of ['bundle/index.html', 'bundle/assets/a.js', 'beside.txt']) writeFileSync(join(root, path), path);
  const page = await serveBundle(bundle, PAGE_URL);
  expect(await page.text()).toBe('bundle/index.html');
  expect(page.headers.get('Content-Security-Policy')).toContain("connect-src 'none'");
  expect((await serveBundle(bundle, `${PAGE_URL}assets/a.js`)).headers.get('Content-Type')).toBe('text/javascript');
  for (const path of ['../beside.txt', 'assets/../../beside.txt', '..%2Fbeside.txt', '..\\beside.txt', 'missing.js']) {
    expect((await serveBundle(bundle, PAGE_URL + path)).status, path).toBe(404);
  }
});

test('IPC listens to our own top frame only, and survives a malformed message', async () => {
  const host = new Host(join(root, 'home'));
  const called = vi.spyOn(host, 'call');
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const ipc = Object.assign(new EventEmitter(), { handle: vi.fn() });
  const contents = Object.assign(new EventEmitter(), { ipc, send: vi.fn(), isDestroyed: () => false });
  connectWindow(host, contents as unknown as WebContents);
  const ours = { senderFrame: { parent: null, url: PAGE_URL } };
  const others = [null, { parent: null, url: 'about:blank' }, { parent: {}, url: PAGE_URL }].map((senderFrame) => ({
    senderFrame,
  }));
  const message = (id: string) => serialize({ t: 'q', i: id, m: 'call', a: [id, 'workspace.known', null] });

  ipc.emit(Channel.Connect, ours);
  for (const other of others) ipc.emit(Channel.Message, other, message('other'));
  ipc.emit(Channel.Message, ours, { t: 'q' });
  ipc.emit(Channel.Message, ours, message('ours'));
  await expect.poll(() => called.mock.calls.map(([id]) => id)).toEqual(['ours']);
  expect(logged).toHaveBeenCalledOnce();

  const dropped = ipc.handle.mock.calls[0][1];
  const file = join(root, 'dropped.ibd');
  writeFileSync(file, '');
  // A File that a script made has the empty path.
  expect([await dropped(ours, ''), await dropped(others[1], file)]).not.toContain(null);
  expect(host.status.target).toBeNull();
  expect(await dropped(ours, file)).toBeNull();
  expect(host.status.target?.path).toBe(file);
});

test('the path to open is found among the switches, also as an address', () => {
  const file = join(root, '订单 1.ibd');
  expect(launchPath(['innoscope', '--no-sandbox', pathToFileURL(file).href], false)).toBe(file);
  expect(launchPath(['electron', '--inspect=0', '.', file], true)).toBe(file);
  expect(launchPath(['electron', '.'], true)).toBeUndefined();
});

test('the window returns to its place, unless that screen is gone', () => {
  const screens = [
    { x: 0, y: 0, width: 1280, height: 800 },
    { x: 1280, y: 0, width: 2560, height: 1440 },
  ];
  const bounds = { x: 1500, y: 100, width: 2000, height: 1000 };
  expect(restoreWindowState({ ...bounds, maximized: true }, screens)).toEqual({ bounds, maximized: true });
  expect(restoreWindowState({ ...bounds, maximized: false }, [screens[0]]).bounds).toEqual({
    width: 1280,
    height: 800,
  });
  expect(restoreWindowState('damaged', [screens[1]])).toEqual({
    bounds: { width: 1440, height: 900 },
    maximized: false,
  });
});

test('the menu offers what the engine can do now', () => {
  const enabled = (phase: 'running' | 'dead' | 'readOnly') => {
    const menus = menuTemplate({ chinese: false, mac: false, phase, recent: [], run: vi.fn(), open: vi.fn() });
    const items = menus.find(({ label }) => label === 'Engine')!.submenu as MenuItemConstructorOptions[];
    return items.filter((item) => item.enabled).map(({ id }) => id);
  };
  expect(enabled('running')).toEqual(['kill', 'stop', 'restart', 'clientAccess']);
  expect(enabled('dead')).toEqual(['restart']);
  expect(enabled('readOnly')).toEqual([]);
});
