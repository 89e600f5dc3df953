import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Dialogs } from '../host/host';

export function nativeDialogs(parent: () => BrowserWindow): Dialogs {
  async function choose(options: OpenDialogOptions): Promise<string | null> {
    const { canceled, filePaths } = await dialog.showOpenDialog(parent(), options);
    return canceled ? null : filePaths[0];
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
        defaultPath: name,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? null : filePath;
    },
  };
}
