import { BrowserWindow, nativeTheme, screen } from 'electron';
import type { Host } from '../host/host';
import { packagePath } from '../host/installation';
import { PAGE_URL } from './app-protocol';
import { connectWindow } from './ipc';
import { MINIMUM_SIZE, restoreWindowState } from './window-state';

export function createWindow(host: Host): BrowserWindow {
  const workAreas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map((display) => display.workArea);
  const { bounds, maximized } = restoreWindowState(host.preferences.read('window'), workAreas);
  const window = new BrowserWindow({
    ...bounds,
    ...MINIMUM_SIZE,
    // It shows at once, in the page's colour: on Wayland a hidden window may never get `ready-to-show`.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#17191e' : '#ffffff',
    webPreferences: {
      preload: packagePath('out/preload/bridge.cjs'),
      contextIsolation: true,
      // Not `app.enableSandbox()`, which takes back the `--no-sandbox` that an AppImage needs on some systems.
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => {
    host.preferences.writeIfPossible('window', { ...window.getNormalBounds(), maximized: window.isMaximized() });
  });
  // The engine and its open transactions outlive a crashed page.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  connectWindow(host, window.webContents);
  void window.loadURL(PAGE_URL);
  return window;
}
