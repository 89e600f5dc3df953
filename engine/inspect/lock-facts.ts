import type { Index } from '../dictionary/table';
import type { Field } from '../format/record';
import type { LockMode, LockReason, LockSpan } from '../lock/lock';
import type { LockReport } from '../lock/lock-report';
import { hexText, keyText } from './index-info';
import type { Source } from './source';

/** One lock on one table or record. */
export interface LockFact {
  holder: string;
  table: string;
  mode: LockMode;
  waiting: boolean;
  reason: LockReason;
  /** Null for a table lock. The supremum has no key. */
  record: { index: string; span: LockSpan; key: string | null } | null;
}

/** What to call a connection, given its id. */
export type ClientNames = (client: number) => string;

/** Puts tables, keys and holders into words. */
export class LockLabels {
  constructor(
    readonly source: Source,
    private readonly nameOf: ClientNames,
  ) {}

  /** A transaction that recovery found has no connection. */
  holder(client: number, trxId: number): string {
    return client === 0 ? `trx ${trxId}` : this.nameOf(client);
  }

  table({ clustered, name }: Index['table']): string {
    return this.source.index(clustered.space.id, clustered.id)?.table ?? name;
  }

  /** A deadlock's report outlives a dropped index, whose keys are then only bytes. */
  key(index: Index, key: readonly Field[]): string {
    const info = this.source.index(index.space.id, index.id);
    return info ? keyText(info, key) : key.map((field) => (field ? hexText(field) : 'NULL')).join(', ');
  }

  /** Of a lock on several records, the one with `heapNo`, or else the first. */
  fact({ client, trxId, table, mode, waiting, place }: LockReport, heapNo?: number): LockFact {
    const common = { holder: this.holder(client, trxId), table: this.table(table), mode, waiting };
    if (!place) return { ...common, reason: mode === 'AUTO_INC' ? 'auto-increment' : 'intention', record: null };
    const { key, reason } = place.records.find((record) => record.heapNo === heapNo) ?? place.records[0];
    const record = { index: place.index.name, span: place.span, key: key && `(${this.key(place.index, key)})` };
    return { ...common, reason, record };
  }
}
