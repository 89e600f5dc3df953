// Mangled packets, sent through memory:  npx tsx test/fuzz/protocol.ts [seed] [rounds]
import assert from 'node:assert/strict';
import { Random } from '../../engine/io/random';
import { FieldType } from '../../engine/values/field-type';
import { Command } from '../../engine/wire/protocol';
import { bytes, errnoOf, execute, packet, RawClient, u32 } from '../support/raw-client';
import { openSql } from '../support/sql';

const INTERNAL_ERROR = 1815;
const [seed = 1, rounds = 250] = process.argv.slice(2).map(Number);
const random = new Random(seed);
const db = openSql();
db.run("CREATE TABLE t (id INT PRIMARY KEY, body BLOB); INSERT INTO t VALUES (1, 'one')");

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
for (let round = 0; round < rounds; round++) {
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
    assert.notEqual(errnoOf(reply), INTERNAL_ERROR, `round ${round}: ${reply}`);
    errors.add(errnoOf(reply));
  }
  await client.hangUp();
}
assert.equal(db.server.fuse.error, undefined);
assert.deepEqual([db.server.sessions.size, db.server.counters.preparedStatements], [1, 0]);
console.log(JSON.stringify({ errors: [...errors], peakMb: process.resourceUsage().maxRSS / 1024 }));
