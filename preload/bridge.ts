import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { Channel } from '../main/electron/channels';
import type { DesktopBridge } from '../main/host/protocol';

const bridge: DesktopBridge = {
  send: (message) => ipcRenderer.send(Channel.Message, message),
  receive(listener) {
    // The event stays here: it would hand `ipcRenderer` to the page.
    ipcRenderer.on(Channel.Message, (_event, message: Uint8Array) => listener(message));
    ipcRenderer.send(Channel.Connect);
  },
  // Only a File that the user really dropped has a path, so the page cannot make one up.
  openDropped: (file) => ipcRenderer.invoke(Channel.Dropped, webUtils.getPathForFile(file as File)),
};

contextBridge.exposeInMainWorld('innoscope', bridge);
