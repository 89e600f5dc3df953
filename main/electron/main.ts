import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, Menu, nativeTheme, protocol, session, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { messageOf } from '../../engine/common/errors';
import { Host } from '../host/host';
import { homeDirectory, packagePath } from '../host/installation';
import { openAtStart } from '../host/own-directories';
import { SCHEME, serveBundle } from './app-protocol';
import { nativeDialogs } from './dialogs';
import { hardenContents, hardenSession } from './hardening';
import { launchPath } from './launch-path';
import { menuTemplate } from './menu';
import { createWindow } from './window';

const launchRequest = z.object({ path: z.string() });
const appearance = z.object({ language: z.string(), theme: z.enum(['system', 'light', 'dark']) });

let window: BrowserWindow | undefined;
let wantedPath = launchPath(process.argv, process.defaultApp);
let closing: Promise<void> | undefined;
const host = new Host(homeDirectory(), nativeDialogs(shownWindow));

function shownWindow(): BrowserWindow {
  if (!window || window.isDestroyed()) window = createWindow(host);
  else if (window.isMinimized()) window.restore();
  else window.focus();
  return window;
}

function showFailure(error: unknown): void {
  dialog.showErrorBox('Innoscope', messageOf(error));
}

/** Requests from the system may come before the application is ready, or while it quits. */
function open(path: string | undefined): void {
  if (closing) return;
  if (!window) return void (wantedPath = path ?? wantedPath);
  shownWindow();
  if (path) host.open(path).catch(showFailure);
}

function updateNativeParts(): void {
  const chosen = appearance.safeParse(host.preferences.read('appearance')).data;
  nativeTheme.themeSource = chosen?.theme ?? 'system';
  const template = menuTemplate({
    chinese: (chosen?.language ?? app.getLocale()).startsWith('zh'),
    mac: process.platform === 'darwin',
    phase: host.status.phase,
    recent: host.preferences.recent(),
    run(command) {
      shownWindow();
      host.emit('command', command);
    },
    open,
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

function start(): void {
  hardenSession(session.defaultSession);
  protocol.handle(SCHEME, (request) => serveBundle(packagePath('out/renderer'), request.url));
  updateNativeParts();
  host.on('status', ({ target }) => {
    if (target?.kind === 'file') app.addRecentDocument(target.path);
    updateNativeParts();
  });
  host.preferences.on('written', (key) => key === 'appearance' && updateNativeParts());
  app.on('activate', () => open(undefined));
  shownWindow();
  openAtStart(host, wantedPath).catch(showFailure);
}

/** Quitting waits until the engine has written its last checkpoint. */
function shutDownBeforeQuit(): void {
  app.on('will-quit', (event) => {
    event.preventDefault();
    closing ??= host
      .close()
      .catch(showFailure)
      .then(() => app.exit());
  });
  // Elsewhere Electron itself turns signals into a quit.
  if (process.platform === 'win32') process.on('SIGINT', () => app.quit());
}

// The single-instance lock belongs to this folder, so each home has one window.
const userData = join(host.home, 'electron');
mkdirSync(userData, { recursive: true });
app.setPath('userData', userData);

if (app.requestSingleInstanceLock({ path: wantedPath ?? '' })) {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => hardenContents(contents));
  app.on('second-instance', (_event, _argv, _cwd, data) => open(launchRequest.safeParse(data).data?.path || undefined));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  shutDownBeforeQuit();
  // Not awaited: `ready` fires only after this module has finished loading.
  void app.whenReady().then(start);
} else {
  app.quit();
}
