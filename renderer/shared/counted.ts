import { formatCount } from './format';
import { defineMessages } from './messages';

const t = defineMessages({
  page: ['{count} page | {count} pages', '{count} 个页'],
  row: ['{count} row | {count} rows', '{count} 行'],
  key: ['{count} key | {count} keys', '{count} 个键'],
  redoRecord: ['{count} redo record | {count} redo records', '{count} 条 redo 记录'],
  wholeGroup: [
    '{count} complete mini-transaction | {count} complete mini-transactions',
    '{count} 个完整的 mini-transaction',
  ],
});

/** A number with its noun, for a sentence that has several: a message can follow only one number into the plural. */
export const counted = (n: number, noun: Parameters<typeof t>[0]): string => t(noun, { n, count: formatCount(n) });
