// Seeded schemas and statements whose results SQL fully determines, whatever plan runs them.
import { Random } from '../../engine/io/random';

const TABLES = ['t1', 't2', 't3'];
const NUMBERS = ['id', 'a', 'b', 'c'];
const WORDS = ['', 'a', 'ab', 'abc', 'abd', 'b', 'ba', 'z', 'é'];
const COMPARISONS = ['=', '=', '=', '<', '<=', '>', '>=', '<>'];
const KEYS = ['a', 'b', 'c', 's', 's(2)', 'a, b', 'b, s', 'c, a, b', 's(1), a', 'a, id'];

const times = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));

/** Every table, derived ones too, has the columns id, a, b, c and s. */
export class RandomQueries {
  private readonly random: Random;
  private aliasCount = 0;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  /** The same rows either way; without `indexed`, only a unique key that changes need. */
  schema(indexed = true): string[] {
    const { random } = this;
    const sizes = [random.int(66, 90), random.int(3, 14), random.int(0, 5)];
    return TABLES.flatMap((table, at) => {
      const keys = [...new Set(times(random.int(1, 3), () => random.pick(KEYS)))]
        .map((key) => `, KEY (${key})`)
        .join('');
      const identity = random.pick([
        'PRIMARY KEY (id)',
        'PRIMARY KEY (id)',
        'UNIQUE (id)',
        'UNIQUE (id), UNIQUE (c, id)',
      ]);
      const columns = `id INT${identity.includes('c,') ? '' : ' NOT NULL'}, a INT, b INT, c INT NOT NULL, s VARCHAR(6)`;
      const rows = times(sizes[at], (row) => this.row((row * 37) % 101));
      return [
        `DROP TABLE IF EXISTS ${table}`,
        `CREATE TABLE ${table} (${columns}, ${indexed ? identity + keys : 'UNIQUE (id)'})`,
        ...(rows.length > 0 ? [`INSERT INTO ${table} VALUES ${rows}`] : []),
      ];
    });
  }

  /** `ordered` if its rows have one right order. */
  query(): { sql: string; ordered: boolean } {
    const { random } = this;
    this.aliasCount = 0;
    const parts = times(random.chance(0.12) ? random.int(2, 3) : 1, () => this.select(0));
    const sql = parts.reduce((union, part) => `${union} UNION ${random.pick(['', 'ALL '])}${part}`);
    if (sql.includes('ROLLUP') || random.chance(0.45)) return { sql, ordered: false };
    const first = random.int(1, 5);
    const direction = random.pick(['', ' DESC']);
    const keys = [first, 1, 2, 3, 4, 5].map((key) => key + (random.chance(0.85) ? direction : ''));
    const limit = random.chance(0.6) ? ` LIMIT ${random.int(0, 2)}, ${random.int(0, 9)}` : '';
    return { sql: `${sql} ORDER BY ${keys}${limit}`, ordered: true };
  }

  /** A change, and the query that shows its effect. */
  change(): { sql: string; check: string } {
    const { random } = this;
    this.aliasCount = 0;
    const table = random.pick(TABLES);
    const other = random.pick(TABLES.filter((name) => name !== table));
    const where = (aliases: string[]) => this.predicate(aliases, 1, [other]);
    const order = `ORDER BY ${random.pick(['', 'c, ', 'a DESC, '])}id ${random.pick(['', 'DESC'])}`;
    const joined = () => `${table} ${random.pick(['', 'LEFT '])}JOIN ${other} ON ${this.link([table], [other])}`;
    const sql = random.pick([
      () =>
        `UPDATE ${table} SET ${random.pick(['a = a + 1', 'b = a, a = b + 2', "s = 'ab', c = 3 - c"])} WHERE ${where([table])}`,
      () => `UPDATE ${table} SET id = id + ${random.int(-2, 2)} WHERE ${where([table])} ${order} LIMIT 3`,
      () => `UPDATE ${table} SET b = (SELECT MAX(x.a) FROM ${other} x WHERE x.c = ${table}.c) WHERE ${where([table])}`,
      () => `UPDATE ${joined()} SET ${table}.b = ${table}.id % 7 WHERE ${where([other])}`,
      () => `DELETE FROM ${table} WHERE ${where([table])} ${order} LIMIT 2`,
      () => `DELETE ${table} FROM ${joined()} WHERE ${table}.id % 9 = 0 AND ${where([table, other])}`,
      () =>
        `INSERT INTO ${table} VALUES ${times(2, () => this.row(random.int(0, 100)))} ON DUPLICATE KEY UPDATE a = VALUES(b), c = c + 1`,
      () =>
        `INSERT IGNORE INTO ${table} SELECT id + 1, b, a, c, s FROM ${random.pick([table, other])} x WHERE ${where(['x'])} ${order} LIMIT 2`,
    ])();
    return { sql, check: `SELECT * FROM ${table} ORDER BY id` };
  }

  private row(id: number): string {
    const { random } = this;
    const nullable = (value: string | number) => (random.chance(0.15) ? 'NULL' : value);
    return `(${[id, nullable(random.int(0, 9)), nullable(random.int(-2, 30)), random.int(0, 3), nullable(`'${random.pick(WORDS)}'`)]})`;
  }

  private number(aliases: string[]): string {
    return `${this.random.pick(aliases)}.${this.random.pick(NUMBERS)}`;
  }

  private constant(): string {
    const { random } = this;
    return random.chance(0.9) ? String(random.int(-1, 12)) : random.pick(['NULL', '2.0', "'3'", '1e0', '4294967296']);
  }

  private link(left: string[], right: string[]): string {
    const { random } = this;
    if (random.chance(0.1)) return `${random.pick(left)}.s = ${random.pick(right)}.s`;
    const link = `${this.number(left)} ${random.chance(0.85) ? '=' : random.pick(['<=>', '<'])} ${this.number(right)}`;
    return random.chance(0.08) ? `(${link} OR ${this.number(left)} = ${this.number(right)})` : link;
  }

  private predicate(aliases: string[], depth: number, tables = TABLES): string {
    const { random } = this;
    const column = this.number(aliases);
    const text = `${random.pick(aliases)}.s`;
    const not = random.pick(['', '', 'NOT ']);
    const inner = () => this.predicate(aliases, depth + 1, tables);
    if (depth < 3 && random.chance(0.35)) return `(${not}(${inner()} ${random.pick(['AND', 'OR'])} ${inner()}))`;
    if (depth < 3 && random.chance(0.2)) {
      const [query, alias] = this.subquery(aliases, depth, tables);
      return random.pick([
        () => `${not}EXISTS (SELECT * ${query})`,
        () => `${column} ${not}IN (SELECT ${this.number([alias])} ${query})`,
        () => `(${column}, ${this.number(aliases)}) ${not}IN (SELECT ${alias}.a, ${alias}.c ${query})`,
        () =>
          `${column} ${random.pick(COMPARISONS)} ${random.pick(['ANY', 'ALL'])} (SELECT ${this.number([alias])} ${query})`,
        () =>
          `${column} ${random.pick(COMPARISONS)} (SELECT ${random.pick(['MIN', 'MAX', 'COUNT'])}(${this.number([alias])}) ${query})`,
      ])();
    }
    return random.pick([
      () => `${column} ${random.pick(COMPARISONS)} ${this.constant()}`,
      () => `${random.int(0, 9)} ${random.pick([...COMPARISONS, '<=>'])} ${column}`,
      () => `${column} ${not}BETWEEN ${random.int(-1, 5)} AND ${random.int(3, 40)}`,
      () => `${column} ${not}IN (${times(random.int(1, 4), () => (random.chance(0.05) ? 'NULL' : random.int(0, 9)))})`,
      () => `${random.pick([column, text])} IS ${not}NULL`,
      () => `${text} ${random.pick(COMPARISONS)} '${random.pick(WORDS).toUpperCase()}'`,
      () => `${text} ${not}LIKE '${random.pick(WORDS)}${random.pick(['%', '_', '%c'])}'`,
      () => `${column} ${random.pick(COMPARISONS)} ${this.number(aliases)}`,
    ])();
  }

  private subquery(outer: string[], depth: number, tables: string[]): [clauses: string, alias: string] {
    const { random } = this;
    const alias = `q${this.aliasCount++}`;
    const conditions = [
      random.chance(0.5) && this.link([alias], outer),
      random.chance(0.6) && this.predicate([alias], depth + 2, tables),
    ];
    return [`FROM ${random.pick(tables)} ${alias} WHERE ${conditions.filter(Boolean).join(' AND ') || 1}`, alias];
  }

  private from(count: number, depth: number): { sql: string; aliases: string[] } {
    const { random } = this;
    if (count === 1) {
      const alias = `x${this.aliasCount++}`;
      const table =
        depth === 0 && random.chance(0.15)
          ? `(${this.select(1)})`
          : random.pick(this.aliasCount > 2 ? TABLES.slice(1) : TABLES);
      return { sql: `${table} ${alias}`, aliases: [alias] };
    }
    const leftCount = random.int(1, count - 1);
    const [left, right] = [leftCount, count - leftCount].map((part) => this.from(part, depth));
    const aliases = [...left.aliases, ...right.aliases];
    const on =
      this.link(left.aliases, right.aliases) + (random.chance(0.3) ? ` AND ${this.predicate(aliases, 2)}` : '');
    return {
      sql: `(${left.sql} ${random.pick(['JOIN', 'JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN'])} ${right.sql} ON ${on})`,
      aliases,
    };
  }

  private select(depth: number): string {
    const { random } = this;
    const { sql, aliases } = this.from(random.pick(depth > 0 ? [1, 1, 2] : [1, 1, 1, 2, 2, 3, 4]), depth);
    const source = `FROM ${sql}${random.chance(0.8) ? ` WHERE ${this.predicate(aliases, depth)}` : ''}`;
    const text = `${random.pick(aliases)}.s`;
    const named = (items: string[]) => items.map((item, at) => `${item} AS ${[...NUMBERS, 's'][at]}`).join(', ');
    if (random.chance(0.7)) {
      const item = () => (random.chance(0.8) ? this.number(aliases) : this.computed(aliases, depth));
      return `SELECT ${random.pick(['', '', 'DISTINCT '])}${named([...times(4, item), text])} ${source}`;
    }
    const keys = [...new Set(times(random.int(0, 2), () => this.number(aliases)))];
    const functions = random.chance(0.2)
      ? ['MIN(', 'MAX(']
      : ['MIN(', 'MAX(', 'SUM(', 'COUNT(', 'COUNT(DISTINCT ', 'SUM(DISTINCT '];
    const aggregates = times(4 - keys.length, () => `${random.pick(functions)}${this.number(aliases)})`);
    const rollup = depth === 0 && random.chance(0.15) ? ' WITH ROLLUP' : '';
    const grouping = keys.length > 0 ? ` GROUP BY ${keys}${rollup}` : '';
    const having = random.chance(0.25) ? ` HAVING COUNT(*) > ${random.int(0, 3)}` : '';
    return `SELECT ${named([...keys, ...aggregates, `MAX(${text})`])} ${source}${grouping}${having}`;
  }

  private computed(aliases: string[], depth: number): string {
    const [query, alias] = this.subquery(aliases, depth + 1, TABLES);
    return this.random.pick([
      () => `COALESCE(${this.number(aliases)}, 7) + 1`,
      () => `(SELECT MAX(${this.number([alias])}) ${query})`,
      () => `(${this.predicate(aliases, depth + 1)})`,
    ])();
  }
}

/** Rows in a fixed order, for results whose own order is open. */
export const sortedRows = <T>(outcome: T): T =>
  Array.isArray(outcome)
    ? (outcome.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)) as T)
    : outcome;
