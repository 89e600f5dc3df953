import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ScriptSplitter, splitScript } from '../../../engine/sql/syntax/session-script';

const texts = (script, options?) => splitScript(script, options).map(({ sql }) => sql);

describe('the script splitter', () => {
  it('ignores delimiters in quotes and comments', () => {
    const script = "SELECT ';', \"\\\";\", `a;` /* ; */ -- ;\n, 'it''s;' # ;\n;SELECT 2--1;;";
    expect(texts(script)).toEqual([script.slice(0, script.indexOf('\n;SELECT 2')), 'SELECT 2--1']);
  });

  it('drops leading comments but keeps version comments', () => {
    expect(texts('-- note\n/* more */ /*!40101 SET NAMES utf8 */;\n-- end')).toEqual(['/*!40101 SET NAMES utf8 */']);
  });

  it('obeys DELIMITER and \\G only as a client', () => {
    const script = 'DELIMITER $$\nSELECT 1; SELECT 2$$\ndelimiter ;\nSELECT 3\\G SELECT 4';
    expect(splitScript(script).map(({ sql, terminator }) => [sql, terminator])).toEqual([
      ['SELECT 1; SELECT 2', '$$'],
      ['SELECT 3', '\\G'],
      ['SELECT 4', ''],
    ]);
    expect(texts('DELIMITER $$\nSELECT 1; SELECT 2', { clientCommands: false })).toHaveLength(2);
  });

  it.each(['\n', '\r\n', '\r'])('gives offsets and lines with %j line ends', (end) => {
    const script = ['-- one', 'SELECT 1; SELECT', '2;', '', '  SELECT 3 -- three', ', 4'].join(end);
    const statements = splitScript(script);
    expect(statements.map(({ line }) => line)).toEqual([2, 2, 5]);
    for (const { offset } of statements) expect(script.startsWith('SELECT', offset)).toBe(true);
    expect(statements[2].sql).toMatch(/three\n+, 4$/);
  });

  it('follows a change of escaping between statements', () => {
    const splitter = new ScriptSplitter();
    const statements = splitter.end("SET sql_mode = 'NO_BACKSLASH_ESCAPES'; SELECT '\\'; SELECT 2");
    statements.next();
    splitter.backslashEscapes = false;
    expect([...statements].map(({ sql }) => sql)).toEqual(["SELECT '\\'", 'SELECT 2']);
  });

  it('refuses a statement past the limit, and an open comment', () => {
    const splitter = new ScriptSplitter({ maxLength: 10 });
    expect(() => [...splitter.push("\nSELECT 'never closed")]).toThrow(/line 2 is longer than 10/);
    expect(() => splitScript('SELECT 1; /* open')).toThrow(/ends inside/);
  });

  it('gives the same statements however the script is cut into chunks', () => {
    const pieces = ["'", '"', '`', '\\', ';', '$$', '--', ' ', '#', '/*', '/*!', '*/', '\n', '\r', 'x', '\\G'];
    const script = fc.array(fc.constantFrom(...pieces, '\nDELIMITER $$\n', '\ndelimiter ;\n'), { maxLength: 40 });
    fc.assert(
      fc.property(script, fc.integer({ min: 1, max: 7 }), (parts, size) => {
        const text = `${parts.join('')} */`;
        const splitter = new ScriptSplitter();
        const streamed = [];
        for (let at = 0; at < text.length; at += size) streamed.push(...splitter.push(text.slice(at, at + size)));
        expect([...streamed, ...splitter.end()]).toEqual(splitScript(text));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
