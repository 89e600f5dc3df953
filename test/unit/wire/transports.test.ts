import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { DirectSocket } from '../../../engine/wire/direct-socket';
import { SocketWriter } from '../../../engine/wire/socket-writer';
import { streamTransport } from '../../../engine/wire/transport';
import { scratchDirectory } from '../../support/server-process';

async function connected(wrap) {
  const listener = net.createServer({ pauseOnConnect: true });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const client = net.connect(listener.address().port, '127.0.0.1');
  const [accepted] = await once(listener, 'connection');
  listener.close();
  return { client, transport: wrap(accepted) };
}

const direct = (writer) => (socket) => DirectSocket.takeOver(socket, writer);
const WRAPPERS = {
  stream: streamTransport,
  ...(process.platform !== 'win32' && {
    direct: direct(new SocketWriter(Infinity)),
    'direct, then native': direct(new SocketWriter(1)),
  }),
};

it("the C library's send takes over wherever there is glibc", () => {
  const writer = new SocketWriter(1);
  const write = () => [writer.write(-1, Buffer.from('lost'), 4), writer.isNative];
  expect(write()).toEqual([0, false]);
  expect(write()).toEqual([0, process.report.getReport().header.glibcVersionRuntime !== undefined]);
});

describe.each(Object.entries(WRAPPERS))('a %s transport', (_, wrap) => {
  it('receives what was sent before it listened', async () => {
    const { client, transport } = await connected((socket) => () => wrap(socket));
    await new Promise((written) => client.write('early', written));
    let received = '';
    transport().listen((chunk, length) => (received += chunk.toString('latin1', 0, length)));
    client.end(' and late');
    await vi.waitUntil(() => received === 'early and late');
  });

  it('keeps order through a full socket, though its buffer is reused at once', async () => {
    const { client, transport } = await connected(wrap);
    const reused = Buffer.alloc(100_003);
    let sent = 0;
    for (let refusals = 0; refusals < 3; sent++) if (!transport.send(reused.fill(sent), reused.length - 1)) refusals++;
    transport.socket.end();
    const received = Buffer.concat(await client.toArray());
    const expected = Buffer.concat(Array.from({ length: sent }, (_, at) => Buffer.alloc(reused.length - 1, at)));
    expect(received.equals(expected)).toBe(true);
  });

  it('never writes to a file that has taken over its descriptor', async () => {
    const { client, transport } = await connected(wrap);
    const directory = scratchDirectory();
    transport.socket.on('error', () => {}).destroy();
    const files = ['a', 'b', 'c', 'd'].map((name) => fs.openSync(path.join(directory, name), 'w'));
    transport.send(Buffer.from('reply'), 5);
    expect(files.map((file) => fs.fstatSync(file).size)).toEqual([0, 0, 0, 0]);
    for (const file of files) fs.closeSync(file);
    client.destroy();
  });
});
