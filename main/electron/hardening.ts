import type { Session, WebContents } from 'electron';

/** Copying results, and the editor's Paste item, are all that needs a permission. */
const isPermitted = (permission: string): boolean =>
  ['clipboard-sanitized-write', 'clipboard-read'].includes(permission);

export function hardenSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(isPermitted(permission)));
  session.setPermissionCheckHandler((_contents, permission) => isPermitted(permission));
}

/** The workbench is one page: it never navigates, opens a window or embeds another. */
export function hardenContents(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}
