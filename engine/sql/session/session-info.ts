import type { TransactionState } from '../../trx/transaction';
import type { MetadataLock } from './metadata-locks';
import type { Session } from './session';
import type { IsolationName } from './session-variables';

export interface TransactionInfo {
  state: TransactionState;
  /** 0 until its first write. */
  id: number;
  undoRecords: number;
  lockStructures: number;
  readView: { creatorTrxId: number; minTrxId: number; maxTrxId: number; activeIds: number[] } | null;
}

export interface WaitInfo {
  /** An InnoDB lock on a record or table, or a metadata lock. */
  kind: 'row' | 'metadata';
  /** The connections in its way; 0 stands for the engine's own work. */
  blockers: number[];
}

/** A connection at one moment, as plain data. */
export interface SessionInfo {
  id: number;
  host: string;
  database: string | null;
  /** The running statement. */
  sql: string | null;
  /** As SHOW PROCESSLIST words it. */
  activity: string;
  /** When its last statement started, in wall-clock milliseconds. */
  since: number;
  autocommit: boolean;
  inTransaction: boolean;
  /** Of the open transaction, or else of the next. */
  isolation: IsolationName;
  readOnly: boolean;
  /** The open one, or else the last. */
  transaction: TransactionInfo | null;
  wait: WaitInfo | null;
}

const JUST_BEGUN: TransactionInfo = { state: 'active', id: 0, undoRecords: 0, lockStructures: 0, readView: null };

function transactionOf({ context: { transactions } }: Session): TransactionInfo | null {
  if (transactions.explicit && !transactions.current) return JUST_BEGUN;
  const trx = transactions.current ?? transactions.previous;
  if (!trx) return null;
  const view = trx.readView;
  return {
    state: trx.state,
    id: trx.id,
    undoRecords: trx.undoNo,
    lockStructures: trx.locks.length,
    readView: view && {
      creatorTrxId: view.creatorTrxId,
      minTrxId: view.minTrxId,
      maxTrxId: view.maxTrxId,
      activeIds: [...view.activeIds],
    },
  };
}

export function waitOf({ context, server }: Session): WaitInfo | null {
  const { owner } = context.tables;
  if (owner.wait) {
    const blockers = server.metadataLocks.blockersOf(owner, owner.wait.lock);
    return { kind: 'metadata', blockers: blockers.map(({ connectionId }) => connectionId) };
  }
  const lock = context.transactions.current?.waitingFor;
  if (!lock) return null;
  return {
    kind: 'row',
    blockers: [...new Set(server.storage.locks.queues.blockersOf(lock).map(({ owner }) => owner.client))],
  };
}

/** It will do nothing more until somebody else does: it is idle, or waits for a lock. */
export function isAtRest(session: Session): boolean {
  return !session.closing && (session.context.statementText === null || waitOf(session) !== null);
}

function metadataActivity({ object, name }: MetadataLock): string {
  if (object === 'user') return 'User lock';
  if (object === 'global') return `Waiting for ${name || 'global read'} lock`;
  return `Waiting for ${object} metadata lock`;
}

function activityOf({ context }: Session): string {
  const { statementText, tables, transactions, alarm } = context;
  if (statementText === null) return '';
  if (tables.owner.wait) return metadataActivity(tables.owner.wait.lock);
  if (alarm) return 'User sleep';
  if (transactions.current?.waitingFor) return 'Waiting for row lock';
  if (transactions.current?.state === 'partly-committed') return 'query end';
  return transactions.current?.state === 'failed' ? 'rollback' : 'executing';
}

export function describeSession(session: Session): SessionInfo {
  const { context } = session;
  const { transactions } = context;
  return {
    id: session.id,
    host: session.client.host ?? 'localhost',
    database: context.database,
    sql: context.statementText,
    activity: activityOf(session),
    since: context.startedAt,
    autocommit: context.variables.autocommit,
    inTransaction: transactions.open,
    isolation: transactions.isolation,
    readOnly: transactions.readOnly,
    transaction: transactionOf(session),
    wait: waitOf(session),
  };
}
