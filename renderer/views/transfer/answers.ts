import type { AskedOption } from '../../../engine/transfer/options';
import { t } from './messages';

export type Answer = string | boolean;

const ENCODINGS = 'utf-8 utf-16le utf-16be windows-1252 windows-1250 windows-1251 gbk gb18030 big5 shift_jis euc-kr';

/** What each setting offers. */
export const ANSWERS: Record<AskedOption, Answer[]> = {
  encoding: ENCODINGS.split(' '),
  delimiter: [',', ';', '\t', '|'],
  header: [true, false],
  decimalMark: ['.', ','],
  dateOrder: ['dmy', 'mdy', 'ymd'],
};

const DELIMITER_NAMES = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'bar' } as const;

export function answerLabel(option: AskedOption, answer: Answer): string {
  if (typeof answer === 'boolean') return t(answer ? 'names' : 'data');
  if (option === 'decimalMark') return `1${answer}5`;
  if (option === 'dateOrder') return t(answer as 'dmy' | 'mdy' | 'ymd');
  return option === 'delimiter' && answer in DELIMITER_NAMES
    ? t(DELIMITER_NAMES[answer as keyof typeof DELIMITER_NAMES])
    : answer;
}
