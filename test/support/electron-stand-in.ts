// As much of Electron as the shell uses, written from its documentation, with a page of Chromium for each window.
// It runs our side of the desktop program where the real one cannot run. It proves nothing about Electron's side.
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import type { BrowserWindowConstructorOptions, MenuItemConstructorOptions } from 'electron';
import type { Browser, Page } from 'playwright';
import { vi } from 'vitest';

/** Chromium cannot be given a scheme, so the page sees this secure origin in place of ours. */
const ORIGIN = 'https://workbench.localhost/';

/** Runs in the page: the preload script, over the three modules that a sandbox gives it. */
const preloadScript = (source: string) => `{
  const listeners = new Map();
  const pack = (value) => (value instanceof Uint8Array ? [...value] : value);
  window.deliver = (channel, bytes) => listeners.get(channel)?.({}, new Uint8Array(bytes));
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => (window[name] = api) },
    ipcRenderer: {
      on: (channel, listener) => listeners.set(channel, listener),
      send: (channel, message) => void toMain(channel, pack(message)),
      invoke: (channel, message) => toMain(channel, pack(message)),
    },
    webUtils: { getPathForFile: (file) => file.standInPath ?? '' },
  };
  ((require) => { ${source} })((name) => ({ electron })[name]);
}`;

export function electronStandIn(browser: Browser) {
  const windows: StandInWindow[] = [];
  const errors: string[] = [];
  let serve: (request: Request) => Promise<Response>;
  let menu: MenuItemConstructorOptions[] = [];
  let becomeReady!: () => void;
  const ready = new Promise<void>((resolve) => (becomeReady = resolve));

  const app = Object.assign(new EventEmitter(), {
    whenReady: () => ready,
    requestSingleInstanceLock: () => true,
    getLocale: () => 'en-US',
    setPath: vi.fn(),
    addRecentDocument: vi.fn(),
    exit: vi.fn(),
    async quit() {
      for (const window of windows) await window.close();
      app.emit('will-quit', { preventDefault: vi.fn() });
    },
  });

  class StandInWindow extends EventEmitter {
    readonly page: Promise<Page> = browser.newPage();
    private readonly handlers = new Map<string, (...args: unknown[]) => unknown>();
    private destroyed = false;
    readonly webContents = Object.assign(new EventEmitter(), {
      ipc: Object.assign(new EventEmitter(), { handle: this.handlers.set.bind(this.handlers) }),
      isDestroyed: () => this.destroyed,
      setWindowOpenHandler: vi.fn(),
      send: (channel: string, bytes: Uint8Array) =>
        void this.page.then((page) => page.evaluate(`deliver('${channel}', [${bytes}])`)).catch(() => undefined),
    });
    readonly isDestroyed = () => this.destroyed;
    readonly isMinimized = () => false;
    readonly isMaximized = () => false;
    readonly getNormalBounds = () => ({ x: 10, y: 20, width: 1000, height: 700 });
    readonly focus = vi.fn();

    constructor(readonly options: BrowserWindowConstructorOptions) {
      super();
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    async loadURL(url: string) {
      const page = await this.page;
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await page.context().route('**', async (route) => {
        const response = await serve(new Request(route.request().url().replace(ORIGIN, url)));
        const body = Buffer.from(await response.arrayBuffer());
        await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
      });
      await page.exposeFunction('toMain', (channel: string, packed: unknown) => {
        const event = { senderFrame: { parent: null, url: page.url().replace(ORIGIN, url) } };
        const message = Array.isArray(packed) ? new Uint8Array(packed) : packed;
        this.webContents.ipc.emit(channel, event, message);
        return this.handlers.get(channel)?.(event, message);
      });
      await page.addInitScript(preloadScript(readFileSync(this.options.webPreferences!.preload!, 'utf8')));
      await page.goto(ORIGIN);
    }

    async close() {
      this.emit('close');
      await (await this.page).close();
      this.destroyed = true;
      this.webContents.emit('destroyed');
    }
  }

  const display = { workArea: { x: 0, y: 0, width: 1920, height: 1080 } };
  const modules = {
    app,
    BrowserWindow: StandInWindow,
    dialog: { showErrorBox: vi.fn(), showOpenDialog: vi.fn(), showSaveDialog: vi.fn() },
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: (set: never) => (menu = set) },
    nativeTheme: {},
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: (_scheme: string, handler: never) => (serve = handler) },
    screen: { getPrimaryDisplay: () => display, getAllDisplays: () => [display] },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  };

  function chooseMenuItem(id: string) {
    const items = menu.flatMap(({ submenu }) => (submenu ?? []) as MenuItemConstructorOptions[]);
    (items.find((item) => item.id === id && item.enabled)!.click as () => void)();
  }

  return { modules, windows, errors, becomeReady, chooseMenuItem };
}
