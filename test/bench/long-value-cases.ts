// For `limits.ts`: what clients do with one value of nearly the largest packet. Each case gets an empty table
// `u (id, n, b LONGBLOB, t LONGTEXT, l LONGTEXT)`, in which `t` is utf8mb4 and `l` is latin1.
import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { Command } from '../../engine/wire/protocol';
import type { Client } from '../support/client';
import { bytes, packet, u32 } from '../support/raw-client';

const LENGTH = 60e6;
const PIECE = 64 * 1024;

const prose = () => Buffer.alloc(LENGTH, 'A café for the naïve and the well-read. ').fill('.', LENGTH - 100);
/** About one byte in 40 needs an escape. */
const noise = (length = LENGTH) => randomBytes(length);

/** Statements are sent byte for byte, a character for each. */
const quoted = (value: Buffer) =>
  `'${value
    .toString('latin1')
    .replace(/[\\'"\n\r]/g, (found) => ({ '\n': '\\n', '\r': '\\r' })[found] ?? `\\${found}`)
    .replaceAll('\0', '\\0')}'`;

async function expectValue(client: Client, column: string, value: Buffer) {
  const sql = `SELECT ${column} FROM u WHERE id = 1`;
  const [rows] = await client.link.query({ sql, rowsAsArray: true, typeCast: (field) => field.buffer() });
  if (!value.equals((rows as unknown as Buffer[][])[0][0])) throw new Error('Another value came back');
}

async function throughLiteral(client: Client, column: string, value: Buffer, spell = quoted) {
  await client.run(`INSERT INTO u (id, ${column}) VALUES (1, ${spell(value)})`);
  await expectValue(client, column, value);
}

async function throughParameter(client: Client, column: string, value: Buffer) {
  const parameter = column === 'b' ? value : value.toString('latin1');
  await client.link.execute(`INSERT INTO u (id, ${column}) VALUES (1, ?)`, [parameter]);
  await expectValue(client, column, value);
}

export const LONG_VALUE_CASES: Record<string, (client: Client) => Promise<unknown>> = {
  'long value: a BLOB parameter, replaced': async (client) => {
    const value = noise();
    await throughParameter(client, 'b', value);
    await client.link.execute('UPDATE u SET b = ? WHERE id = 1', [value]);
    await client.link.execute('UPDATE u SET b = ? WHERE id = 1', [value.reverse()]);
  },
  'long value: a text parameter': (client) => throughParameter(client, 't', prose()),
  'long value: a parameter sent in pieces': async (client) => {
    const value = noise();
    const statement = await client.link.prepare('INSERT INTO u (id, b) VALUES (1, ?)');
    // The library cannot send these, but they have no replies that would surprise it.
    const { id } = (statement as unknown as { statement: { id: number } }).statement;
    const { stream } = (client.link as unknown as { connection: { stream: Socket } }).connection;
    for (let at = 0; at < value.length;)
      stream.write(packet(bytes(Command.SendLongData, u32(id), 0, 0, value.subarray(at, (at += PIECE)))));
    await statement.execute([Buffer.alloc(0)]);
    await expectValue(client, 'b', value);
  },
  'long value: a text literal': (client) => throughLiteral(client, 't', prose()),
  'long value: a text literal for latin1': (client) => throughLiteral(client, 'l', prose()),
  'long value: a hexadecimal literal': (client) =>
    throughLiteral(client, 'b', noise(LENGTH / 2), (value) => `0x${value.toString('hex')}`),
  'long value: a _binary literal': (client) =>
    throughLiteral(client, 'b', noise(), (value) => `_binary ${quoted(value)}`),
  'long value: bytes in a text literal': (client) => throughLiteral(client, 'b', noise()),
  'long value: rolled back': async (client) => {
    await client.run('BEGIN');
    await throughParameter(client, 'b', noise());
    await client.run('ROLLBACK');
  },
  'long value: read uncommitted': async (client) => {
    await client.run('SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
    await throughParameter(client, 'b', noise());
  },
  'long value: compressed': async (client) => {
    await client.run('ALTER TABLE u ROW_FORMAT=COMPRESSED');
    await throughParameter(client, 'b', Buffer.concat([noise(LENGTH / 2), Buffer.alloc(LENGTH / 2)]));
  },
  'long value: copied by ALTER TABLE and INSERT … SELECT': async (client) => {
    const value = prose();
    await client.run(`INSERT INTO u (id, t) VALUES (1, ${quoted(value)})`);
    await client.run('ALTER TABLE u MODIFY n BIGINT');
    await client.run('CREATE TABLE v SELECT id, t FROM u');
    await client.run('DROP TABLE v');
  },
};
