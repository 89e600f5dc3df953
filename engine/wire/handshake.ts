import { createHash, randomInt, timingSafeEqual } from 'node:crypto';
import type { Steps } from '../common/steps';
import { SERVER_VERSION, USER_NAME } from '../sql/identity';
import { DEFAULT_COLLATION } from '../values/column-type';
import type { Channel } from './channel';
import { accessDenied, badHandshake } from './errors';
import type { Payload } from './packet-reader';
import { Capability, Marker, SERVER_CAPABILITIES, Status } from './protocol';

const PROTOCOL_VERSION = 10;
const PLUGIN = 'mysql_native_password';
const CHALLENGE_LENGTH = 20;
/** Far above any real login, and all the memory that a stranger can claim. */
const LONGEST_LOGIN = 128 * 1024;

/** What a client says of itself. Names are in its own character set. */
export interface Login {
  capabilities: number;
  collation: number;
  user: Buffer;
  proof: Buffer;
  database: Buffer;
  plugin: string;
}

const sha1 = (...parts: Buffer[]): Buffer => createHash('sha1').update(Buffer.concat(parts)).digest();

/** SHA1(password) XOR SHA1(challenge, SHA1(SHA1(password))); nothing for an empty password. */
export function passwordProof(password: string, challenge: Buffer): Buffer {
  if (password === '') return Buffer.alloc(0);
  const hashed = sha1(Buffer.from(password));
  const mask = sha1(challenge, sha1(hashed));
  return Buffer.from(hashed.map((byte, at) => byte ^ mask[at]));
}

/** The exchanges in which a client shows that it knows the password. */
export class Handshake {
  /** Printable, because some clients take it for a C string. */
  private readonly challenge = Buffer.from(Array.from({ length: CHALLENGE_LENGTH }, () => randomInt(33, 127)));

  constructor(
    private readonly channel: Channel,
    private readonly password: string,
  ) {}

  *logIn(connectionId: number): Steps<Login> {
    this.greet(connectionId);
    return yield* this.verify(readLogin(yield* this.channel.receive(LONGEST_LOGIN)));
  }

  changeUser(payload: Payload, capabilities: number): Steps<Login> {
    const user = payload.terminated();
    const proof = payload.take(payload.u8());
    const database = payload.terminated();
    const collation = payload.remaining > 0 ? payload.u16() : DEFAULT_COLLATION;
    return this.verify({ capabilities, collation, user, proof, database, plugin: readPlugin(payload, capabilities) });
  }

  private greet(connectionId: number): void {
    const { writer } = this.channel;
    writer.begin();
    writer.u8(PROTOCOL_VERSION);
    writer.raw(Buffer.from(`${SERVER_VERSION}\0`));
    writer.u32(connectionId);
    writer.raw(this.challenge.subarray(0, 8));
    writer.u8(0);
    writer.u16(SERVER_CAPABILITIES);
    writer.u8(DEFAULT_COLLATION);
    writer.u16(Status.Autocommit);
    writer.u16(SERVER_CAPABILITIES >> 16);
    writer.u8(CHALLENGE_LENGTH + 1);
    writer.zeros(10);
    writer.raw(this.challenge.subarray(8));
    writer.raw(Buffer.from(`\0${PLUGIN}\0`));
    writer.end();
  }

  private *verify(login: Login): Steps<Login> {
    const proof = login.plugin === PLUGIN ? login.proof : yield* this.switchPlugin();
    const expected = passwordProof(this.password, this.challenge);
    const user = login.user.toString();
    const proven = proof.length === expected.length && timingSafeEqual(proof, expected);
    if (!proven || user !== USER_NAME) throw accessDenied(user, proof.length > 0);
    return login;
  }

  private *switchPlugin(): Steps<Buffer> {
    const { writer } = this.channel;
    writer.begin();
    writer.u8(Marker.Eof);
    writer.raw(Buffer.from(`${PLUGIN}\0`));
    writer.raw(this.challenge);
    writer.u8(0);
    writer.end();
    const answer = yield* this.channel.receive(LONGEST_LOGIN);
    return answer.take(answer.remaining);
  }
}

function readLogin(payload: Payload): Login {
  const asked = payload.u32();
  const needed = Capability.Protocol41 | Capability.SecureConnection;
  if ((asked & needed) !== needed) throw badHandshake('the protocols before MySQL 4.1 are not spoken');
  if (asked & Capability.Ssl) throw badHandshake('TLS is not offered');
  const capabilities = asked & SERVER_CAPABILITIES;
  payload.skip(4);
  const collation = payload.u8();
  payload.skip(23);
  const user = payload.terminated();
  const proof = payload.take(capabilities & Capability.LongAuthData ? payload.lengthEncoded() : payload.u8());
  const database = capabilities & Capability.ConnectWithDatabase ? payload.terminated() : Buffer.alloc(0);
  return { capabilities, collation, user, proof, database, plugin: readPlugin(payload, capabilities) };
}

function readPlugin(payload: Payload, capabilities: number): string {
  return (capabilities & Capability.PluginAuth && payload.terminated().toString()) || PLUGIN;
}
