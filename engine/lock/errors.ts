import { SqlError } from '../common/errors';

export const DEADLOCK = 1213;

export function deadlockError(): SqlError {
  return new SqlError(DEADLOCK, '40001', 'Deadlock found when trying to get lock; try restarting transaction');
}

export function lockWaitTimeout(): SqlError {
  return new SqlError(1205, 'HY000', 'Lock wait timeout exceeded; try restarting transaction');
}
