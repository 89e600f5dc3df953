import { SqlError } from '../common/errors';

export type UnreadableReason =
  | 'missing'
  | 'empty'
  | 'truncated'
  | 'encrypted'
  | 'not-innodb'
  | 'redo-log'
  /** The rows are there, but nothing says what their columns are. */
  | 'no-definition'
  | 'bad-definition'
  /** The tablespace holds several tables, or none. */
  | 'no-table';

/** A file that cannot give what was asked of it. The message says why, and what would help. */
export class UnreadableFileError extends SqlError {
  override name = 'UnreadableFileError';

  constructor(
    readonly reason: UnreadableReason,
    message: string,
  ) {
    super(1033, 'HY000', message);
  }
}
