// Seeded mutations of files that the engine wrote. A decoder may refuse them, but only with an error of its own, and soon.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SqlError } from '../../../engine/common/errors';
import { ByteReader, TruncatedError } from '../../../engine/format/byte-stream';
import { isBlankPage, stampPage } from '../../../engine/format/checksum';
import {
  BLOCK_BODY_END,
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  LOG_FILE_HEADER_SIZE,
} from '../../../engine/format/redo-blocks';
import { readRedoRecord } from '../../../engine/format/redo-record';
import { Random } from '../../../engine/io/random';
import { copyOfTable, copyOutTables, dumpText, insertRows, MIXED_COLUMNS, mixedRow } from '../../support/dead-files';
import { column, sdiDocument, variable, writeMysql8File } from '../../support/mysql8-file';
import { cleanUp } from '../../support/server-process';
import { openSql } from '../../support/sql';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Number(process.env.SEEDS ?? 120);
const TABLES = { redundant: 'ROW_FORMAT=REDUNDANT', dynamic: '', compressed: 'KEY_BLOCK_SIZE=2' };

let folder: string;
let redo: Buffer;

beforeAll(() => {
  const db = openSql();
  for (const [table, option] of Object.entries(TABLES)) {
    db.run(`CREATE TABLE ${table} (${MIXED_COLUMNS}) ${option}; ${insertRows(table, 80, mixedRow)}`);
    db.run(`DELETE FROM ${table} WHERE id % 5 = 0; UPDATE ${table} SET name = 'changed' WHERE id % 3 = 0`);
  }
  folder = copyOutTables(db);
  const log = db.env.disk
    .readFile('ib_logfile0')
    .subarray(LOG_FILE_HEADER_SIZE, db.server.storage.pages.log.lsn - 8192);
  const blocks = Array.from({ length: log.length / BLOCK_SIZE }, (_, at) => log.subarray(at * BLOCK_SIZE));
  redo = Buffer.concat(blocks.map((block) => block.subarray(BLOCK_HEADER_SIZE, BLOCK_BODY_END)));
});
afterAll(cleanUp);

/** Half of the changes fall on the first bytes, where the headers are. */
function mutate(bytes: Buffer, random: Random) {
  for (let count = random.pick([1, 1, 2, 5, 30]); count > 0; count--) {
    const at = random.int(0, Math.min(bytes.length - 1, random.pick([130, 130, 1500, Infinity])));
    const length = Math.min(bytes.length - at, random.pick([1, 1, 2, 4, 40]));
    if (random.chance(0.3)) bytes[at] ^= 1 << random.int(0, 7);
    else if (random.chance(0.4))
      bytes.set(Buffer.from(bytes.subarray(random.int(0, bytes.length - length)).subarray(0, length)), at);
    else bytes.fill(random.pick([0, 0xff, 0x80, random.int(0, 255)]), at, at + length);
  }
  return bytes;
}

/** Runs a case for each seed. Some must be refused or reported, and some must pass, or the mutations are off. */
function fuzz(attempt: (random: Random) => boolean, seeds = SEEDS) {
  const outcomes = new Set<boolean>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++) {
    try {
      outcomes.add(attempt(new Random(seed)));
    } catch (error) {
      if (!(error instanceof SqlError)) throw new Error(`Replay with SEED=${seed} SEEDS=1`, { cause: error });
      outcomes.add(false);
    }
  }
  if (seeds >= 100) expect(outcomes.size).toBe(2);
}

/** Whether nothing was reported. The output can be no larger than the file accounts for. */
function dumpsCleanly(file: string, random: Random) {
  let clean = true;
  const format = random.pick(['sql', 'csv', 'jsonl'] as const);
  const options = { format, deleted: random.chance(0.3), force: random.chance(0.4), onProblem: () => (clean = false) };
  expect(dumpText(file, options).text.length).toBeLessThan(20 * fs.statSync(file).size);
  return clean;
}

test.each(Object.keys(TABLES))('the pages of a %s table', (table) => {
  const original = fs.readFileSync(path.join(folder, `${table}.ibd`));
  const size = table === 'compressed' ? 2048 : 16384;
  const pageAt = (bytes: Buffer, pageNo: number) => bytes.subarray(pageNo * size, (pageNo + 1) * size);
  const used = [...Array(original.length / size).keys()].filter((pageNo) => !isBlankPage(pageAt(original, pageNo)));
  const file = copyOfTable(path.join(folder, `${table}.ibd`));
  fuzz((random) => {
    const bytes = Buffer.from(original);
    for (let count = random.int(1, 3); count > 0; count--) {
      const page = mutate(pageAt(bytes, random.pick(used)), random);
      // Otherwise the checksum would keep every mutation from the decoders behind it.
      if (random.chance(0.85)) stampPage(page, table === 'compressed');
    }
    fs.writeFileSync(file, random.chance(0.05) ? bytes.subarray(0, random.int(0, bytes.length)) : bytes);
    return dumpsCleanly(file, random);
  });
});

test('a .frm file', () => {
  const file = copyOfTable(path.join(folder, 'dynamic.ibd'));
  const original = fs.readFileSync(file.replace(/ibd$/, 'frm'));
  // Most of the file is padding.
  const filled = [...original.keys()].filter((at) => original[at] !== 0);
  fuzz((random) => {
    const bytes = Buffer.from(original);
    const at = random.pick(filled);
    mutate(bytes.subarray(at, at + 12), random);
    fs.writeFileSync(file.replace(/ibd$/, 'frm'), bytes);
    return dumpsCleanly(file, random);
  });
});

test('a serialized definition', () => {
  const sdi = sdiDocument([
    column('name', 16, 40, { se_private_data: 'physical_pos=3;default=6162;version_added=1;' }),
    column('size', 22, 4, { elements: [{ name: 'YQ==' }], is_virtual: true, generation_expression_utf8: '`id` + 0' }),
    column('price', 21, 7, { numeric_scale: 2, se_private_data: 'physical_pos=4;default=800100;version_added=2;' }),
  ]);
  const rows = [{ fields: [] }, { fields: [[variable(), Buffer.from('x')]], instant: [0x40, 1] }];
  const file = writeMysql8File(sdi, []);
  fuzz((random) => {
    const odd = () => String(random.pick([0, 1, 2, random.int(0, 35), 255, 70_000, 2 ** 32 - 1, -1, null]));
    const text = random.chance(0.1)
      ? mutate(Buffer.from(sdi), random).toString()
      : sdi.replace(/\d+|true|false/g, (token) =>
          random.chance(0.03) ? (/\d/.test(token) ? odd() : `${token === 'false'}`) : token,
        );
    return dumpsCleanly(writeMysql8File(text, rows as never, [], file), random);
  }, 3 * SEEDS);
});

test('redo records', () => {
  const starts: number[] = [];
  for (const reader = new ByteReader(redo); reader.at < redo.length - 20_000; readRedoRecord(reader))
    starts.push(reader.at);
  fuzz((random) => {
    const start = random.pick(starts);
    const bytes = mutate(Buffer.from(redo.subarray(start, start + 3000)), random);
    try {
      for (const reader = new ByteReader(bytes); ;) {
        const before = reader.at;
        readRedoRecord(reader);
        if (reader.at <= before || reader.at > bytes.length) throw new Error(`a record ends at ${reader.at}`);
      }
    } catch (error) {
      if (error instanceof TruncatedError) return true;
      throw error;
    }
  }, 20 * SEEDS);
});
