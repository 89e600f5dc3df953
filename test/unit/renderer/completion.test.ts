import { expect, test } from 'vitest';
import type { TableListing } from '../../../main/host/api/schema';
import { completionsAt } from '../../../renderer/views/console/completion';

const named = (name: string) => ({ name, sql: name === 'order' ? '`order`' : name });
const table = (name: string, columns: string[]): TableListing => ({
  ...named(name),
  kind: 'table',
  columns: columns.map((column) => ({ ...named(column), type: 'int', inKey: false })),
  indexes: [],
  problem: null,
});
const databases = [
  { ...named('shop'), tables: [table('accounts', ['id', 'owner']), table('order', ['total'])] },
  { ...named('库'), tables: [table('表', ['列'])] },
];

test.each([
  ['SELECT * FROM |', ['accounts', '`order`', 'shop', '库']],
  ['SELECT * FROM 库.|', ['表']],
  ['USE s|', ['shop', '库']],
  ['SELECT o| FROM accounts; SELECT 1 FROM `order`', ['id', 'owner']],
  ['SELECT a.| FROM `order` o JOIN accounts AS a', ['id', 'owner']],
  ['SELECT t.| FROM accounts, 库.表 t', ['列']],
  ["UPDATE `order` SET total = ';' WHERE |", ['total']],
  ["SELECT * FROM accounts WHERE owner = 'a|", []],
  ['-- FROM |', []],
])('%s', (marked, expected) => {
  const found = completionsAt(marked.replace('|', ''), marked.indexOf('|'), {
    databases,
    functions: [],
    current: 'shop',
  });
  const firstKeyword = found.findIndex(({ kind }) => kind === 'keyword');
  expect(found.slice(0, firstKeyword < 0 ? undefined : firstKeyword).map(({ insert }) => insert)).toEqual(expected);
});
