import type { JournalEntry, Verdict, VerdictReason, Wreck } from './reports';

/**
 * What became of each transaction, and why. `endLsn` is where recovery found the log to end, and `undoneIds` are the
 * transactions that it rolled back.
 */
export function verdictsOf({ action, memory }: Wreck, endLsn: number, undoneIds: number[]): Verdict[] {
  if (!memory) return [];
  const reasonFor = ({ id, commitLsn }: JournalEntry, kept: boolean): VerdictReason => {
    if (commitLsn === 0) return undoneIds.includes(id) ? 'undone' : 'no-trace';
    if (!kept) return commitLsn > memory.writtenLsn ? 'in-log-buffer' : 'unsynced';
    if (commitLsn <= memory.flushedLsn) return 'synced';
    return action.kind === 'kill' ? 'in-system-cache' : 'lucky-write';
  };
  return memory.transactions.map((entry) => {
    const kept = entry.commitLsn !== 0 && entry.commitLsn <= endLsn;
    return { ...entry, kept, reason: reasonFor(entry, kept) };
  });
}
