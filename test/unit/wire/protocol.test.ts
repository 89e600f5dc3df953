import { once } from 'node:events';
import net from 'node:net';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { realClock } from '../../../engine/io/clock';
import { Random } from '../../../engine/io/random';
import { SimulatedDisk } from '../../../engine/io/simulated-disk';
import { startListening } from '../../support/listening';

let engine: Awaited<ReturnType<typeof startListening>>;
beforeAll(async () => {
  engine = await startListening();
});
afterAll(() => engine.stop());

const until = (condition: () => unknown) => vi.waitUntil(condition, { interval: 2, timeout: 60_000 });
const sessionOf = (client) => engine.server.sessions.get(client.link.threadId);

describe('logging in', () => {
  it.each([
    [{ password: 'wrong' }, 1045],
    [{ password: '' }, 1045],
    [{ user: 'admin' }, 1045],
    [{ password: 'wrong', database: 'missing' }, 1045],
    [{ database: 'missing' }, 1049],
  ])('with %j is error %i, and leaves no session', async (options, errno) => {
    const before = engine.server.sessions.size;
    await expect(engine.connect(options)).rejects.toMatchObject({ errno });
    await until(() => engine.server.sessions.size === before);
  });

  it('again starts afresh, and a wrong password ends the connection', async () => {
    const client = await engine.connect();
    await client.run('SET @kept = 1, autocommit = 0');
    await client.link.changeUser({ database: 'information_schema' });
    expect(await client.rows('SELECT @kept, @@autocommit, DATABASE()')).toEqual([[null, '1', 'information_schema']]);
    await expect(client.link.changeUser({ password: 'wrong' })).rejects.toMatchObject({ errno: 1045 });
    await until(() => !sessionOf(client));
  });

  it('is refused past max_connections', async () => {
    await engine.admin.run('SET GLOBAL max_connections = 1');
    await expect(engine.connect()).rejects.toMatchObject({ errno: 1040 });
    await engine.admin.run('SET GLOBAL max_connections = DEFAULT');
    (await engine.connect()).close();
  });

  it('must not take for ever', async () => {
    engine.server.globals.connectTimeout = 0.02;
    const socket = net.connect(engine.port, '127.0.0.1').resume();
    await once(socket, 'close');
    engine.server.globals.connectTimeout = 10;
    expect(socket.bytesRead).toBeGreaterThan(0);
  });
});

describe('text queries', () => {
  it('send stored text as they would send a computed copy of it', async () => {
    const client = await engine.connect();
    await client.run(
      'CREATE TABLE texts (id INT PRIMARY KEY, c CHAR(9), v VARCHAR(9), l VARCHAR(9) CHARSET latin1, t MEDIUMTEXT)',
    );
    await client.run(
      "INSERT INTO texts VALUES (1, 'é ', '中 ', 'é', 'short'), (2, '', NULL, '', REPEAT('ü', 99999)), (3, NULL, '', NULL, '')",
    );
    for (const names of ['utf8mb4', 'latin1']) {
      await client.run(`SET character_set_results = ${names}`);
      const computed = await client.rows('SELECT CONCAT(c), CONCAT(v), CONCAT(l), CONCAT(t), CONCAT(c) FROM texts');
      expect(await client.rows('SELECT c, v, l, t, c FROM texts')).toEqual(computed);
      // This client reads everything as UTF-8.
      expect(computed[0][0]).toBe(names === 'latin1' ? '\ufffd' : 'é');
    }
    client.close();
  });

  it('report counts, ids, origins and flags', async () => {
    const { link } = await engine.connect({ flags: ['FOUND_ROWS'] });
    await link.query('CREATE TABLE counted (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, v CHAR(3))');
    expect((await link.query("INSERT INTO counted (v) VALUES ('a'), ('b')"))[0]).toMatchObject({
      affectedRows: 2,
      insertId: 1,
    });
    await link.query('BEGIN');
    expect((await link.query("UPDATE counted SET v = 'a'"))[0]).toMatchObject({
      affectedRows: 2,
      changedRows: 1,
      serverStatus: 3,
    });
    const [, [field]] = await link.query('SELECT id AS n FROM counted AS c');
    expect(field).toMatchObject({
      schema: 'test',
      table: 'c',
      orgTable: 'counted',
      name: 'n',
      orgName: 'id',
      flags: 16931,
    });
    await link.end();
  });

  it('run several statements only if the client asked for that, up to the first error', async () => {
    expect(await engine.admin.outcome('DO 1; DO 2')).toBe('error 1064');
    const { link } = await engine.connect({ multipleStatements: true });
    const [results] = await link.query("SELECT ';' AS a; SET @n = 1; SELECT @n AS b;");
    expect(results).toMatchObject([[{ a: ';' }], { affectedRows: 0 }, [{ b: 1 }]]);
    await expect(link.query('SET @n = 2; SELEC; SET @n = 3')).rejects.toMatchObject({ errno: 1064 });
    expect((await link.query('SELECT @n AS n'))[0]).toEqual([{ n: 2 }]);
    await link.end();
  });

  it("convert to and from the client's character set", async () => {
    await engine.admin.run('CREATE TABLE words (word VARCHAR(10))');
    const gbk = await engine.connect({ charset: 'GBK_CHINESE_CI' });
    await gbk.link.query("INSERT INTO words VALUES ('步枪')");
    expect((await gbk.link.query('SELECT word AS 词 FROM words'))[0]).toEqual([{ 词: '步枪' }]);
    expect(await engine.admin.rows('SELECT HEX(word) FROM words')).toEqual([['E6ADA5E69EAA']]);
    const latin = await engine.connect({ charset: 'LATIN1_SWEDISH_CI' });
    expect((await latin.link.query("SELECT CONCAT(word, 'é') AS word FROM words"))[0]).toEqual([{ word: '??é' }]);
    // The driver changes its own encoding because the reply says that the character set changed.
    await latin.link.query('SET NAMES gbk');
    expect((await latin.link.query("SELECT HEX('枪') AS hex"))[0]).toEqual([{ hex: 'C7B9' }]);
    [gbk, latin].forEach((client) => client.close());
  });

  it('carry more than one packet holds, and are refused past max_allowed_packet', async () => {
    const text = 'x'.repeat(17 << 20);
    const [[echoed]] = await engine.admin.rows(`SELECT '${text}' AS big`);
    expect(echoed === text).toBe(true);
    await engine.admin.run('SET GLOBAL max_allowed_packet = 4096');
    const client = await engine.connect();
    await engine.admin.run('SET GLOBAL max_allowed_packet = DEFAULT');
    expect(await client.outcome(`SELECT '${text.slice(0, 5000)}'`)).toBe('error 1153');
  });

  it('load a local file, and stay in step after a failure in its middle', async () => {
    const { link } = await engine.connect();
    await link.query('CREATE TABLE loaded (id INT PRIMARY KEY, CHECK (id < 100000))');
    const load = (sql) =>
      link.query({
        sql,
        infileStreamFactory: () => Readable.from(Array.from({ length: 300 }, (_, at) => Buffer.from(`${at}\n`))),
      });
    expect((await load("LOAD DATA LOCAL INFILE 'ids' INTO TABLE loaded"))[0]).toMatchObject({ affectedRows: 300 });
    const failing = "LOAD DATA LOCAL INFILE 'ids' INTO TABLE loaded (@id) SET id = ~0 + @id * 0 + ~0 * ~0";
    await expect(load(failing)).rejects.toMatchObject({ errno: 1690 });
    expect((await link.query('SELECT COUNT(*) AS n FROM loaded'))[0]).toEqual([{ n: 300 }]);
    await link.end();
  });
});

describe('prepared statements', () => {
  it('take and give every kind of value, run after run', async () => {
    const { link } = await engine.connect({ dateStrings: true, supportBigNumbers: true, timezone: 'Z' });
    await link.query(`CREATE TABLE kinds (id TINYINT PRIMARY KEY, big BIGINT, real_ DOUBLE, exact DECIMAL(6,2),
      at DATETIME(3), day DATE, span TIME(1), word TEXT, bytes BLOB)`);
    const rows = [
      [
        -128,
        '-9223372036854775808',
        0.1,
        '-1.50',
        '2020-02-29 01:02:03.004',
        '1000-01-01',
        '-838:00:01.5',
        'é😀',
        Buffer.from([0, 255]),
      ],
      [0, null, null, null, null, null, null, null, null],
      [127, -4294967297, -1e300, '9999.99', '1970-01-01 00:00:01.500', '2024-01-31', '00:00:00.0', '', Buffer.alloc(0)],
    ];
    for (const row of rows) {
      const at = row[4] && new Date(`${row[4]}Z`);
      await link.execute('INSERT INTO kinds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)', row.with(4, at));
    }
    for (const row of rows) {
      expect((await link.execute({ sql: 'SELECT * FROM kinds WHERE id = ?', rowsAsArray: true }, [row[0]]))[0]).toEqual(
        [row],
      );
    }
    await link.end();
  });

  it('are counted, limited, and released with their connection', async () => {
    const { counters } = engine.server;
    await until(() => counters.preparedStatements === 0);
    await engine.admin.run('SET GLOBAL max_prepared_stmt_count = 2');
    const client = await engine.connect();
    const first = await client.link.prepare('SELECT 1');
    await client.link.prepare('SELECT 2');
    await expect(client.link.prepare('SELECT 3')).rejects.toMatchObject({ errno: 1461 });
    await first.close();
    await client.link.prepare('SELECT 4');
    client.close();
    await until(() => counters.preparedStatements === 0);
    await engine.admin.run('SET GLOBAL max_prepared_stmt_count = DEFAULT');
  });
});

describe('a client', () => {
  it('that drops while it waits is rolled back, and one that is killed is hung up on', async () => {
    const [holder, dropper] = [await engine.connect(), await engine.connect()];
    for (const sql of ['CREATE TABLE held (id INT PRIMARY KEY)', 'BEGIN', 'INSERT INTO held VALUES (1)'])
      await holder.run(sql);
    for (const sql of ['BEGIN', 'INSERT INTO held VALUES (2)']) await dropper.run(sql);
    dropper.run('INSERT INTO held VALUES (1)').catch(() => {});
    await until(() => sessionOf(dropper).describe().wait);
    dropper.close();
    expect(await engine.admin.outcome('INSERT INTO held VALUES (2)')).toBe(1);
    await engine.admin.run(`KILL ${holder.link.threadId}`);
    expect(await engine.admin.outcome('INSERT INTO held VALUES (1)')).toBe(1);
    await expect(holder.run('COMMIT')).rejects.toThrow();
  });

  it('that stops reading holds up its own query and no other', async () => {
    await engine.admin.run('CREATE TABLE digits (n INT PRIMARY KEY)');
    await engine.admin.run('INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)');
    const slow = await engine.connect();
    const { counters } = engine.server;
    const before = counters.bytesSent;
    slow.link.connection.stream.pause();
    const rows = slow.rows("SELECT REPEAT('x', 40000) FROM digits a, digits b, digits c");
    await until(() => sessionOf(slow).context.statementText);
    for (let turn = 0; turn < 200; turn++) await engine.admin.run('DO 1');
    expect(counters.bytesSent - before).toBeLessThan(20_000_000);
    slow.link.connection.stream.resume();
    expect(await rows).toHaveLength(1000);
    slow.close();
  });

  it('is never told of a commit whose log could not be synced', async () => {
    const disk = new SimulatedDisk(realClock, new Random(1));
    const failing = await startListening(disk);
    await failing.admin.run('CREATE TABLE t (id INT)');
    disk.fault = ({ action }) => (action === 'sync' ? 'EIO' : undefined);
    await expect(failing.admin.run('INSERT INTO t VALUES (1)')).rejects.toThrow();
    expect(failing.server.fuse.error.message).toMatch(/EIO/);
    await expect(failing.connect()).rejects.toThrow();
    await failing.stop();
  });
});
