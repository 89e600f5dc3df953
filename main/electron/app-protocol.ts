import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { securityHeaders } from '../host/content-policy';

export const SCHEME = 'innoscope';
export const PAGE_URL = `${SCHEME}://workbench/`;

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
};

/** Answers the window's requests from the built renderer. Unlike file://, this scheme reaches nothing else. */
export async function serveBundle(root: string, url: string): Promise<Response> {
  const name = url.slice(PAGE_URL.length).split(/[?#]/)[0] || 'index.html';
  const isBundled = url.startsWith(PAGE_URL) && /^(assets\/)?[\w-][\w.-]*$/.test(name);
  const body = isBundled ? await readFile(join(root, name)).catch(() => null) : null;
  if (!body) return new Response(null, { status: 404 });
  const type = MEDIA_TYPES[extname(name)] ?? 'application/octet-stream';
  return new Response(body, { headers: { ...securityHeaders(), 'Content-Type': type } });
}
