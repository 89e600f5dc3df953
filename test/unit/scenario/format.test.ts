import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseScenario } from '../../../engine/scenario/parse';
import { matchesRecord, resultLines } from '../../../engine/scenario/results';
import { ScenarioError } from '../../../engine/scenario/scenario';
import { scenarioText, withResults } from '../../../engine/scenario/write';

const LESSON = `-- @title A deadlock
-- @title [zh] 死锁
-- @summary Two wait for each other
-- @setting innodb_buffer_pool_size = 8M
CREATE TABLE t (id INT); # a remark

-- First paragraph,
-- second line.
--
-- \\@not a directive
-- [zh] 第一段。
/* A */ BEGIN; SELECT ';'
  FROM t; -- a remark
-- > no rows
-- @open pages table=t key="a b"
-- @repeat 3
-- @varies
/* 乙 */ SELECT NOW();
-- @power-cut at after-doublewrite tear
-- > 乙: error 2013: Lost connection
-- @step purge
-- @sleep 1.5s

-- The end.
`;

const withoutLines = ({ steps, ...rest }) => ({ ...rest, steps: steps.map(({ line, ...step }) => step) });

describe('reading a scenario', () => {
  it('finds titles, settings, connections, explanations, directives and results', () => {
    const { title, summary, settings, steps, conclusion } = parseScenario(LESSON);
    expect(title).toEqual({ en: 'A deadlock', zh: '死锁' });
    expect(summary).toEqual({ en: 'Two wait for each other' });
    expect(settings).toEqual({ bufferPoolSize: 8 * 1024 * 1024 });
    expect(conclusion).toEqual({ en: 'The end.' });
    expect(steps[1].explanation).toEqual({ en: 'First paragraph,\nsecond line.\n\n@not a directive', zh: '第一段。' });
    expect(steps.map(({ line, action, recorded }) => [line, action, recorded])).toMatchObject([
      [5, { connection: 'setup', sql: 'CREATE TABLE t (id INT)' }, []],
      [12, { connection: 'A', sql: 'BEGIN' }, []],
      [12, { connection: 'A', sql: "SELECT ';'\n  FROM t", repeat: 1, varies: false }, ['no rows']],
      [15, { kind: 'open', view: 'pages', place: { table: 't', key: 'a b' } }, []],
      [18, { connection: '乙', repeat: 3, varies: true }, []],
      [19, { kind: 'power-cut', at: 'after-doublewrite', fate: 'tear' }, ['乙: error 2013: Lost connection']],
      [21, { kind: 'step', job: 'purge' }, []],
      [22, { kind: 'sleep', milliseconds: 1500 }, []],
    ]);
  });

  it.each([
    ['a byte-order mark', `\uFEFF${LESSON}`],
    ['Windows line ends', LESSON.replaceAll('\n', '\r\n')],
    ['old Mac line ends', LESSON.replaceAll('\n', '\r')],
    ['no last line end', LESSON.trimEnd()],
  ])('reads the same with %s', (_, text) => {
    expect(parseScenario(text)).toEqual(parseScenario(LESSON));
  });

  it.each([
    ['DO 1;\n-- @explode', 2, /no such directive/],
    ['DO 1;\n\n-- @kill at teatime', 3, /one of before-commit-sync/],
    ['-- @pause purge now', 1, /did not expect 'now'/],
    ['-- @open pages ../../etc', 1, /name=value/],
    ['-- @setting datadir = /etc\nDO 1;', 1, /no setting 'datadir'/],
    ['-- @setting innodb_old_blocks_pct = 200\nDO 1;', 1, /from 5 to 95/],
    ['DO 1;\n-- @setting innodb_doublewrite = OFF', 2, /before the first step/],
    ['DO 1;\n-- prose\n-- > 1 row affected', 3, /must follow its statement/],
    ['DO 1;\nDO 2\n/* B */ DO 3;', 2, /lacks its closing ;/],
    ['DO 1;\nSELECT 2\n-- > | 2 |\nDO 3;', 2, /lacks its closing ;/],
    ["DO 1;\nSELECT 'open;\n", 2, /closing quote/],
    ['DO 1;\n/* never closed\nDO 2;', 2, /never closed/],
    ['-- @repeat 2\n-- @kill', 1, /a statement must follow/],
    ['DO 1;\nDO\n\u00a02;', 3, /no-break space/],
    ['-- @setting innodb_log_file_size = 200G\nDO 1;', 1, /at most 1G/],
    ['-- only prose', 1, /no statement/],
  ])('refuses %j with its line', (text, line, reason) => {
    expect(() => parseScenario(text)).toThrow(expect.objectContaining({ line, reason: expect.stringMatching(reason) }));
  });

  it('reads or refuses any mangled file, and never fails in another way', () => {
    const edit = fc.tuple(
      fc.nat(LESSON.length),
      fc.nat(12),
      fc.constantFrom('', ';', "'", '/*', '*/', '\n', '-- @', '-- >', '"\\', '\0'),
    );
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
        const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), LESSON);
        try {
          expect(parseScenario(text).steps.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(ScenarioError);
        }
      }),
      { seed: 7, numRuns: 1500 },
    );
  });
});

describe('writing a scenario', () => {
  it('gives a file that reads back the same', () => {
    const scenario = parseScenario(LESSON);
    expect(withoutLines(parseScenario(scenarioText(scenario)))).toEqual(withoutLines(scenario));
  });

  it('replaces results and nothing else', () => {
    const updated = withResults('DO 1; DO 2; -- why\r\n-- > old\r\n# remark\r\nDO 3;\r\n-- > kept\r\n', [
      ['one'],
      [],
      undefined,
    ]);
    expect(updated).toBe('DO 1;\r\n-- > one\r\n DO 2; -- why\r\n# remark\r\nDO 3;\r\n-- > kept\r\n');
  });
});

describe('recorded results', () => {
  const [step] = parseScenario('/* A */ SELECT 1;').steps;
  const linesOf = (...row) =>
    resultLines(step.action, new Map([['A', { kind: 'rows', columns: row.map(() => 'c'), rows: [row] }]]));

  it('keep apart values that look alike', () => {
    const rows = [[null], ['NULL'], [''], [' '], ['""'], ['a'], ['a '], ['a | b'], ['a|b'], ['a\nb'], ['a\\nb']];
    for (const [at, row] of rows.entries()) {
      const recorded = parseScenario(withResults('/* A */ SELECT 1;', [linesOf(...row)])).steps[0];
      expect(rows.map((other) => matchesRecord(recorded, linesOf(...other)))).toEqual(
        rows.map((_, each) => each === at),
      );
    }
  });

  it('compare errors by number, and varying rows by their heading', () => {
    const [failing, varying] = parseScenario('DO 1;\n-- > error 1213\n-- @varies\nDO 2;\n-- > | c |\n-- > | 1 |').steps;
    expect(matchesRecord(failing, ['error 1213: Deadlock found'])).toBe(true);
    expect(matchesRecord(failing, ['error 1205: Lock wait timeout'])).toBe(false);
    expect(matchesRecord(varying, linesOf('2'))).toBe(true);
    expect(matchesRecord(varying, ['waits'])).toBe(false);
  });
});
