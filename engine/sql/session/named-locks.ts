import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { Suspension } from '../execute/suspension';
import type { NamedLocks } from '../expression/compiled';
import { type MetadataLock, metadataLock } from './metadata-locks';
import type { SessionContext } from './session-context';

const LOCK_WAIT_TIMEOUT = 1205;

const lockNamed = (name: string): MetadataLock => metadataLock('user', '', name.toLowerCase(), 'exclusive');

/** GET_LOCK and its kin. They are metadata locks, so that a deadlock with DDL is found. */
export class SessionNamedLocks implements NamedLocks {
  /** The lock that the running statement has waited for in vain. */
  private timedOut: string | undefined;

  constructor(private readonly context: SessionContext) {}

  acquire(name: string, timeoutSeconds: number): boolean {
    const lock = lockNamed(name);
    const gaveUp = this.timedOut === lock.key;
    this.timedOut = undefined;
    if (gaveUp) return false;
    if (this.context.tables.tryLock(lock, 'explicit')) return true;
    if (timeoutSeconds === 0) return false;
    throw new Suspension(this.waitFor(lock, timeoutSeconds < 0 ? Infinity : timeoutSeconds));
  }

  release(name: string): boolean | null {
    const { key } = lockNamed(name);
    const { owner } = this.context.tables;
    const last = owner.held.explicit.findLastIndex((lock) => lock.key === key);
    if (last < 0) return this.holder(name) === null ? null : false;
    this.context.server.metadataLocks.releaseExplicit(owner, (_, at) => at === last);
    return true;
  }

  releaseAll(): number {
    return this.context.server.metadataLocks.releaseExplicit(
      this.context.tables.owner,
      ({ object }) => object === 'user',
    );
  }

  holder(name: string): number | null {
    return this.context.server.metadataLocks.holderOf(lockNamed(name).key)?.connectionId ?? null;
  }

  /** Holds the lock for the statement, so that the expression gets it when it is evaluated again. */
  private *waitFor(lock: MetadataLock, timeoutSeconds: number): Steps {
    try {
      yield* this.context.tables.lock(lock, 'statement', timeoutSeconds);
    } catch (error) {
      if (!(error instanceof SqlError) || error.errno !== LOCK_WAIT_TIMEOUT) throw error;
      this.timedOut = lock.key;
    }
  }
}
