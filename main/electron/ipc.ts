import { isAbsolute } from 'node:path';
import type { IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';
import { messageOf } from '../../engine/common/errors';
import { linkClient, type ClientLink } from '../host/client-link';
import type { Host } from '../host/host';
import { PAGE_URL } from './app-protocol';
import { Channel } from './channels';

/** Joins a window's page to the host. Messages from any frame but our own top one are ignored. */
export function connectWindow(host: Host, contents: WebContents): void {
  let link: ClientLink | undefined;
  const isOurPage = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);

  contents.ipc.on(Channel.Connect, (event) => {
    if (!isOurPage(event)) return;
    link?.close();
    link = linkClient(host, (message) => contents.isDestroyed() || contents.send(Channel.Message, message));
  });

  contents.ipc.on(Channel.Message, (event, message: unknown) => {
    try {
      if (isOurPage(event)) link?.receive(message);
    } catch (error) {
      console.error(`Ignored a malformed message from the window: ${messageOf(error)}`);
    }
  });

  contents.ipc.handle(Channel.Dropped, async (event, path: unknown) => {
    if (!isOurPage(event) || typeof path !== 'string' || !isAbsolute(path))
      return 'That is not a file on this computer';
    return host.open(path).then(() => null, messageOf);
  });

  contents.on('render-process-gone', () => link?.close());
  contents.on('destroyed', () => link?.close());
}
