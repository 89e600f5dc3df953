import { messageOf, SqlError } from '../../engine/common/errors';
import type { Failure, Outcome } from './protocol';

export function failureOf(error: unknown): Failure {
  if (error instanceof SqlError) return { message: error.message, errno: error.errno, position: error.position };
  return { message: messageOf(error) };
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: failureOf(error) };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.ok) return outcome.value;
  throw new Error(outcome.failure.message);
}
