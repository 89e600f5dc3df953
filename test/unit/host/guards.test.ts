import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { deserialize, serialize } from '../../../main/host/codec';
import { Host } from '../../../main/host/host';
import { unwrap } from '../../../main/host/outcome';
import type { GrantedFile } from '../../../main/host/protocol';
import { startWebFront, type WebFront } from '../../../main/web/web-front';

const root = mkdtempSync(join(tmpdir(), 'innoscope-guards-'));
const privateFile = join(root, 'private.txt');
const host = new Host(join(root, 'home'));
let front: WebFront;
let origin: string;
let token: string;

const call = async (method: string, input?: unknown) => unwrap(await host.call('id', method, input));

async function get(path: string, headers: Record<string, string> = {}, method = 'GET') {
  const { hostname, port } = new URL(origin);
  const [response] = (await once(request({ hostname, port, path, headers, method }).end(), 'response')) as [
    IncomingMessage,
  ];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function connect(givenToken: string, headers: Record<string, string> = { origin }) {
  const socket = new WebSocket(`${origin.replace('http', 'ws')}/api?token=${givenToken}`, { headers });
  const heard: { m?: string; i?: string; r?: unknown }[] = [];
  socket.on('message', (message) => heard.push(deserialize(message as Buffer) as object));
  await once(socket, 'open');
  return { socket, heard };
}

beforeAll(async () => {
  mkdirSync(join(root, 'site'));
  writeFileSync(join(root, 'site', 'index.html'), 'the page');
  writeFileSync(privateFile, 'private');
  front = await startWebFront(host, 0, join(root, 'site'));
  origin = new URL(front.url).origin;
  token = front.url.split('#token=')[1];
});

afterAll(async () => {
  await front.close();
  await host.close();
  rmSync(root, { recursive: true });
});

describe('the browser front', () => {
  test('serves the page on loopback, under a policy without inline or evaluated scripts', async () => {
    const { status, body, headers } = await get('/');
    expect([new URL(origin).hostname, status, body]).toEqual(['127.0.0.1', 200, 'the page']);
    expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  });

  test('answers a client that has the token', async () => {
    const { socket, heard } = await connect(token);
    socket.send(serialize({ t: 'q', i: '1', m: 'call', a: ['c', 'workspace.known', null] }));
    await expect.poll(() => heard.find(({ i }) => i === '1')?.r).toMatchObject({ ok: true, value: { paths: [] } });
    expect(heard[0].m).toBe('status');
    socket.close();
  });

  test('refuses a wrong token, Origin or Host', async () => {
    const otherName = `other.invalid:${new URL(origin).port}`;
    await expect(connect('')).rejects.toThrow('403');
    await expect(connect(token.slice(1))).rejects.toThrow('403');
    await expect(connect(token, {})).rejects.toThrow('403');
    await expect(connect(token, { origin: 'http://other.invalid' })).rejects.toThrow('403');
    await expect(connect(token, { host: otherName, origin: `http://${otherName}` })).rejects.toThrow('403');
    expect(await get('/', { host: otherName })).toMatchObject({ status: 403, body: '' });
    expect(await get('/', { origin: 'http://other.invalid' })).toMatchObject({ status: 403, body: '' });
    expect((await get('/', {}, 'POST')).status).toBe(405);
  });

  test.each(['/../private.txt', '/%2e%2e/private.txt', '/..%2fprivate.txt', '/%', '/download/guess'])(
    'has nothing at %s',
    async (path) => expect((await get(path)).status).toBe(404),
  );

  test.each([
    ['text', 'hello'],
    ['cut bytes', serialize({ t: 'q', i: '1', m: 'call' }).subarray(0, 5)],
    ['an unknown function', serialize({ t: 'q', i: '1', m: 'constructor', a: [] })],
    ['an answer to no question', serialize({ t: 's', i: '1', r: 1 })],
    ['arguments of the wrong type', serialize({ t: 'q', i: '1', m: 'call', a: [1, {}, null] })],
  ])('hangs up on %s, and keeps serving', async (_, message) => {
    const { socket } = await connect(token);
    socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(1008);
    expect((await get('/')).status).toBe(200);
  });

  test('hands a saved file over once', async () => {
    const { grant } = (await call('files.pickToWrite', { name: '订单.csv' })) as GrantedFile;
    await call('files.writeText', { grant, text: 'a,b' });
    expect((await get(`/download/${grant}`)).body).toBe('a,b');
    expect((await get(`/download/${grant}`)).status).toBe(404);
  });
});

describe('what a renderer can reach', () => {
  test('input is checked before a procedure runs', async () => {
    await expect(call('workspace.create', { name: 7 })).rejects.toThrow('Invalid input for workspace.create');
    await expect(call('workspace.remember', { key: 'recent', value: [root] })).rejects.toThrow('Invalid input');
  });

  test('a path that the user never opened stays closed', async () => {
    await expect(call('workspace.openKnown', { path: privateFile })).rejects.toThrow('opened before');
    await expect(call('workspace.openUploaded', { grant: privateFile })).rejects.toThrow('not chosen');
    await expect(call('files.writeText', { grant: privateFile, text: '' })).rejects.toThrow('not chosen');
    expect(host.status.target).toBeNull();
    await host.open(privateFile);
    await call('workspace.openKnown', { path: privateFile });
    expect(host.status).toMatchObject({ phase: 'readOnly', target: { path: privateFile } });
  });

  test.each(['..', '../escaped', 'a/b', 'a\\b', 'C:x', 'nul', 'a\0b', ''])('no directory is named %j', async (name) => {
    await expect(call('workspace.create', { name })).rejects.toThrow('Invalid input');
    expect(existsSync(join(root, 'home', 'directories'))).toBe(false);
  });

  test('a file chosen for reading cannot be written or downloaded', async () => {
    const { grant } = host.grants.grant(privateFile, 'read');
    await expect(call('files.writeText', { grant, text: '' })).rejects.toThrow('not chosen for writing');
    await expect(call('files.upload', { grant, bytes: new Uint8Array(1) })).rejects.toThrow('not a scratch copy');
    await expect(call('files.beginUpload', { name: 'new', beside: grant })).rejects.toThrow('not a scratch copy');
    expect((await get(`/download/${grant}`)).status).toBe(404);
    expect(readFileSync(privateFile, 'utf8')).toBe('private');
  });

  test("an upload's name cannot leave its scratch folder", async () => {
    const { grant } = (await call('files.beginUpload', { name: '../../t.ibd' })) as GrantedFile;
    expect(basename(host.grants.scratchPathOf(grant, 'read'))).toBe('.._.._t.ibd');
  });
});
