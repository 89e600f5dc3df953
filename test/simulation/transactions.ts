import type { Steps } from '../../engine/common/steps';
import { Random } from '../../engine/io/random';
import { type Client, COLUMNS, rowsOf } from './client';
import { TABLE_NAMES } from './definitions';
import {
  applyWrites,
  copyTables,
  copyWrites,
  type Model,
  type Row,
  rowDifference,
  type Tables,
  type Writes,
} from './model';
import type { Tally } from './tally';

const DUPLICATE = 1062;
const NO_TABLE = 1146;
const TIMEOUT = 1205;
const DEADLOCK = 1213;
const DEFINITION_CHANGED = 1412;

/** Slices of this hardly compress. */
const TEXT = ((random) => Buffer.from(Array.from({ length: 50_000 }, () => random.int(97, 122))).toString())(
  new Random(1),
);

const literal = (text: string | null) => (text === null ? 'NULL' : `'${text}'`);
const valuesOf = (row: Row) => `(${row.id}, ${row.k}, ${literal(row.tag)}, ${literal(row.body)})`;

/** A statement, and its effect on the rows as they are when it ends: what it writes, or the error that it must give. */
interface Statement {
  sql: string;
  effect(rows: Map<number, Row>): { writes: [number, Row | null][]; affected: number } | typeof DUPLICATE;
}

/**
 * One random transaction. Locks order conflicting writes, so each statement must act on the model's committed rows
 * plus the transaction's own, and its commit takes its place in the history when it is sent.
 */
export class Transaction {
  private writes: Writes = new Map();
  private savepoint: Writes | undefined;
  private snapshot: Tables | undefined;
  /** Without gap locks, a range would not be the same when its statement ends. */
  private readonly locksRanges: boolean;

  constructor(
    private readonly client: Client,
    private readonly model: Model,
    private readonly random: Random,
    private readonly tally: Tally,
  ) {
    this.locksRanges = random.chance(0.75);
  }

  *run(): Steps {
    const { client, random, model, tally } = this;
    yield* client.run(`SET TRANSACTION ISOLATION LEVEL ${this.locksRanges ? 'REPEATABLE READ' : 'READ COMMITTED'}`);
    if (this.locksRanges && random.chance(0.4)) this.snapshot = copyTables(model.tables);
    yield* client.run(this.snapshot ? 'START TRANSACTION WITH CONSISTENT SNAPSHOT' : 'BEGIN');
    for (let left = random.int(1, random.chance(0.15) ? 20 : 4); left > 0; left--) {
      yield* client.think(random.chance(0.03) ? 300 : 10);
      const errno = yield* this.step();
      if (errno !== DEADLOCK && errno !== TIMEOUT) continue;
      tally.add(errno === DEADLOCK ? 'deadlocks' : 'lock wait timeouts');
      return void (yield* client.run('ROLLBACK'));
    }
    if (random.chance(0.2)) return void (yield* client.run('ROLLBACK'));
    const { writes } = this;
    const description = [...writes].map(([name, rows]) => `${name} ${[...rows.keys()].slice(0, 5)}`).join('; ');
    const change = {
      description,
      definition: false,
      acknowledged: false,
      apply: (tables: Tables) => applyWrites(tables, writes),
    };
    if (writes.size > 0) model.record(change);
    yield* client.run('COMMIT');
    change.acknowledged = true;
    if (writes.size > 0) tally.add('commits');
  }

  private *step(): Steps<number> {
    const { client, random } = this;
    const existing = [...this.model.tables.keys()];
    const name = random.pick(existing.length > 0 && random.chance(0.97) ? existing : TABLE_NAMES);
    if (random.chance(0.06)) {
      this.savepoint = copyWrites(this.writes);
      return (yield* client.run('SAVEPOINT s')).errno;
    }
    if (this.savepoint && random.chance(0.3)) {
      this.writes = copyWrites(this.savepoint);
      return (yield* client.run('ROLLBACK TO s')).errno;
    }
    return yield* this.snapshot && random.chance(0.4) ? this.readSnapshot(name) : this.change(name);
  }

  /** Through a secondary index, the whole table, or enough single keys to warm the adaptive hash index. */
  private randomFilter(): { clause: string; matches(row: Row): boolean } {
    const { random } = this;
    const low = random.int(0, 90);
    if (random.chance(0.3)) {
      const ids = Array.from({ length: 150 }, (_, i) => low + i);
      return { clause: `WHERE id IN (${ids})`, matches: ({ id }) => ids.includes(id) };
    }
    const clause = `${random.pick(['FORCE', 'IGNORE'])} INDEX (by_k) WHERE k BETWEEN ${low} AND ${low + 10}`;
    return { clause, matches: ({ k }) => k >= low && k <= low + 10 };
  }

  private *readSnapshot(name: string): Steps<number> {
    const { clause, matches } = this.randomFilter();
    const sql = `SELECT ${COLUMNS} FROM ${name} ${clause}`;
    const answer = yield* this.client.run(sql, NO_TABLE, DEFINITION_CHANGED, DEADLOCK, TIMEOUT);
    const then = this.snapshot!.get(name);
    if (answer.errno !== 0 || then?.version !== this.model.tables.get(name)?.version || !then) return answer.errno;
    // There, a row that it wrote and an older one with the same id are two rows, and it rightly sees both.
    if (then.hiddenKey && this.writes.has(name)) return 0;
    const expected = new Map([...this.withOwnWrites(name, this.snapshot!)].filter(([, row]) => matches(row)));
    const difference = rowDifference(expected, rowsOf(answer));
    if (difference) throw new Error(`A snapshot read is wrong: ${sql}: ${difference}`);
    this.tally.add('snapshot reads');
    return 0;
  }

  private *change(name: string): Steps<number> {
    const { sql, effect } = this.randomStatement(name);
    const { errno, affected } = yield* this.client.run(sql, DUPLICATE, NO_TABLE, DEFINITION_CHANGED, DEADLOCK, TIMEOUT);
    if (errno === DEADLOCK || errno === TIMEOUT || errno === DEFINITION_CHANGED) return errno;
    const expected = this.model.tables.has(name) ? effect(this.withOwnWrites(name, this.model.tables)) : NO_TABLE;
    const wanted = typeof expected === 'number' ? `error ${expected}` : `${expected.affected} rows`;
    const got = errno ? `error ${errno}` : `${affected} rows`;
    if (wanted !== got) throw new Error(`${sql.slice(0, 200)} gave ${got}, not ${wanted}`);
    if (typeof expected !== 'number' && expected.writes.length > 0) {
      this.writes.set(name, new Map([...(this.writes.get(name) ?? []), ...expected.writes]));
    }
    return errno;
  }

  private withOwnWrites(name: string, tables: Tables): Map<number, Row> {
    const own = copyTables(new Map([[name, tables.get(name)!]]));
    applyWrites(own, new Map([[name, this.writes.get(name) ?? new Map()]]));
    return own.get(name)!.rows;
  }

  private text(longest: number): string | null {
    const start = this.random.int(0, TEXT.length - longest);
    return this.random.chance(0.05) ? null : TEXT.slice(start, start + this.random.int(0, longest));
  }

  private randomRow(id: number): Row {
    const { random } = this;
    return {
      id,
      k: random.int(0, 100),
      tag: this.text(700),
      body: this.text(random.chance(0.04) ? 40_000 : random.pick([50, 1500])),
    };
  }

  private randomStatement(name: string): Statement {
    const { random } = this;
    const id = random.int(0, this.model.ids);
    const last = this.locksRanges && random.chance(0.5) ? id + random.int(0, 40) : id;
    const where = last > id ? `id BETWEEN ${id} AND ${last}` : `id = ${id}`;
    const matching = (rows: Map<number, Row>) => [...rows.values()].filter((row) => row.id >= id && row.id <= last);
    const update = (assignments: string, changed: (row: Row) => Partial<Row>): Statement => ({
      sql: `UPDATE ${name} SET k = (k + 1) % 101${assignments} WHERE ${where}`,
      effect: (rows) => {
        const writes = matching(rows).map((row): [number, Row] => [
          row.id,
          { ...row, k: (row.k + 1) % 101, ...changed(row) },
        ]);
        return { writes, affected: writes.length };
      },
    });
    const { tag, body } = this.randomRow(id);
    switch (random.pick(['insert', 'insert', 'insert', 'count', 'tag', 'body', 'move', 'delete'])) {
      case 'count':
        return update('', () => ({}));
      case 'tag':
        return update(`, tag = ${literal(tag)}`, () => ({ tag }));
      case 'body': {
        const shorter = last > id ? (body?.slice(0, 9000) ?? null) : body;
        return update(`, body = ${literal(shorter)}`, () => ({ body: shorter }));
      }
      case 'move':
        return this.move(name, id, (id + random.int(1, this.model.ids - 1)) % this.model.ids);
      case 'delete':
        return {
          sql: `DELETE FROM ${name} WHERE ${where}`,
          effect: (rows) => ({ writes: matching(rows).map((row) => [row.id, null]), affected: matching(rows).length }),
        };
      default:
        return this.insert(name, id);
    }
  }

  private move(name: string, from: number, to: number): Statement {
    return {
      sql: `UPDATE ${name} SET id = ${to} WHERE id = ${from}`,
      effect: (rows) => {
        const row = rows.get(from);
        if (!row) return { writes: [], affected: 0 };
        return rows.has(to)
          ? DUPLICATE
          : {
              writes: [
                [from, null],
                [to, { ...row, id: to }],
              ],
              affected: 1,
            };
      },
    };
  }

  /** Now and then the last row is a duplicate, so that the statement has to take back the others. */
  private insert(name: string, first: number): Statement {
    const taken = this.model.tables.has(name) ? this.withOwnWrites(name, this.model.tables) : new Map();
    const ids = Array.from({ length: this.random.int(1, this.random.pick([3, 40])) }, (_, i) => first + i).filter(
      (id) => !taken.has(id),
    );
    if (ids.length === 0 || this.random.chance(0.1)) ids.push(first + 50);
    const inserted = ids.map((id) => this.randomRow(id));
    return {
      sql: `INSERT INTO ${name} (${COLUMNS}) VALUES ${inserted.map(valuesOf)}`,
      effect: (rows) =>
        ids.some((id) => rows.has(id))
          ? DUPLICATE
          : { writes: inserted.map((row) => [row.id, row]), affected: ids.length },
    };
  }
}
