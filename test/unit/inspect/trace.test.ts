import { describe, expect, test } from 'vitest';
import { LockLabels } from '../../../engine/inspect/lock-facts';
import { replayOn } from '../../../engine/lab/trace/images';
import { Recorder } from '../../../engine/lab/trace/recorder';
import { viewStep } from '../../../engine/lab/trace/step-view';
import { listSteps } from '../../../engine/lab/trace/steps';
import { Trace, type TraceLimits } from '../../../engine/lab/trace/trace';
import { insertRows } from '../../support/dead-files';
import { live } from '../../support/inspect';
import { openSql, type TestConnection, type TestDatabase } from '../../support/sql';

/** Traces all that a connection runs from now on. */
function traced({ session }: TestConnection, limits?: TraceLimits) {
  const trace = new Trace(limits);
  const recorder = new Recorder(session.server.storage, trace);
  const execute = Object.getPrototypeOf(session).execute.bind(session);
  session.execute = (sql, sink) => recorder.record(sql, execute(sql, sink));
  return trace;
}

const stepsOf = (db: TestDatabase, trace: Trace) => listSteps(trace, new LockLabels(live(db), String));
const purposesOf = (db: TestDatabase, trace: Trace) =>
  stepsOf(db, trace).flatMap((step) => (step.kind === 'mtr' ? step.purposes : []));

describe.each(['DYNAMIC', 'REDUNDANT'])('in a %s table', (format) => {
  test("a statement's redo, applied to its before-images, gives its after-images, which are the engine's pages", () => {
    const db = openSql();
    db.run(`CREATE TABLE t (id INT PRIMARY KEY, n INT, v VARCHAR(3000), body LONGTEXT, KEY (n)) ROW_FORMAT=${format}`);
    db.server.storage.background.pause('purge');
    const { log, pool, spaces } = db.server.storage.pages;
    const startLsn = log.lsn;
    const trace = traced(db, { steps: Infinity, bytes: Infinity });
    db.run(
      insertRows(
        't',
        220,
        (n) => `${(n * 37) % 220}, ${n}, REPEAT('v', 2500), ${n % 100 ? 'NULL' : "REPEAT('b', 40000)"}`,
      ),
    );
    db.run(
      "UPDATE t SET n = n + 1000, v = 'short' WHERE id < 20; UPDATE t SET n = 5 WHERE id = 50; DELETE FROM t WHERE id = 7",
    );
    db.run(`BEGIN; ${insertRows('t', 40, (n) => `${1000 + n}, 0, REPEAT('w', 2500), NULL`)}; ROLLBACK`);

    let loggedBytes = 0;
    trace.events.forEach((mtr, event) => {
      if (mtr.kind !== 'mtr') return;
      loggedBytes += mtr.endLsn - mtr.lsn;
      for (const page of mtr.pages) {
        const history = trace.historyOf(page)!;
        const replayed = replayOn(history.before(event), page, mtr, Infinity);
        replayed.writeBigUInt64BE(BigInt(mtr.endLsn), 16);
        expect(replayed.equals(history.after(event)), `event ${event}, page ${page.page}`).toBe(true);
        if (event % 50 === 0)
          expect(history.after(Infinity).equals(pool.peek(spaces.get(page.space)!, page.page))).toBe(true);
      }
    });
    expect(loggedBytes).toBe(trace.totals.redoBytes);
    // All that the log gained besides is the naming of the table's file.
    expect(log.lsn - startLsn - loggedBytes).toBeLessThan(100);
    expect(purposesOf(db, trace)).toEqual(
      expect.arrayContaining([
        'root-raise',
        'split',
        'extent',
        'overflow',
        'update',
        'delete-mark',
        'delete',
        'undo',
        'undo-log',
        'end-of-transaction',
      ]),
    );
  });
});

describe('a trace', () => {
  const db = openSql();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, n INT, v VARCHAR(900))');
  db.run(insertRows('t', 50, (n) => `${10 * n}, 0, REPEAT('v', 900)`));
  const view = (trace: Trace, step: { event: number; record: number | null }) =>
    viewStep(trace, live(db), { ...step, breadth: 9 });

  test('of an update has its reads, its locks, its undo before its change, and the fields that changed', () => {
    db.restart();
    const trace = traced(db);
    db.run('UPDATE t SET n = 7 WHERE id = 200');
    const steps = stepsOf(db, trace);
    expect(
      steps.flatMap((step) => (step.kind === 'read' && step.page.space !== 0 && step.fromDisk ? step.page.kind : [])),
    ).toEqual(['branch', 'leaf']);
    expect(steps.flatMap((step) => (step.kind === 'lock' ? [[step.fact.mode, step.fact.record?.key]] : []))).toEqual([
      ['IX', undefined],
      ['X', '(200)'],
    ]);
    expect(purposesOf(db, trace).filter((purpose) => purpose !== 'new-page')).toEqual([
      'undo-log',
      'undo',
      'update',
      'end-of-transaction',
    ]);
    expect(steps.at(-1)).toMatchObject({ kind: 'end', affectedRows: 1, durable: true });
    const { changes } = view(
      trace,
      steps.find((step) => step.kind === 'record' && step.type.includes('UPDATE_IN_PLACE'))!,
    );
    expect(changes.map(({ name, label }) => label ?? name)).toEqual(['DB_TRX_ID', 'DB_ROLL_PTR', 'n']);
    expect(changes[2]).toMatchObject({ before: '0', after: '7', within: { label: '200' } });
  });

  test('of a split shows the tree gain its page, whatever happens afterwards', () => {
    const connection = db.connect();
    const trace = traced(connection);
    connection.run("INSERT INTO t VALUES (151, 0, REPEAT('w', 900)), (152, 0, REPEAT('w', 900))");
    db.run(insertRows('t', 60, (n) => `${1000 + n}, 0, REPEAT('v', 900)`));
    const steps = stepsOf(db, trace);
    const { event } = steps.find((step) => step.kind === 'mtr' && step.purposes.includes('split'))!;
    const leavesAt = (at: number) => view(trace, { event: at, record: null }).tree!.levels[1].nodes.length;
    expect([leavesAt(event - 1), leavesAt(event)]).toEqual([4, 5]);
    for (const step of steps) expect(view(trace, step).tree?.path.length).toBeGreaterThan(0);
  });

  test('has its own wait and nothing of the work of others', () => {
    const [holder, waiter] = [db.connect(), db.connect()];
    const trace = traced(waiter);
    holder.run('BEGIN; UPDATE t SET n = 1 WHERE id = 10');
    const pending = waiter.start('UPDATE t SET n = n + 1 WHERE id = 10');
    expect(stepsOf(db, trace).at(-1)).toMatchObject({ kind: 'lock', fact: { waiting: true } });
    holder.run('UPDATE t SET n = 40 WHERE id = 10; DELETE FROM t WHERE id = 20; COMMIT');
    pending.finish();
    const update = stepsOf(db, trace).find((step) => step.kind === 'mtr' && step.purposes.includes('update'))!;
    expect(purposesOf(db, trace)).not.toContain('delete-mark');
    expect(view(trace, update).changes.find(({ label }) => label === 'n')).toMatchObject({ before: '40', after: '41' });
  });

  test('of a failed statement shows it being undone', () => {
    const connection = db.connect();
    const trace = traced(connection);
    expect(connection.outcome("INSERT INTO t VALUES (1, 0, ''), (30, 0, '')")).toBe('error 1062');
    expect(purposesOf(db, trace)).toEqual(expect.arrayContaining(['insert', 'delete']));
    expect(trace.events.at(-1)).toMatchObject({ kind: 'end', error: expect.stringContaining('Duplicate entry') });
  });

  test.each([
    ['steps', { steps: 100, bytes: Infinity }],
    ['bytes', { steps: Infinity, bytes: 200_000 }],
  ] as const)('is cut at its limit of %s, and the statement goes on', (limit, limits) => {
    const connection = db.connect();
    const trace = traced(connection, limits);
    const { affectedRows } = connection.run('UPDATE t SET n = n + 1');
    expect([trace.cut, affectedRows]).toEqual([limit, Number(db.value('SELECT COUNT(*) FROM t'))]);
    expect(trace.totals.miniTransactions).toBeGreaterThan(2 * affectedRows);
    expect(trace.events.length).toBeLessThan(2 * affectedRows);
    expect(trace.size).toBeLessThan(limit === 'bytes' ? 400_000 : Infinity);
    expect(db.server.storage.pages.tracer).toBeUndefined();
  });

  test.each([
    ['compressed', 'TABLE z (id INT PRIMARY KEY) ROW_FORMAT=COMPRESSED'],
    ['temporary', 'TEMPORARY TABLE z (id INT PRIMARY KEY)'],
  ])('shows the change of a %s page, which has no logical redo', (purpose, table) => {
    const connection = db.connect();
    connection.run(`CREATE ${table}`);
    const trace = traced(connection);
    connection.run('INSERT INTO z VALUES (5)');
    const steps = stepsOf(db, trace);
    const step = steps.find((each) => each.kind === 'mtr' && each.pages[0].kind === 'leaf')!;
    expect(step).toMatchObject({ purposes: [purpose] });
    expect(view(trace, step).changes).toContainEqual(
      expect.objectContaining({ name: 'record', label: '5', before: null }),
    );
    for (const each of steps.filter(({ record }) => record === null))
      expect(view(trace, each).after?.problems ?? []).toEqual([]);
  });
});

test('any statement can be traced and stepped through, DDL and a spilled sort included', () => {
  const db = openSql();
  const trace = traced(db);
  db.run('CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v VARCHAR(900))');
  db.run(insertRows('t', 40, (n) => `NULL, REPEAT('${n % 10}', 700)`));
  db.run(
    'CREATE INDEX by_v ON t (v(600)); SET sort_buffer_size = 32768; SELECT a.v, b.v FROM t a, t b WHERE b.id < 4 ORDER BY 2, 1',
  );
  db.run('ALTER TABLE t ADD n INT; TRUNCATE t; DROP TABLE t');
  const steps = stepsOf(db, trace);
  expect([trace.cut, steps.filter(({ kind }) => kind === 'end').length]).toEqual([null, 8]);
  for (const step of steps.filter((_, at) => at % 23 === 0)) {
    const { after } = viewStep(trace, live(db), { ...step, breadth: 5 });
    expect(after?.problems.join() ?? '').not.toMatch(/cannot be decoded/);
  }
});
