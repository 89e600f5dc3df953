import { PAGE_SIZE } from '../../format/fil-page';
import type { SqlServer } from '../server';

const uptimeOf = ({ clock, startedAt }: SqlServer): number => Math.floor((clock.wallTime() - startedAt) / 1000);

function innodbCounters({ storage }: SqlServer): Record<string, number> {
  const { pool, log, logWaits } = storage.pages;
  const locks = storage.locks.counters;
  const rows = storage.counters;
  const written = pool.writer.counters;
  const { buffered, merged, merges } = storage.trees.changeBuffer.counters;
  return {
    buffer_pool_bytes_data: pool.lru.length * PAGE_SIZE,
    buffer_pool_bytes_dirty: pool.flushList.length * PAGE_SIZE,
    buffer_pool_pages_data: pool.lru.length,
    buffer_pool_pages_dirty: pool.flushList.length,
    buffer_pool_pages_flushed: written.pagesWritten,
    buffer_pool_pages_free: pool.freePages,
    buffer_pool_pages_total: pool.capacity,
    buffer_pool_read_requests: pool.counters.gets,
    buffer_pool_reads: pool.counters.reads,
    buffer_pool_wait_free: pool.counters.waitsForFree,
    data_fsyncs: written.syncs + log.counters.syncs,
    dblwr_pages_written: written.doublewritePages,
    dblwr_writes: written.doublewrites,
    deadlocks: locks.deadlocks,
    history_list_length: storage.transactions.segments.historyLength,
    ibuf_buffered_inserts: buffered.insert,
    ibuf_merged_inserts: merged.insert,
    ibuf_merges: merges,
    log_waits: logWaits,
    log_write_requests: log.counters.groups,
    log_writes: log.counters.writes,
    lsn_current: log.lsn,
    lsn_flushed: log.flushedLsn,
    lsn_last_checkpoint: log.checkpointLsn,
    lsn_pages_flushed: storage.pages.pagesFlushedLsn,
    os_log_fsyncs: log.counters.syncs,
    os_log_written: log.counters.bytesWritten,
    page_size: PAGE_SIZE,
    pages_created: pool.counters.created,
    pages_read: pool.counters.reads,
    pages_written: written.pagesWritten,
    row_lock_current_waits: locks.currentWaits,
    row_lock_time: locks.waitTime,
    row_lock_time_avg: locks.waits === 0 ? 0 : Math.floor(locks.waitTime / locks.waits),
    row_lock_time_max: locks.longestWait,
    row_lock_waits: locks.waits,
    rows_deleted: rows.deleted,
    rows_inserted: rows.inserted,
    rows_read: rows.read,
    rows_updated: rows.updated,
  };
}

/** The rows of SHOW STATUS. Every counter is the whole server's. */
export function listStatus(server: SqlServer): [name: string, value: string][] {
  const { counters } = server;
  const sessions = [...server.sessions.values()];
  const prefixed = (prefix: string, values: Record<string, number>): [string, string][] =>
    Object.entries(values).map(([name, value]) => [prefix + name, `${value}`]);
  return [
    ...prefixed('Com_', counters.commands),
    ...prefixed('Innodb_', innodbCounters(server)),
    ...prefixed('', {
      Aborted_connects: counters.abortedConnects,
      Bytes_received: counters.bytesReceived,
      Bytes_sent: counters.bytesSent,
      Connections: counters.connections,
      Max_used_connections: counters.mostConnections,
      Prepared_stmt_count: counters.preparedStatements,
      Queries: counters.statements,
      Questions: counters.statements,
      Threads_connected: sessions.length,
      Threads_running: sessions.filter(({ context }) => context.statementText !== null).length,
      Uptime: uptimeOf(server),
    }),
  ].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The answer to COM_STATISTICS. */
export function statisticsLine(server: SqlServer): string {
  const uptime = uptimeOf(server);
  const { statements } = server.counters;
  const rate = (statements / Math.max(uptime, 1)).toFixed(3);
  return `Uptime: ${uptime}  Threads: ${server.sessions.size}  Questions: ${statements}  Queries per second avg: ${rate}`;
}
