import { expect, test } from 'vitest';
import { parseSetting, settingNamed } from '../../../engine/common/settings';

test('settings are read as MySQL writes them', () => {
  expect(settingNamed('Innodb-Log-File-Size')).toBe('logFileSize');
  expect(parseSetting('bufferPoolSize', '5M')).toBe(5 * 2 ** 20);
  expect(parseSetting('logFileSize', 4_200_000)).toBe(4 * 2 ** 20);
  expect(parseSetting('doublewrite', 'OFF')).toBe(false);
  expect(parseSetting('defaultRowFormat', 'COMPACT')).toBe('compact');
});

test.each([
  ['flushLogAtTrxCommit', '3', /from 0 to 2/],
  ['bufferPoolSize', 'lots', /whole number/],
  ['doublewrite', 'maybe', /ON or OFF/],
  ['changeBuffering', 'some', /one of none, inserts/],
] as const)('%s refuses %s and says what it takes', (key, value, advice) => {
  expect(() => parseSetting(key, value)).toThrow(advice);
});
