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

const HAS_GLIBC = process.report.getReport().header.glibcVersionRuntime !== undefined;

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
  expect(write()).toEqual([0, HAS_GLIBC]);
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

describe.runIf(HAS_GLIBC && process.arch === 'x64')('replies that are gathered', () => {
  const writer = new SocketWriter(0);
  writer.write(-1, Buffer.alloc(1), 1);
  const connectAll = (count: number) => Promise.all(Array.from({ length: count }, () => connected(direct(writer))));

  async function receivedBy({ client, transport }) {
    transport.socket.end();
    return Buffer.concat(await client.toArray());
  }

  it('wait for the flush, and each reaches its own client, however many and long they are', async () => {
    const links = await connectAll(70);
    const replies = links.map((_, at) => Buffer.alloc(at === 69 ? 300_000 : 1 + at * at * 4, at));
    writer.gather();
    const defer = vi.spyOn(writer, 'defer');
    for (const [at, { transport }] of links.entries()) transport.send(replies[at], replies[at].length);
    expect(defer.mock.results.map(({ value }) => value)).toEqual(links.map((_, at) => at < 69));
    defer.mockRestore();
    writer.flush();
    const received = await Promise.all(links.map(receivedBy));
    expect(received.map((bytes, at) => bytes.equals(replies[at]))).toEqual(links.map(() => true));
  });

  it.each([1, 2])(
    'keep their order through a full socket, %i to a round, beside a client that is gone',
    async (count) => {
      const [slow, gone] = await connectAll(2);
      gone.transport.socket.on('error', () => {});
      gone.client.resetAndDestroy();
      const reused = Buffer.alloc(60_001);
      let sent = 0;
      for (let refusals = 0; refusals < 3;) {
        writer.gather();
        gone.transport.send(Buffer.from('lost'), 4);
        for (let left = count; left > 0; left--)
          if (!slow.transport.send(reused.fill(sent++), reused.length)) refusals++;
        writer.flush();
      }
      const expected = Buffer.concat(Array.from({ length: sent }, (_, at) => Buffer.alloc(reused.length, at)));
      expect((await receivedBy(slow)).equals(expected)).toBe(true);
    },
  );

  it('never reach a file that has taken over the descriptor', async () => {
    const [{ client, transport }] = await connectAll(1);
    const directory = scratchDirectory();
    writer.gather();
    transport.send(Buffer.from('reply'), 5);
    transport.socket.destroy();
    const files = ['a', 'b', 'c', 'd'].map((name) => fs.openSync(path.join(directory, name), 'w'));
    writer.flush();
    expect(files.map((file) => fs.fstatSync(file).size)).toEqual([0, 0, 0, 0]);
    for (const file of files) fs.closeSync(file);
    expect(String(Buffer.concat(await client.toArray()))).toBe('reply');
  });
});
