import { expect, test } from 'vitest';
import { type DelimitedFormat, DelimitedRowParser } from '../../../engine/values/delimited-rows';

const TABS = {
  fieldsTerminatedBy: '\t',
  enclosedBy: '',
  escapedBy: '\\',
  linesStartingBy: '',
  linesTerminatedBy: '\n',
};
const CSV = { ...TABS, fieldsTerminatedBy: ',', enclosedBy: '"', linesTerminatedBy: '\r\n' };

test.each<[string, DelimitedFormat, string, unknown]>([
  ['escapes and NULL', TABS, 'a\\tb\t\\N\tNULL\n\\\n\t\nlast', [['a\tb', null, 'NULL'], ['\n', ''], ['last']]],
  [
    'quotes',
    CSV,
    '"a,""b""\r\nc",NULL,"NULL"\r\n"x"y",z"\r\n',
    [
      ['a,"b"\r\nc', null, 'NULL'],
      ['x"y', 'z"'],
    ],
  ],
  ['a quote as its own escape', { ...CSV, escapedBy: '"' }, '"a""b",\\n\r\n', [['a"b', '\\n']]],
  ['a line prefix', { ...TABS, linesStartingBy: '>>' }, 'skip\nx>>1\t2\n>>3\nno', [['1', '2'], ['3']]],
])('%s, wherever the text is cut', (_, format, text, rows) => {
  for (let cut = 0; cut <= text.length; cut++) {
    const parser = new DelimitedRowParser(format);
    expect([...parser.push(text.slice(0, cut)), ...parser.push(text.slice(cut)), ...parser.end()]).toEqual(rows);
  }
});
