import { dirname, join } from 'node:path';
import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Dialogs } from '../host/host';

export function nativeDialogs(parent: () => BrowserWindow): Dialogs {
  /** Without this, Electron starts every dialog in Downloads. */
  let lastFolder: string | undefined;

  function noted(path: string | undefined): string | null {
    if (path) lastFolder = dirname(path);
    return path || null;
  }

  async function choose(options: OpenDialogOptions): Promise<string | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(parent(), { ...options, defaultPath: lastFolder });
    return canceled ? null : noted(filePaths[0]);
  }

  return {
    chooseDirectory: () => choose({ properties: ['openDirectory', 'createDirectory', 'promptToCreate'] }),
    chooseFile(extensions) {
      const filters = [
        { name: extensions.join(', '), extensions },
        { name: '*', extensions: ['*'] },
      ];
      return choose({ properties: ['openFile'], filters: extensions.length > 0 ? filters : [] });
    },
    async chooseDestination(name) {
      const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
        defaultPath: join(lastFolder ?? '', name),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? null : noted(filePath);
    },
  };
}
