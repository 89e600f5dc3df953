import { expect, test } from 'vitest';
import { SqlError } from '../../../engine/common/errors';
import { decodeFrm } from '../../../engine/format/frm/decode-frm';
import { encodeFrm } from '../../../engine/format/frm/encode-frm';
import { encodeViewFile } from '../../../engine/format/frm/text-files';
import { Random } from '../../../engine/io/random';
import { decodeFileName, encodeFileName } from '../../../engine/schema/file-names';
import { storedDefinitionOf } from '../../../engine/schema/stored-definition';
import { schemasFromSql } from '../../../engine/sql/ddl/schema-from-sql';
import { createTableText } from '../../../engine/sql/metadata/create-table-text';
import { TABLE_DEFINITIONS } from '../../support/table-definitions';

const schemaOf = (body) => schemasFromSql(`CREATE TABLE t ${body}`)[0].schema;

test.each(Object.entries(TABLE_DEFINITIONS))('%s survives its .frm file and its own text', (_, body) => {
  const schema = schemaOf(body);
  expect(decodeFrm(encodeFrm(schema)).schema).toEqual(schema);
  expect(encodeFrm(schemasFromSql(createTableText('t', schema))[0].schema)).toEqual(encodeFrm(schema));
});

test('a damaged .frm file is read or refused, and nothing else', () => {
  const random = new Random(7);
  const files = ['keyed', 'times', 'strings', 'members', 'fractions', 'commented'].map((name) =>
    encodeFrm(schemaOf(TABLE_DEFINITIONS[name])),
  );
  let refused = 0;
  for (let round = 0; round < 1500; round++) {
    const whole = Buffer.from(files[round % files.length]);
    const file = round % 10 === 0 ? whole.subarray(0, random.int(0, whole.length)) : whole;
    // Most of the file is padding, so the damage is aimed at the bytes that say something.
    for (let hits = 0; hits < 3 && file.length > 0;) {
      const at = random.int(0, file.length - 1);
      if (file[at] === 0 && file[at - 1] === 0 && random.int(0, 50) > 0) continue;
      file[at] = random.int(0, 255);
      hits++;
    }
    try {
      storedDefinitionOf(decodeFrm(file).schema);
    } catch (error) {
      expect(error, `round ${round}`).toBeInstanceOf(SqlError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(250);
  expect(refused).toBeLessThan(1400);
});

test('a comment that is not UTF-8 is read in the character set of its table', () => {
  const file = encodeFrm(schemaOf("(a INT) CHARSET gbk COMMENT 'XXXX'"));
  Buffer.from('d6d0cec4', 'hex').copy(file, file.indexOf('XXXX'));
  expect(decodeFrm(file).schema.options.comment).toBe('中文');
});

test("a view's text survives its file, line ends and all", () => {
  const view = {
    query: "SELECT 'a\\b\n''\0' AS `x`",
    source: 'SELECT\n1',
    algorithm: 'MERGE',
    definer: { user: 'root', host: '%' },
    security: 'INVOKER',
    checkOption: 'LOCAL',
    updatable: false,
    clientCharset: 'gbk',
    connectionCollation: 'gbk_bin',
  };
  expect(decodeFrm(encodeViewFile(view, new Date(0)))).toEqual({ kind: 'view', view });
});

test('every name becomes a harmless file name, and comes back', () => {
  for (let code = 1; code < 0xd800; code++) {
    const name = `a${String.fromCharCode(code)}0f`;
    const file = encodeFileName(name);
    if (!/^[\w@]+$/.test(file) || decodeFileName(file) !== name) expect.fail(`${code} became ${file}`);
  }
  expect(['..', '../x', 'C:\\x', 'nul'].map(encodeFileName)).toEqual([
    '@002e@002e',
    '@002e@002e@002fx',
    'C@003a@005cx',
    'nul@@@',
  ]);
});

test('definitions of newer servers are read for what they store', () => {
  const schema = schemaOf(`(
    id INT NOT NULL, tag VARCHAR(9) DEFAULT (UUID()), twice INT GENERATED ALWAYS AS (id * 2) VIRTUAL, kept INT AS (id + 1) PERSISTENT,
    place POINT NOT NULL /*!80003 SRID 0 */, born DATETIME /* 5.5 binary format */, u UUID,
    PRIMARY KEY (id DESC), KEY (twice), KEY ((id + 2)), SPATIAL KEY (place), FULLTEXT (tag) WITH PARSER ngram, CHECK (id > 0)
  ) DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci \`PAGE_COMPRESSED\`='ON' PARTITION BY HASH (id) PARTITIONS 2`);
  const { columns, indexes } = storedDefinitionOf(schema);
  expect(columns.map(({ name, length }) => `${name} ${length}`)).toEqual([
    'id 4',
    'tag 36',
    'kept 4',
    'place 12',
    'born 8',
    'u 16',
  ]);
  expect(indexes.map(({ name }) => name)).toEqual(['PRIMARY']);
  expect(schema.indexes[0].parts[0].descending).toBe(true);
});
