import fs from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { runCommand, startProduct } from '../support/product-server';
import { cleanUp, scratchDirectory } from '../support/server-process';

const SMALL = '--innodb-log-file-size=2M';
afterAll(cleanUp);

function fileWith(content: string | Buffer): string {
  const file = path.join(scratchDirectory(), 'script.sql');
  fs.writeFileSync(file, content);
  return file;
}

describe('innoscope serve', () => {
  it('keeps its directory to itself, recovers after a kill, and stops cleanly on SIGTERM', async () => {
    const first = await startProduct({ flags: [SMALL, '--innodb-buffer-pool-size=8M'] });
    const { directory } = first;
    const client = await first.connect();
    for (const sql of [
      'CREATE DATABASE d',
      'CREATE TABLE d.t SELECT @@innodb_buffer_pool_size AS n',
      'BEGIN',
      'DELETE FROM d.t',
    ]) {
      await client.run(sql);
    }
    expect(runCommand(['serve', directory, '--port=0'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/in use by another/),
    });
    await first.kill();

    const second = await startProduct({ directory });
    expect(await (await second.connect()).rows('SELECT * FROM d.t')).toEqual([['8388608']]);
    expect(await second.stop()).toBe(0);
    expect(second.output()).toMatch(/^(Recovered in .*\n)?Listening on 127\.0\.0\.1:\d+\n$/);
  });

  it('writes nothing to a directory that holds other things', () => {
    const directory = path.dirname(fileWith('mine'));
    expect(runCommand(['serve', directory, '--port=0'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/not empty/),
    });
    expect(fs.readdirSync(directory)).toEqual(['script.sql']);
  });

  it('refuses a bad flag before it does anything', () => {
    const directory = path.join(scratchDirectory(), 'new');
    expect(runCommand(['serve', directory, '--innodb-old-blocks-pct=200'])).toMatchObject({
      status: 64,
      stderr: expect.stringMatching(/5 to 95/),
    });
    expect(fs.existsSync(directory)).toBe(false);
  });
});

describe('innoscope sql', () => {
  const directory = scratchDirectory();

  it('runs a script as an editor saved it, and stops at the first error with its line', () => {
    const script =
      "\uFEFFCREATE DATABASE d; USE d;\r\nCREATE TABLE t (word TEXT, n INT);\r\nINSERT INTO t VALUES ('步\\t枪', 7), (NULL, 10);\r\nSELECT *\r\nFORM t;\r\nDROP TABLE t;";
    const { status, stderr } = runCommand(['sql', directory, SMALL, fileWith(Buffer.from(script, 'utf16le'))]);
    expect([status, stderr]).toEqual([
      1,
      "ERROR 1064 (42000) at line 5: You have an error in your SQL syntax near 'FORM t' at line 2\n",
    ]);
  });

  it('reads standard input, prints tab-separated rows, and goes on with --force', () => {
    const { status, stdout } = runCommand(
      ['sql', directory, '-D', 'd', '--force'],
      'SELECT nothing; SELECT * FROM t; SELECT 1 AS n\\G',
    );
    expect([status, stdout]).toEqual([
      1,
      `word\tn\n步\\t枪\t7\nNULL\t10\n${'*'.repeat(27)} 1. row ${'*'.repeat(27)}\nn: 1\n`,
    ]);
  });

  it('draws tables by display width, with control characters made harmless', () => {
    const { stdout } = runCommand([
      'sql',
      directory,
      '--format=table',
      '-e',
      "SELECT '步枪' AS word, 7 AS num UNION SELECT '\x1b', 10",
    ]);
    expect(stdout).toBe(
      '+------+-----+\n| word | num |\n+------+-----+\n| 步枪 |   7 |\n| \\x1b |  10 |\n+------+-----+\n',
    );
  });

  it('reads local files only when told that it may', () => {
    const load = [
      'sql',
      directory,
      '--format=jsonl',
      '-e',
      `LOAD DATA LOCAL INFILE '${fileWith('x\t1\n')}' INTO TABLE d.t; SELECT * FROM d.t WHERE n = 1`,
    ];
    expect(runCommand(load).stderr).toMatch(/^ERROR 1148/);
    expect(JSON.parse(runCommand([...load, '--local-infile']).stdout)).toEqual({ word: 'x', n: '1' });
  });
});

describe('innoscope play', () => {
  it('finds a wrong record, mends it, and then shows the scenario', () => {
    const file = fileWith('-- One.\n-- [zh] 一。\n/* A */ SELECT 1 AS n; # kept\n-- > no rows\n');
    expect(runCommand(['play', file, '--check'])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining(`${file}:3:`),
    });
    expect(runCommand(['play', file, '--update']).status).toBe(0);
    expect(fs.readFileSync(file, 'utf8')).toBe(
      '-- One.\n-- [zh] 一。\n/* A */ SELECT 1 AS n; # kept\n-- > | n |\n-- > | 1 |\n',
    );
    expect(runCommand(['play', file, '--language=zh']).stdout).toBe(
      '\n-- 一。\n/* A */ SELECT 1 AS n;\n-- > | n |\n-- > | 1 |\n',
    );
  });

  it('shows control characters in a scenario as text', () => {
    const { stdout } = runCommand(['play', fileWith("-- red\x1b[31m\nDO 'bell\x07';\n")]);
    expect(stdout).toMatch(/red\\x1b\[31m[^]*bell\\x07/);
  });

  it('refuses a malformed scenario with its line', () => {
    const file = fileWith('DO 1;\n-- @explode\n');
    expect(runCommand(['play', file])).toMatchObject({
      status: 1,
      stderr: `${file}:2: @explode: there is no such directive\n`,
    });
  });
});

describe('innoscope export', () => {
  it('takes database.table, but prefers a database of that very name', () => {
    const directory = scratchDirectory();
    const tables = 'CREATE TABLE d.t SELECT 1 AS a; CREATE TABLE d.u SELECT 2 AS b; CREATE TABLE `d.u`.v SELECT 3 AS c';
    runCommand(['sql', directory, SMALL, '-e', `CREATE DATABASE d; CREATE DATABASE \`d.u\`; ${tables}`]);
    const csv = (...names: string[]) => runCommand(['export', directory, ...names, '--format=csv']).stdout;
    expect([csv('d.t'), csv('d', 'd.u'), csv('d.u')]).toEqual(['a\n1\n', 'b\n2\n', 'c\n3\n']);
  });
});

describe('a slip on the command line', () => {
  it.each([
    [['serv'], 'serve'],
    [['inspct', 'data'], 'inspect'],
    [['dupm', 't.ibd', '--deleted'], 'dump'],
  ])('%j is not taken for a new directory', (args, meant) => {
    expect(runCommand(args)).toMatchObject({ status: 64, stderr: expect.stringContaining(`Did you mean ${meant}?`) });
    expect(fs.existsSync(args[0])).toBe(false);
  });

  it('is answered with what to do', () => {
    const directory = scratchDirectory();
    const complaint = (...args: string[]) => runCommand(args).stderr;
    expect(complaint('sql', directory, 'SELECT 1')).toMatch(/put -e before it/);
    expect(complaint('import', fileWith('SELECT 1'), directory)).toMatch(/data directory first/);
    expect(complaint('dump', directory)).toMatch(/Name a table's \.ibd file/);
    expect(complaint('sql', directory, SMALL, '-e', 'CREATE DATABASE d')).toBe('');
    expect(complaint('export', directory, 'd', '-o', path.join(directory, 'absent', 'd.sql'))).toMatch(
      /Cannot write .*d\.sql: there is no directory .*absent\n/,
    );
  });
});
