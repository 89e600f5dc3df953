import type { LockFact } from '../../../engine/inspect/lock-facts';
import { t } from './messages';

const SPAN_FLAGS = { 'next-key': '', gap: ',GAP', record: ',REC_NOT_GAP', 'insert-intention': ',GAP,INSERT_INTENTION' };

/** As performance_schema.data_locks writes it. */
export function modeText({ mode, record }: LockFact): string {
  return record ? mode + SPAN_FLAGS[record.span] : mode;
}

/** Such as "an exclusive lock on the record (10) in shop.accounts PRIMARY". */
export function lockPhrase({ mode, table, record }: LockFact): string {
  if (!record) return t('tableLock', { mode, table });
  const values = { mode: t(mode === 'S' ? 'S' : 'X'), key: record.key, index: `${table} ${record.index}` };
  if (record.key !== null) return t(record.span, values);
  return t(record.span === 'insert-intention' ? 'lastGapInsert' : 'lastGap', values);
}

export function reasonSentence({ reason }: LockFact): string {
  return t(`why_${reason}`);
}
