// A table of awkward keys, whose indexes are all built after its rows are in.
import { Random } from '../../engine/io/random';
import type { TestConnection } from './sql';

export const ROW_FORMATS = ['DYNAMIC', 'COMPACT', 'REDUNDANT', 'COMPRESSED'];

const PIECES = ['', ' ', '\\t', '\\0', 'a', 'A', 'b', 'é', 'ÿ', 'ß', 'Ā', '表', '😀', 'abcdefg', 'x'.repeat(40)];
const KEYS = ['n', 'tiny, n', 'big', 'general', 'tiny, bin', 'uca', 'latin', 'bytes', 'fixed', 'f', 'body(9), d'];

export function buildAwkwardIndexes(db: TestConnection, format: string, rows: number) {
  const random = new Random(rows);
  const text = (most = 4) => `'${Array.from({ length: random.int(0, most) }, () => random.pick(PIECES)).join('')}'`;
  const makers = [
    () => random.pick([-(2 ** 31), 0, random.int(-(2 ** 31), 2 ** 31 - 1)]),
    () => random.int(-2, 2),
    () => random.int(-3000, 3000),
    text,
    text,
    text,
    () => `CONVERT(${text()} USING latin1)`,
    text,
    () => `LEFT(${text()}, 3)`,
    () => random.next() - 0.5,
    () => (random.chance(0.01) ? `REPEAT(${text()}, 300)` : text()),
    () => random.int(-999, 999) / 100,
  ];
  db.run(`CREATE TABLE ${format}_t (id INT PRIMARY KEY, n INT, tiny TINYINT, big BIGINT, general VARCHAR(180),
    bin VARCHAR(180) COLLATE utf8mb4_bin, uca VARCHAR(180) COLLATE utf8mb4_unicode_ci, latin VARCHAR(180) CHARSET latin1,
    bytes VARBINARY(300), fixed CHAR(3), f DOUBLE, body TEXT, d DECIMAL(5, 2)) ROW_FORMAT=${format}`);
  const row = (id: number) => `(${id}, ${makers.map((make) => (random.chance(0.1) ? 'NULL' : make()))})`;
  db.run(`INSERT INTO ${format}_t VALUES ${Array.from({ length: rows }, (_, id) => row(id))}`);
  db.run(`ALTER TABLE ${format}_t ${KEYS.map((key) => `ADD KEY (${key})`)}, ADD UNIQUE (f, tiny)`);
}
