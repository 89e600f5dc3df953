import { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Connection } from '../../engine/wire/connection';
import { streamTransport } from '../../engine/wire/transport';
import { passwordProof } from '../../engine/wire/handshake';
import { Capability, Command } from '../../engine/wire/protocol';
import type { TestDatabase } from './sql';

export const PASSWORD = 'secret';
const CAPABILITIES =
  Capability.Protocol41 |
  Capability.SecureConnection |
  Capability.PluginAuth |
  Capability.ConnectWithDatabase |
  Capability.MultiStatements;

export const u32 = (value: number) => Buffer.from(new Uint32Array([value]).buffer);
export const bytes = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(typeof part === 'number' ? [part] : part)));
export const packet = (payload: Buffer, sequence = 0) => bytes(u32(payload.length).subarray(0, 3), sequence, payload);
/** Runs the connection's first prepared statement. */
export const execute = (types: number[], ...values) =>
  bytes(Command.Execute, u32(1), 0, u32(1), 0, 1, ...types.flatMap((type) => [type, 0]), ...values);
export const errnoOf = (payload: Buffer) => (payload[0] === 0xff ? payload.readUInt16LE(1) : 0);

/** Speaks to a connection byte by byte, through memory, for what no well-behaved client library would send. */
export class RawClient {
  closed = false;
  challenge: Buffer;
  private received = Buffer.alloc(0);
  private readonly socket = new Duplex({
    read() {},
    write: (chunk, _, done) => {
      this.received = Buffer.concat([this.received, chunk]);
      done();
    },
  });

  private constructor(private readonly db: TestDatabase) {
    new Connection(
      db.server,
      streamTransport(this.socket),
      'memory',
      { replyAtEnd: (replier) => (replier.sendReply(), replier.goOn()) },
      () => (this.closed = true),
    ).open(PASSWORD);
  }

  static async greeted(db: TestDatabase) {
    const client = new RawClient(db);
    const [greeting] = await client.send();
    const at = greeting.indexOf(0) + 5;
    client.challenge = bytes(greeting.subarray(at, at + 8), greeting.subarray(at + 27, at + 39));
    return client;
  }

  static async loggedIn(db: TestDatabase) {
    const client = await RawClient.greeted(db);
    await client.send(packet(client.login(), 1));
    return client;
  }

  login(proof = passwordProof(PASSWORD, this.challenge), plugin = 'mysql_native_password') {
    return bytes(u32(CAPABILITIES), u32(0), 45, Buffer.alloc(23), 'root\0', proof.length, proof, 'test\0', plugin, 0);
  }

  /** The payloads that have come back once the server has nothing more to do. */
  async send(stream?: Buffer) {
    if (stream?.length) this.socket.push(stream);
    await nextTurn();
    this.db.env.clock.advance(20);
    const payloads: Buffer[] = [];
    for (let at = 0; at < this.received.length; at += 4 + payloads.at(-1).length) {
      payloads.push(this.received.subarray(at + 4, at + 4 + this.received.readUIntLE(at, 3)));
    }
    this.received = Buffer.alloc(0);
    return payloads;
  }

  command(...parts) {
    return this.send(packet(bytes(...parts)));
  }

  async hangUp() {
    this.socket.destroy();
    await this.send();
  }
}
