import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from './host';
import { unwrap } from './outcome';

/** The data directories that the workbench itself names lie side by side in its home. */
export function ownDirectory(host: Host, name: string): string {
  return join(host.home, 'directories', name);
}

export function unusedOwnDirectory(host: Host, name: string): string {
  let path = ownDirectory(host, name);
  for (let n = 2; existsSync(path); n++) path = ownDirectory(host, `${name}-${n}`);
  return path;
}

/** All that a renderer may open without a dialog: what the user opened before, and the workbench's own. */
export function knownPaths(host: Host): string[] {
  const parent = ownDirectory(host, '');
  const own = existsSync(parent) ? readdirSync(parent).filter((name) => !name.startsWith('.')) : [];
  const paths = [...host.preferences.recent(), ...own.map((name) => join(parent, name))];
  return [...new Set(paths)].filter((path) => existsSync(path));
}

export async function openSample(host: Host): Promise<void> {
  const path = ownDirectory(host, 'sample');
  const isNew = !existsSync(path);
  await host.open(path);
  if (isNew && host.status.phase === 'running') unwrap(await host.call('sample', 'sample.load', null));
}

/** What a start shows: the given path, or else the directory used last, or else the sample. */
export async function openAtStart(host: Host, path: string | undefined): Promise<void> {
  const wanted = path ?? host.preferences.recent().find((recent) => existsSync(join(recent, 'ibdata1')));
  await (wanted ? host.open(wanted) : openSample(host));
}
