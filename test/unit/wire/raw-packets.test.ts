import { describe, expect, it } from 'vitest';
import { FieldType } from '../../../engine/values/field-type';
import { passwordProof } from '../../../engine/wire/handshake';
import { Command } from '../../../engine/wire/protocol';
import { openSql } from '../../support/sql';
import { bytes, errnoOf, execute, packet, PASSWORD, RawClient, u32 } from '../../support/raw-client';

const db = openSql();
db.run("CREATE TABLE t (id INT PRIMARY KEY, body BLOB); INSERT INTO t VALUES (1, 'one')");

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

  it('join long text whose pieces cut its characters', async () => {
    db.run('CREATE TABLE long_text (body LONGTEXT CHARSET latin1)');
    const client = await RawClient.loggedIn(db);
    await client.command(Command.Prepare, 'INSERT INTO long_text VALUES (?)');
    const text = Buffer.from('é€'.repeat(500_000));
    for (const piece of [text.subarray(0, 3), text.subarray(3, -1), text.subarray(-1)])
      await client.command(Command.SendLongData, u32(1), 0, 0, piece);
    expect((await client.command(execute([FieldType.String]))).map(errnoOf)).toEqual([0]);
    expect(db.value("SELECT body = REPEAT('é€', 500000) FROM long_text")).toBe('1');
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
