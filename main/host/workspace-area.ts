import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { defineArea, nothing, proceduresFor, type Call } from './area';
import { copyDirectory, type CopyProgress } from './copy-directory';
import type { Host } from './host';
import { knownPaths, openSample, ownDirectory, unusedOwnDirectory } from './own-directories';
import { plainName } from './plain-name';
import { memoryKey } from './preferences';
import type { Target } from './protocol';

const procedure = proceduresFor<Host>();

function idleDirectory(host: Host): Target {
  const { target, phase } = host.status;
  if (target?.kind !== 'directory' || (phase !== 'readOnly' && phase !== 'dead')) {
    throw new Error('This needs an open directory whose engine is not running');
  }
  return target;
}

/** Opening things, and the life of the engine. These run in the host, which outlives the worker. */
export default defineArea('workspace', {
  known: procedure(nothing, (host) => ({
    paths: knownPaths(host).map((path) => ({ path, name: basename(path) })),
    createsIn: ownDirectory(host, ''),
  })),

  openKnown: procedure(z.object({ path: z.string() }), (host, { path }) => {
    if (!knownPaths(host).includes(path)) throw new Error('Only a path that you opened before can be opened this way');
    return host.open(path);
  }),

  openChosen: procedure(z.object({ kind: z.enum(['directory', 'file']) }), async (host, { kind }) => {
    if (!host.dialogs) throw new Error('A browser cannot choose a path: run `innoscope PATH`');
    const path = await (kind === 'file' ? host.dialogs.chooseFile([]) : host.dialogs.chooseDirectory());
    if (path) await host.open(path);
  }),

  openUploaded: procedure(z.object({ grant: z.string() }), (host, { grant }) =>
    host.open(host.grants.scratchPathOf(grant, 'read')),
  ),

  openSample: procedure(nothing, openSample),

  create: procedure(z.object({ name: plainName }), (host, { name }) => {
    const path = ownDirectory(host, name);
    if (existsSync(path)) throw new Error(`${path} already exists`);
    return host.open(path);
  }),

  workOnCopy: procedure(nothing, async (host, _, call: Call<CopyProgress>) => {
    const { path, name } = idleDirectory(host);
    const copy = unusedOwnDirectory(host, `${name}-copy`);
    await copyDirectory(path, copy, call);
    await host.open(copy, { adopt: true });
  }),

  adopt: procedure(nothing, (host) => host.open(idleDirectory(host).path, { adopt: true })),
  leaveScratch: procedure(nothing, (host) => host.leaveScratch()),
  kill: procedure(nothing, (host) => host.kill()),
  stop: procedure(nothing, (host) => host.stop()),
  restart: procedure(nothing, (host) => host.restart()),

  /** Starts the MySQL listener if need be, and says how to reach it. */
  clientAccess: procedure(nothing, async (host) => {
    if (!host.mysql) await host.listen({ port: 0, password: randomBytes(12).toString('base64url') });
    return host.mysql;
  }),

  recall: procedure(z.object({ key: memoryKey }), (host, { key }) => host.preferences.read(key)),
  remember: procedure(z.object({ key: memoryKey, value: z.json() }), (host, { key, value }) =>
    host.preferences.write(key, value),
  ),
});
