import type { GrantedFile } from '../../main/host/protocol';
import type filesArea from '../../main/host/files-area';
import { areaClient } from './api';
import { desktop } from './transport';

const CHUNK_BYTES = 4 * 1024 * 1024;

const files = areaClient<typeof filesArea>('files');

/** Asks with the browser's own file chooser, which also works in the desktop window. */
export function chooseLocalFiles(extensions: string[], multiple = false): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.accept = extensions.map((extension) => `.${extension}`).join(',');
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

/** A browser never tells a file's path, so the host gets a scratch copy. `beside` puts it next to an earlier one. */
export async function uploadFile(file: File, beside?: GrantedFile): Promise<GrantedFile> {
  const granted = await files.beginUpload({ name: file.name, beside: beside?.grant });
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    const bytes = new Uint8Array(await file.slice(at, at + CHUNK_BYTES).arrayBuffer());
    await files.upload({ grant: granted.grant, bytes });
  }
  return { ...granted, size: file.size };
}

/** Lets the user choose a file to read; null if they cancel. A procedure finds it with `grantedPath(grant, 'read')`. */
export async function pickFile(extensions: string[]): Promise<GrantedFile | null> {
  if (desktop) return files.pickToRead({ extensions });
  const [file] = await chooseLocalFiles(extensions);
  return file ? uploadFile(file) : null;
}

/** Lets the user choose where to save, and has `write` fill the file through its grant; null if they cancel. */
export async function saveFile<T>(name: string, write: (grant: string) => Promise<T>): Promise<T | null> {
  const granted = await files.pickToWrite({ name });
  if (!granted) return null;
  const result = await write(granted.grant);
  if (!desktop)
    Object.assign(document.createElement('a'), { href: `/download/${granted.grant}`, download: name }).click();
  return result;
}

export async function saveText(name: string, text: string): Promise<void> {
  await saveFile(name, (grant) => files.writeText({ grant, text }));
}
