import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, existsSync, rm } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream';
import sirv from 'sirv';
import { WebSocketServer, type WebSocket } from 'ws';
import { linkClient, MAX_MESSAGE_BYTES } from '../host/client-link';
import { securityHeaders } from '../host/content-policy';
import type { Host } from '../host/host';
import { packagePath } from '../host/installation';

const POLICY_VIOLATION = 1008;

export interface WebFront {
  /** The address to open, token included. */
  url: string;
  close(): Promise<void>;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/**
 * Serves the renderer on loopback. The Host check defeats DNS rebinding, the Origin check keeps other sites' pages
 * out, and the token keeps other users of the machine out. The static files hold no data, and need no token.
 */
export async function startWebFront(host: Host, port: number, files = packagePath('out/renderer')): Promise<WebFront> {
  if (!existsSync(join(files, 'index.html'))) throw new Error('The workbench is not built: run `npm run build`');
  const token = randomBytes(24).toString('base64url');
  const serveFile = sirv(files, { dev: true });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  const server = createServer((request, response) => {
    if (!isAddressedToUs(request) || (request.headers.origin && !isFromOurPage(request))) {
      return void response.writeHead(403).end();
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') return void response.writeHead(405).end();
    response.setHeaders(new Map(Object.entries(securityHeaders(`ws://${request.headers.host}`))));
    const grant = /^\/download\/([\w-]+)$/.exec(request.url ?? '')?.[1];
    if (grant) download(host, grant, response);
    else serveFile(request, response);
  });

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const given = /^\/api\?token=([\w-]*)$/.exec(request.url ?? '')?.[1] ?? '';
    if (isAddressedToUs(request) && isFromOurPage(request) && timingSafeEqual(digest(given), digest(token))) {
      sockets.handleUpgrade(request, socket, head, (client) => converse(host, client));
    } else {
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
    }
  });

  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE'
      ? new Error(`Port ${port} is in use: choose another for the workbench, or 0 for a free one`)
      : error;
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/#token=${token}`,
    async close() {
      for (const client of sockets.clients) client.terminate();
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

function isAddressedToUs({ headers, socket }: IncomingMessage): boolean {
  return headers.host === `127.0.0.1:${socket.localPort}` || headers.host === `localhost:${socket.localPort}`;
}

function isFromOurPage({ headers }: IncomingMessage): boolean {
  return headers.origin === `http://${headers.host}`;
}

function converse(host: Host, client: WebSocket): void {
  const link = linkClient(host, (message) => client.send(message));
  client.on('message', (message) => {
    try {
      if (client.readyState === client.OPEN) link.receive(message);
    } catch {
      client.close(POLICY_VIOLATION, 'Malformed message');
    }
  });
  client.on('error', () => client.terminate());
  client.on('close', link.close);
}

/** The grant is the secret, and serves once. */
function download(host: Host, grant: string, response: ServerResponse): void {
  let path: string;
  try {
    path = host.grants.takeDownload(grant);
  } catch {
    return void response.writeHead(404).end();
  }
  response.setHeader('Content-Type', 'application/octet-stream');
  response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${encodeURIComponent(basename(path))}`);
  pipeline(createReadStream(path), response, () => rm(path, () => undefined));
}
