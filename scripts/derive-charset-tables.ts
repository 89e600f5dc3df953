// Measures MySQL's character maps, letter cases and collation weights, and writes them packed.
// Usage: npx tsx scripts/derive-charset-tables.ts mysql://root@127.0.0.1:3306   (a MySQL 5.7 server; it only reads)
import { writeFileSync } from 'node:fs';
import { brotliCompressSync } from 'node:zlib';
import mysql, { type RowDataPacket } from 'mysql2/promise';
import { implicitWeights } from '../engine/values/charsets/unicode-weights';

const OUTPUT = new URL('../engine/values/charsets/tables.json', import.meta.url);
const BASIC_PLANE = 0x10000;
/** Single-byte collations that weigh several characters together, or one character twice. */
const CONTEXTUAL = ['latin1_german2_ci', 'latin2_czech_cs', 'cp1250_czech_cs', 'tis620_thai_ci'];

const server = await mysql.createConnection({ uri: process.argv[2], rowsAsArray: true });
const tables: Record<string, string> = {};

async function select(sql: string): Promise<string[][]> {
  const [rows] = await server.query<RowDataPacket[][]>(sql);
  return rows as unknown as string[][];
}

function save(name: string, numbers: number[]): void {
  const differences = Int32Array.from(numbers, (number, at) => number - (numbers[at - 1] ?? 0));
  tables[name] = brotliCompressSync(differences).toString('base64');
}

/** The hexadecimal value of an expression in `n`, for each n from 0 up to `count`. */
async function measure(expression: string, count: number): Promise<(string | null)[]> {
  const bytes = `(${Array.from({ length: 256 }, (_, byte) => `SELECT ${byte} AS byte`).join(' UNION ALL ')})`;
  const numbers = `SELECT a.byte * 65536 + b.byte * 256 + c.byte AS n FROM ${bytes} a, ${bytes} b, ${bytes} c
    WHERE a.byte * 65536 < ${count} AND b.byte * 256 < ${count}`;
  const rows = await select(`SELECT HEX(${expression}) FROM (${numbers}) numbers ORDER BY n`);
  return rows.map(([hex]) => hex);
}

const toNumber = (hex: string | null): number => (hex ? parseInt(hex, 16) : -1);
const isSurrogate = (codePoint: number): boolean => codePoint >= 0xd800 && codePoint <= 0xdfff;
const CHARACTER = 'CONVERT(CHAR(n USING utf32) USING utf8mb4)';

async function saveCharset(charset: string, codes: number): Promise<void> {
  const character = `CONVERT(CHAR(n) USING ${charset})`;
  const measured = await measure(`CONVERT(${character} USING utf32)`, codes);
  const isCharacter = (hex: string | null, code: number): boolean =>
    hex?.length === 8 && (toNumber(hex) !== 0x3f || code === 0x3f);
  save(
    charset,
    measured.map((hex, code) => (isCharacter(hex, code) ? toNumber(hex) : -1)),
  );

  const collations = await select(`SELECT collation_name FROM information_schema.collations
    WHERE character_set_name = '${charset}' AND collation_name NOT LIKE '%\\_bin' ORDER BY 1`);
  for (const [collation] of collations.filter(([name]) => !CONTEXTUAL.includes(name))) {
    const weights = await measure(`WEIGHT_STRING(${character} COLLATE ${collation})`, codes);
    save(
      collation,
      weights.map((hex, code) => (hex?.length === (code > 0xff ? 4 : 2) ? toNumber(hex) : code)),
    );
  }
}

async function saveSparseMap(name: string, expression: string): Promise<void> {
  const targets = (await measure(expression, BASIC_PLANE)).map(toNumber);
  const changed = [...targets.keys()].filter(
    (codePoint) => targets[codePoint] !== codePoint && !isSurrogate(codePoint),
  );
  save(`${name}.from`, changed);
  save(
    `${name}.to`,
    changed.map((codePoint) => targets[codePoint]),
  );
}

async function saveUnicodeWeights(version: string, codePoints: number): Promise<void> {
  const characters: number[] = [];
  const ends: number[] = [];
  const weights: number[] = [];
  const measured = await measure(`WEIGHT_STRING(${CHARACTER} COLLATE utf8mb4_${version}_ci)`, codePoints);
  measured.forEach((hex, codePoint) => {
    const run = (hex?.match(/.{4}/g) ?? []).map(toNumber);
    if (isSurrogate(codePoint) || run.join() === implicitWeights(codePoint).join()) return;
    characters.push(codePoint);
    ends.push(weights.push(...run));
  });
  save(`${version}.characters`, characters);
  save(`${version}.ends`, ends);
  save(`${version}.weights`, weights);
}

await server.query("SET sql_mode = ''");
const singleByte = await select(`SELECT character_set_name FROM information_schema.character_sets
  WHERE maxlen = 1 AND character_set_name <> 'binary' ORDER BY 1`);
for (const [charset] of singleByte) await saveCharset(charset, 0x100);
await saveCharset('gbk', 0x10000);
await saveSparseMap('general', `WEIGHT_STRING(${CHARACTER} COLLATE utf8mb4_general_ci)`);
await saveSparseMap('upper', `CONVERT(UPPER(${CHARACTER}) USING utf32)`);
await saveSparseMap('lower', `CONVERT(LOWER(${CHARACTER}) USING utf32)`);
await saveUnicodeWeights('unicode', BASIC_PLANE);
await saveUnicodeWeights('unicode_520', 0x110000);
await server.end();
writeFileSync(OUTPUT, `${JSON.stringify(tables, null, 2)}\n`);
