// Money moves between accounts, so whatever a crash takes away, the total must stay the same.
import { messageOf, SqlError } from '../../common/errors';
import { drive, Signal, type Steps } from '../../common/steps';
import type { Cancel } from '../../io/clock';
import type { CrashPoint } from '../../io/crash-points';
import { CollectingSink } from '../../sql/result';
import type { SqlServer } from '../../sql/server';
import type { Session } from '../../sql/session/session';
import type { Audit } from './reports';

const ACCOUNTS = 200;
const OPENING_BALANCE = 1000;
const TELLERS = 3;
/** In milliseconds: a teller's mean rest, and how long a draft stays open. */
const REST = 55;
const DRAFT_LIFE = 1400;
/** Short, so that a crash among page writes damages few enough pages to follow one by one. */
const FLUSH_INTERVAL = 60;
const NO_SUCH_TABLE = 1146;

/** Left alone, a busy engine with a large ring would not write a page for minutes. */
const NEEDS_FLUSHING: readonly (CrashPoint | null)[] = ['after-doublewrite', 'before-page-sync', 'during-checkpoint'];

// The ledger is clustered by payer, so that its pages split in the middle, with a long log group.
const SET_UP = [
  'CREATE DATABASE IF NOT EXISTS crash_lab',
  'CREATE TABLE IF NOT EXISTS crash_lab.account (id INT PRIMARY KEY, balance BIGINT NOT NULL)',
  `CREATE TABLE IF NOT EXISTS crash_lab.transfer (payer INT, id BIGINT AUTO_INCREMENT, payee INT NOT NULL,
    amount INT NOT NULL, memo VARCHAR(600) NOT NULL, PRIMARY KEY (payer, id), KEY (id))`,
  'CREATE TABLE IF NOT EXISTS crash_lab.draft (id BIGINT AUTO_INCREMENT PRIMARY KEY, note VARCHAR(100) NOT NULL)',
  `INSERT IGNORE INTO crash_lab.account VALUES ${Array.from({ length: ACCOUNTS }, (_, id) => `(${id}, ${OPENING_BALANCE})`).join()}`,
];

/** Runs statements on a connection of their own, and gives the last one's rows as numbers. */
export function* numbersFrom(server: SqlServer, ...statements: string[]): Steps<number[][]> {
  const session = server.connect();
  let sink = new CollectingSink();
  try {
    yield* session.execute('SET autocommit = 1', sink);
    for (const sql of statements) yield* session.execute(sql, (sink = new CollectingSink()));
  } finally {
    session.close();
  }
  return sink.rows.map((row) => row.map((value) => Number(String(value ?? 0))));
}

/** Null if the workload's tables are not there. */
export function* auditTransfers(server: SqlServer): Steps<Audit | null> {
  const sql = 'SELECT SUM(balance), COUNT(*), (SELECT COUNT(*) FROM crash_lab.transfer) FROM crash_lab.account';
  try {
    const [[total, accounts, transfers]] = yield* numbersFrom(server, sql);
    return { total, expectedTotal: accounts * OPENING_BALANCE, transfers };
  } catch (error) {
    if (error instanceof SqlError && error.errno === NO_SUCH_TABLE) return null;
    throw error;
  }
}

const run = (session: Session, sql: string): ReturnType<Session['execute']> =>
  session.execute(sql, new CollectingSink());

/** Some fifty transfers a second, beside a transaction that is always open and never commits. */
export class TransferWorkload {
  /** The transfers that were acknowledged. */
  committed = 0;
  /** Why it stopped by itself, as when its tables were dropped. */
  error: string | null = null;
  /** Told the id of each acknowledged transfer. */
  onCommit: ((id: number) => void) | undefined;
  private sessions: Session[] = [];
  private readonly rests = new Set<Cancel>();

  constructor(private readonly server: SqlServer) {}

  get running(): boolean {
    return this.sessions.length > 0;
  }

  *setUp(): Steps {
    yield* numbersFrom(this.server, ...SET_UP);
    // The accounts must outlive a crash in any flush mode.
    const { log } = this.server.storage.pages;
    log.flushUpTo(log.lsn);
  }

  /** With `provoke`, it sees to it that this crash point is reached soon. */
  start({ provoke = null }: { provoke?: CrashPoint | null } = {}): void {
    this.stop();
    this.error = null;
    for (let teller = 0; teller < TELLERS; teller++) this.repeat((session) => this.transfer(session));
    this.repeat((session) => this.draft(session));
    if (NEEDS_FLUSHING.includes(provoke)) this.repeat(() => this.flush());
  }

  /** Its open transactions are rolled back. */
  stop(): void {
    for (const cancel of this.rests) cancel();
    this.rests.clear();
    for (const session of this.sessions.splice(0)) session.close();
  }

  private repeat(task: (session: Session) => Steps): void {
    const session = this.server.connect({ host: 'crash lab' });
    this.sessions.push(session);
    const forever = function* (): Steps {
      while (!session.closing) yield* task(session);
    };
    const failed = (error: unknown): void => {
      if (!this.sessions.includes(session)) return;
      this.error = messageOf(error);
      this.stop();
    };
    const { soon } = this.server.clock;
    soon(() => drive(forever(), soon, () => failed('Its connection was closed'), failed));
  }

  private *rest(milliseconds: number): Steps {
    const over = new Signal();
    const cancel = this.server.clock.after(milliseconds, () => over.fire());
    this.rests.add(cancel);
    yield over;
    this.rests.delete(cancel);
  }

  /** The lower account is always changed first, so tellers never deadlock. */
  private *transfer(session: Session): Steps {
    const { random } = this.server.env;
    const payer = random.int(0, ACCOUNTS - 2);
    const payee = random.int(payer + 1, ACCOUNTS - 1);
    const amount = random.int(1, 50) * random.pick([1, -1]);
    yield* this.rest(2 * REST * random.next());
    yield* run(session, 'BEGIN');
    yield* run(session, `UPDATE crash_lab.account SET balance = balance - (${amount}) WHERE id = ${payer}`);
    yield* this.rest(5);
    yield* run(session, `UPDATE crash_lab.account SET balance = balance + (${amount}) WHERE id = ${payee}`);
    const values = `${payer}, ${payee}, ${amount}, REPEAT('memo ', 120)`;
    const { insertId } = yield* run(
      session,
      `INSERT INTO crash_lab.transfer (payer, payee, amount, memo) VALUES (${values})`,
    );
    yield* run(session, 'COMMIT');
    this.committed++;
    this.onCommit?.(Number(insertId));
  }

  private *draft(session: Session): Steps {
    yield* run(session, 'BEGIN');
    yield* run(session, `INSERT INTO crash_lab.draft (note) VALUES ${Array(5).fill("('never committed')").join()}`);
    yield* this.rest(DRAFT_LIFE);
    yield* run(session, 'ROLLBACK');
  }

  private *flush(): Steps {
    const { background } = this.server.storage;
    yield* this.rest(FLUSH_INTERVAL);
    yield* background.step('flush');
    yield* background.step('checkpoint');
  }
}
