import type { GrantedFile } from '../../main/host/protocol';
import { uploadFile } from '../shared/files';
import { workspace } from '../shared/host-store';
import { notify } from '../shared/notices';
import { desktop } from '../shared/transport';
import { t } from './messages';

/** Opens the tablespace among some dropped or chosen files. The others, such as its .frm, stay beside it. */
export async function openFiles(files: File[]): Promise<void> {
  const main = files.find(({ name }) => !/\.(frm|sql|cfg|opt)$/i.test(name)) ?? files.at(0);
  if (!main) return;
  if (desktop) {
    const problem = await desktop.openDropped(main);
    if (problem) throw new Error(problem);
    return;
  }
  notify(t('uploading', { name: main.name }));
  const opened: GrantedFile = await uploadFile(main);
  for (const file of files) if (file !== main) await uploadFile(file, opened);
  await workspace.openUploaded({ grant: opened.grant });
}
