import { appendFile } from 'node:fs/promises';
import { z } from 'zod';
import { defineArea, proceduresFor } from './area';
import type { Host } from './host';
import { toPlainName } from './plain-name';
import { writeWhole } from './write-whole';

const procedure = proceduresFor<Host>();
const grant = z.string().max(64);
const name = z.string().max(1000).transform(toPlainName);

const extensionList = z.array(z.string().regex(/^\w{1,10}$/)).max(20);

/** Files to read and write: by native dialogs on the desktop, through scratch copies in a browser. */
export default defineArea('files', {
  pickToRead: procedure(z.object({ extensions: extensionList }), async (host, { extensions }) => {
    const path = await host.dialogs?.chooseFile(extensions);
    return path ? host.grants.grant(path, 'read') : null;
  }),

  pickToWrite: procedure(z.object({ name }), async (host, input) => {
    if (!host.dialogs) return host.grants.grantScratch(input.name, 'write');
    const path = await host.dialogs.chooseDestination(input.name);
    return path ? host.grants.grant(path, 'write') : null;
  }),

  beginUpload: procedure(z.object({ name, beside: grant.optional() }), (host, input) =>
    host.grants.grantScratch(input.name, 'read', input.beside),
  ),

  upload: procedure(z.object({ grant, bytes: z.instanceof(Uint8Array) }), (host, input) =>
    appendFile(host.grants.scratchPathOf(input.grant, 'read'), input.bytes),
  ),

  writeText: procedure(z.object({ grant, text: z.string() }), (host, input) =>
    writeWhole(host.grants.pathOf(input.grant, 'write'), (write) => write(input.text)),
  ),
});
