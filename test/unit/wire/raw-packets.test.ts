import { describe, expect, it } from 'vitest';
import { Random } from '../../../engine/io/random';
import { FieldType } from '../../../engine/values/field-type';
import { passwordProof } from '../../../engine/wire/handshake';
import { Command } from '../../../engine/wire/protocol';
import { openSql } from '../../support/sql';
import { bytes, errnoOf, packet, PASSWORD, RawClient, u32 } from './raw-client';

const db = openSql();
db.run("CREATE TABLE t (id INT PRIMARY KEY, body BLOB); INSERT INTO t VALUES (1, 'one')");

const execute = (types: number[], ...values) =>
  bytes(Command.Execute, u32(1), 0, u32(1), 0, 1, ...types.flatMap((type) => [type, 0]), ...values);

describe('the handshake', () => {
  it('switches a client from another plugin to the native one', async () => {
    for (const [password, errno] of [
      [PASSWORD, 0],
      ['wrong', 1045],
    ] as const) {
      const client = await RawClient.greeted(db);
      const [request] = await client.send(packet(client.login(Buffer.alloc(32), 'caching_sha2_password'), 1));
      expect(request).toEqual(bytes(0xfe, 'mysql_native_password\0', client.challenge, 0));
      expect((await client.send(packet(passwordProof(password, client.challenge), 3))).map(errnoOf)).toEqual([errno]);
      await client.hangUp();
    }
  });

  it('takes no proof that was made for another connection, and runs nothing sent behind it', async () => {
    const [first, second] = [await RawClient.greeted(db), await RawClient.greeted(db)];
    const replies = await second.send(bytes(packet(first.login(), 1), packet(bytes(Command.Query, 'DELETE FROM t'))));
    expect(replies.map(errnoOf)).toEqual([1045]);
    expect(second.closed).toBe(true);
    expect(db.value('SELECT COUNT(*) FROM t')).toBe('1');
    await first.hangUp();
  });

  it('refuses a huge login from its header', async () => {
    const client = await RawClient.greeted(db);
    expect((await client.send(bytes(0, 0, 0x10, 1))).map(errnoOf)).toEqual([1153]);
  });
});

describe('commands', () => {
  it('join long data, use it once, and report its misuse at the next execution', async () => {
    const client = await RawClient.loggedIn(db);
    await client.command(Command.Prepare, 'UPDATE t SET body = ?');
    for (const piece of ['long ', 'data'])
      expect(await client.command(Command.SendLongData, u32(1), 0, 0, piece)).toEqual([]);
    await client.command(execute([FieldType.Blob]));
    expect(db.value('SELECT CAST(body AS CHAR) FROM t')).toBe('long data');
    expect((await client.command(execute([FieldType.Blob]))).map(errnoOf)).toEqual([1835]);
    await client.command(Command.SendLongData, u32(1), 7, 0, 'nowhere');
    expect((await client.command(execute([FieldType.Blob], 1, 'x'))).map(errnoOf)).toEqual([1210]);
    await client.hangUp();
  });

  it('that were sent ahead are all answered, in order', async () => {
    const client = await RawClient.loggedIn(db);
    const queries = Array.from({ length: 100 }, (_, at) => packet(bytes(Command.Query, at % 2 ? 'DO 1' : 'NONSENSE')));
    expect((await client.send(bytes(...queries))).map(errnoOf)).toEqual(queries.map((_, at) => (at % 2 ? 0 : 1064)));
    await client.hangUp();
  });

  it('reset the connection, list fields and refuse the unknown', async () => {
    const client = await RawClient.loggedIn(db);
    await client.command(Command.Query, 'BEGIN; DELETE FROM t; CREATE TEMPORARY TABLE t (other INT)');
    await client.command(Command.ResetConnection);
    expect(db.value('SELECT COUNT(*) FROM t FOR UPDATE')).toBe('1');
    expect((await client.command(Command.FieldList, 't\0')).join()).toMatch(/id.*body/s);
    expect((await client.command(0x63)).map(errnoOf)).toEqual([1047]);
    await client.hangUp();
  });
});

it('mangled packets get errors, and never crash, hang or leak', async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const anyBytes = (length: number) =>
    Buffer.from(Array.from({ length }, () => random.pick([0, 1, 0xfb, 0xfc, 0xfe, 0xff, random.int(0, 255)])));
  const mangle = (source: Buffer) => {
    const at = random.int(0, source.length);
    return bytes(
      source.subarray(0, at),
      anyBytes(random.int(0, 3)),
      source.subarray(random.chance(0.2) ? source.length : at + random.int(0, 3)),
    );
  };
  const type = () => random.pick(Object.values(FieldType));
  const commands = [
    () => execute([type(), type()], anyBytes(random.int(0, 30))),
    () => execute([FieldType.DateTime, FieldType.Decimal], 7, 0xe4, 7, 2, 29, 1, 2, 3, 4, '1.25'),
    () => execute([FieldType.Time, FieldType.Double], 8, 1, u32(1), 2, 3, 4, u32(0), u32(0x7fe00000)),
    () => bytes(Command.SendLongData, u32(1), 0, 0, 'piece'),
    () => bytes(Command.Query, "SELECT 'é', id FROM t; SET NAMES gbk; /* more */ SELECT '\\''"),
    () => bytes(random.int(0x09, 0x20), anyBytes(random.int(0, 12))),
  ];
  const errors = new Set<number>();
  for (let round = 0; round < Number(process.env.ROUNDS ?? 250); round++) {
    const client = await RawClient.greeted(db);
    const replies = await client.send(packet(round % 4 ? client.login() : mangle(client.login()), 1));
    await client.command(Command.Prepare, 'SELECT ?, id FROM t WHERE id < ? + 1');
    for (let count = 0; count < 12 && !client.closed; count++) {
      const payload = random.pick(commands)();
      replies.push(
        ...(await client.send(
          random.chance(0.05) ? mangle(packet(payload)) : packet(random.chance(0.7) ? mangle(payload) : payload),
        )),
      );
    }
    for (const reply of replies) {
      expect(errnoOf(reply), `SEED=${random.seed}, round ${round}: ${reply}`).not.toBe(1815);
      errors.add(errnoOf(reply));
    }
    await client.hangUp();
  }
  expect([...errors]).toEqual(expect.arrayContaining([0, 1045, 1047, 1064, 1156, 1210, 1243, 1835]));
  expect(db.server.fuse.error).toBeUndefined();
  expect([db.server.sessions.size, db.server.counters.preparedStatements]).toEqual([1, 0]);
});
