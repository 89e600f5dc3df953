import { SqlError } from '../../engine/common/errors';
import { Signal, type Steps } from '../../engine/common/steps';
import type { Random } from '../../engine/io/random';
import { CollectingSink } from '../../engine/sql/result';
import type { SqlServer } from '../../engine/sql/server';
import type { Session } from '../../engine/sql/session/session';
import type { Row } from './model';

export interface Answer {
  /** 0 if it succeeded. */
  errno: number;
  affected: number;
  rows: unknown[][];
}

export const COLUMNS = 'id, k, tag, body';

export function rowsOf({ rows }: Answer): Map<number, Row> {
  const byId = new Map(
    rows.map(([id, k, tag, body]) => [Number(id), { id: Number(id), k: Number(k), tag, body } as Row]),
  );
  if (byId.size < rows.length) throw new Error('A query gave a row twice');
  return byId;
}

/** A connection in simulated time. */
export class Client {
  private readonly session: Session;

  constructor(
    private readonly server: SqlServer,
    protected readonly random: Random,
    private readonly note: (line: string) => void,
  ) {
    this.session = server.connect();
  }

  /** Any error but the expected ones is thrown. */
  *run(sql: string, ...expectedErrors: number[]): Steps<Answer> {
    const sink = new CollectingSink();
    this.note(`${this.session.id}> ${sql.slice(0, 150)}`);
    try {
      const { affectedRows } = yield* this.session.execute(sql, sink);
      return { errno: 0, affected: affectedRows, rows: sink.rows };
    } catch (error) {
      this.note(`${this.session.id}  ${error}`);
      if (!(error instanceof SqlError) || !expectedErrors.includes(error.errno)) throw error;
      return { errno: error.errno, affected: 0, rows: [] };
    }
  }

  *think(longest: number): Steps {
    const awake = new Signal();
    this.server.clock.after(this.random.next() * longest, () => awake.fire());
    yield awake;
  }
}
