// SHOW ENGINE INNODB STATUS, in the words that people search for and that tools parse.
import { SUPREMUM_HEAP_NO } from '../../format/index-page';
import type { LockSpan } from '../../lock/lock';
import { type DeadlockReport, type LockedRecord, type LockReport, reportLock } from '../../lock/lock-report';
import type { Index } from '../../dictionary/table';
import type { Transaction } from '../../trx/transaction';
import { USER_HOST, USER_NAME } from '../identity';
import type { SessionContext } from '../session/session-context';
import { keyText, lockedRowCount, qualifiedName, shownId } from './lock-text';
import { momentOf } from './live-table';

const MOST_LOCKS_LISTED = 10;
const MOST_RECORDS_LISTED = 20;
const LONGEST_STATEMENT = 3000;
const SPAN_WORDS: Record<LockSpan, string> = {
  'next-key': '',
  gap: ' locks gap before rec',
  record: ' locks rec but not gap',
  'insert-intention': ' locks gap before rec insert intention',
};

function section(title: string, lines: string[], rule = '-'): string[] {
  return [rule.repeat(title.length), title, rule.repeat(title.length), ...lines];
}

function recordLine(
  index: Index,
  { heapNo, key, deleteMarked, reason }: LockedRecord,
  context: SessionContext,
): string {
  return `Record lock, heap no ${heapNo}: ${keyText(index, key, context)} (${deleteMarked ? 'delete-marked; ' : ''}reason: ${reason})`;
}

function lockLines({ trxId, client, table, mode, waiting, place }: LockReport, context: SessionContext): string[] {
  const subject = `table ${qualifiedName(table, context.catalog)} trx id ${shownId({ id: trxId, client })}`;
  const state = waiting ? ' waiting' : '';
  if (!place) return [`TABLE LOCK ${subject} lock mode ${mode.replace('_', '-')}${state}`];
  const { index, pageNo, capacity, span, records } = place;
  const afterLast = span === 'insert-intention' && records[0]?.heapNo === SUPREMUM_HEAP_NO;
  const kind = `${mode === 'X' ? 'lock_mode' : 'lock mode'} ${mode}${afterLast ? ' insert intention' : SPAN_WORDS[span]}`;
  return [
    `RECORD LOCKS space id ${index.space.id} page no ${pageNo} n bits ${capacity} index ${index.name} of ${subject} ${kind}${state}`,
    ...records.slice(0, MOST_RECORDS_LISTED).map((record) => recordLine(index, record, context)),
    ...(records.length > MOST_RECORDS_LISTED ? [`… and ${records.length - MOST_RECORDS_LISTED} more records`] : []),
  ];
}

function threadLines(client: number, statement: string | null): string[] {
  if (client === 0) return [];
  return [
    `MySQL thread id ${client}, ${USER_HOST} ${USER_NAME}`,
    ...(statement === null ? [] : [statement.slice(0, LONGEST_STATEMENT)]),
  ];
}

/** As in MySQL, the transaction that closed the cycle comes last. */
function deadlockLines({ time, parties }: DeadlockReport, context: SessionContext): string[] {
  const ordered = [...parties.slice(1), parties[0]];
  return [
    momentOf(time, context).toString(),
    ...ordered.flatMap((party, at) => [
      `*** (${at + 1}) TRANSACTION:`,
      `TRANSACTION ${shownId({ id: party.trxId, client: party.client })}, ACTIVE`,
      `LOCK WAIT ${party.lockStructures} lock struct(s), undo log entries ${party.undoRecords}`,
      ...threadLines(party.client, party.statement),
      `*** (${at + 1}) HOLDS THE LOCK(S):`,
      ...lockLines(party.holds, context),
      `*** (${at + 1}) WAITING FOR THIS LOCK TO BE GRANTED:`,
      ...lockLines(party.waitsFor, context),
    ]),
    `*** WE ROLL BACK TRANSACTION (${ordered.findIndex(({ victim }) => victim) + 1})`,
  ];
}

function transactionLines(trx: Transaction, context: SessionContext): string[] {
  const { server, storage } = context;
  const { locks, waitingFor, wait, readView, undoNo } = trx;
  const secondsSince = (time: number): number => Math.floor((server.clock.wallTime() - time) / 1000);
  const state = waitingFor ? 'LOCK WAIT ' : trx.state === 'failed' ? 'ROLLING BACK ' : '';
  const lines = [
    `---TRANSACTION ${shownId(trx)}, ACTIVE ${secondsSince(trx.startedAt)} sec`,
    `${state}${locks.length} lock struct(s), ${lockedRowCount(trx)} row lock(s)${undoNo > 0 ? `, undo log entries ${undoNo}` : ''}`,
    ...threadLines(trx.client, trx.statement),
  ];
  if (readView)
    lines.push(`Trx read view will not see trx with id >= ${readView.maxTrxId}, sees < ${readView.minTrxId}`);
  if (waitingFor && wait) {
    lines.push(`------- TRX HAS BEEN WAITING ${secondsSince(wait.since)} SEC FOR THIS LOCK TO BE GRANTED:`);
    lines.push(...lockLines(reportLock(storage.pages.pool, waitingFor), context), '------------------');
  }
  if (!server.globals.listsLocksInStatus) return lines;
  for (const lock of locks.slice(0, MOST_LOCKS_LISTED))
    lines.push(...lockLines(reportLock(storage.pages.pool, lock), context));
  if (locks.length > MOST_LOCKS_LISTED) lines.push('TOO MANY LOCKS PRINTED FOR THIS TRX: SUPPRESSING FURTHER PRINTS');
  return lines;
}

function transactionsLines(context: SessionContext): string[] {
  const { ids, purgeView, segments, open } = context.storage.transactions;
  return [
    `Trx id counter ${ids.next}`,
    `Purge read view sees trx's n:o < ${purgeView.maxTrxId}`,
    `History list length ${segments.historyLength}`,
    'LIST OF TRANSACTIONS FOR EACH SESSION:',
    ...[...open].reverse().flatMap((trx) => transactionLines(trx, context)),
  ];
}

function changeBufferLines({ storage }: SessionContext): string[] {
  const { merges, merged, discarded } = storage.trees.changeBuffer.counters;
  const { counters, entryCount } = storage.trees.hash;
  const operations = (count: typeof merged): string =>
    ` insert ${count.insert}, delete mark ${count['delete-mark']}, delete ${count.purge}`;
  return [
    `Ibuf: ${merges} merges`,
    'merged operations:',
    operations(merged),
    'discarded operations:',
    operations(discarded),
    `Hash table has ${entryCount} entries`,
    `${counters.hashSearches} hash searches, ${counters.treeSearches} non-hash searches`,
  ];
}

function logLines({ storage }: SessionContext): string[] {
  const { log, pagesFlushedLsn } = storage.pages;
  return [
    `Log sequence number ${log.lsn}`,
    `Log flushed up to   ${log.flushedLsn}`,
    `Pages flushed up to ${pagesFlushedLsn}`,
    `Last checkpoint at  ${log.checkpointLsn}`,
    `${log.counters.writes} log i/o's done, ${log.counters.syncs} log syncs, ${log.counters.checkpoints} checkpoints`,
  ];
}

function poolLines({ storage }: SessionContext): string[] {
  const { capacity, freePages, lru, flushList, counters, writer } = storage.pages.pool;
  return [
    `Buffer pool size   ${capacity}`,
    `Free buffers       ${freePages}`,
    `Database pages     ${lru.length}`,
    `Old database pages ${lru.oldLength}`,
    `Modified db pages  ${flushList.length}`,
    `Pages made young ${lru.counters.madeYoung}, not young ${lru.counters.notMadeYoung}`,
    `Pages read ${counters.reads}, created ${counters.created}, written ${writer.counters.pagesWritten}`,
    `Buffer pool hit rate ${Math.floor(1000 * (1 - counters.reads / Math.max(counters.gets, 1)))} / 1000 since start-up`,
  ];
}

function rowLines({ storage }: SessionContext): string[] {
  const { inserted, updated, deleted, read } = storage.counters;
  return [
    `${[...storage.transactions.open].filter(({ readView }) => readView).length} read views open inside InnoDB`,
    `Number of rows inserted ${inserted}, updated ${updated}, deleted ${deleted}, read ${read}`,
  ];
}

export function engineStatus(context: SessionContext): string {
  const deadlock = context.storage.locks.deadlocks.at(-1);
  return [
    '',
    ...section(`${momentOf(context.server.clock.wallTime(), context).toString()} INNODB MONITOR OUTPUT`, [], '='),
    ...(deadlock ? section('LATEST DETECTED DEADLOCK', deadlockLines(deadlock, context)) : []),
    ...section('TRANSACTIONS', transactionsLines(context)),
    ...section('INSERT BUFFER AND ADAPTIVE HASH INDEX', changeBufferLines(context)),
    ...section('LOG', logLines(context)),
    ...section('BUFFER POOL AND MEMORY', poolLines(context)),
    ...section('ROW OPERATIONS', rowLines(context)),
    ...section('END OF INNODB MONITOR OUTPUT', [], '='),
    '',
  ].join('\n');
}
