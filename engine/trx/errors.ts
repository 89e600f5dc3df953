import { SqlError } from '../common/errors';

export const tooManyTransactions = (): SqlError =>
  new SqlError(1637, 'HY000', 'Too many active concurrent transactions');
export const undoRecordTooBig = (): SqlError => new SqlError(1713, 'HY000', 'Undo log record is too big.');
