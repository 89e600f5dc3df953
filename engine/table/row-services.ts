import type { Trees } from '../btree/trees';
import type { DictionaryHeader } from '../dictionary/dictionary-header';
import type { Table } from '../dictionary/table';
import type { LockSystem } from '../lock/lock-system';
import type { PageStore } from '../mtr/page-store';
import type { TransactionSystem } from '../trx/transaction-system';
import type { TimeSlice } from './time-slice';

/** What row operations work with. */
export interface RowServices {
  readonly pages: PageStore;
  readonly locks: LockSystem;
  readonly trees: Trees;
  readonly transactions: TransactionSystem;
  readonly dictionary: DictionaryHeader;
  readonly slice: TimeSlice;
  readonly counters: { read: number; inserted: number; updated: number; deleted: number };
  /** Undefined once the table has been dropped. */
  tableById(id: number): Table | undefined;
}
