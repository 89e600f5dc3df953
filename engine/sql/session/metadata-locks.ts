import type { SqlError } from '../../common/errors';
import { Signal, type Steps } from '../../common/steps';
import type { Cancel, Clock } from '../../io/clock';
import { metadataDeadlock, metadataTimeout, namedLockDeadlock } from './errors';

/**
 * | Mode      | Taken by                                     | Keeps out           |
 * | --------- | -------------------------------------------- | ------------------- |
 * | read      | a query                                      | exclusive           |
 * | write     | a change; DDL, on its database               | no-write, exclusive |
 * | no-write  | LOCK TABLES … READ; the global read lock     | write, exclusive    |
 * | exclusive | DDL; LOCK TABLES … WRITE; GET_LOCK           | all                 |
 */
export type MetadataMode = 'read' | 'write' | 'no-write' | 'exclusive';

/** Immutable, so that a plan asks with the same object at each run. */
export interface MetadataLock {
  readonly object: 'global' | 'schema' | 'table' | 'user';
  /** Equal for all locks on one object. */
  readonly key: string;
  readonly database: string;
  readonly name: string;
  readonly mode: MetadataMode;
}

export function metadataLock(
  object: MetadataLock['object'],
  database: string,
  name: string,
  mode: MetadataMode,
): MetadataLock {
  return { object, key: `${object}\0${database}\0${name}`, database, name, mode };
}

export type LockDuration = 'statement' | 'transaction' | 'explicit';
export const LOCK_DURATIONS: readonly LockDuration[] = ['statement', 'transaction', 'explicit'];

interface Wait {
  lock: MetadataLock;
  duration: LockDuration;
  signal: Signal;
  cancelTimer: Cancel;
  error?: SqlError;
}

/** One connection's locks, by how long they last. */
export class LockOwner {
  readonly held: Record<LockDuration, MetadataLock[]> = { statement: [], transaction: [], explicit: [] };
  wait: Wait | undefined;

  constructor(readonly connectionId: number) {}

  /** `held[duration]` would be a slow lookup by name. */
  heldFor(duration: LockDuration): MetadataLock[] {
    const { held } = this;
    return duration === 'transaction' ? held.transaction : duration === 'statement' ? held.statement : held.explicit;
  }

  holds(test: (lock: MetadataLock) => boolean): boolean {
    return LOCK_DURATIONS.some((duration) => this.heldFor(duration).some(test));
  }
}

const isStrong = ({ mode, object }: MetadataLock): boolean =>
  object !== 'user' && (mode === 'no-write' || mode === 'exclusive');

export const covers = (held: MetadataMode, wanted: MetadataMode): boolean =>
  held === wanted || held === 'exclusive' || wanted === 'read';

function conflict(a: MetadataLock, b: MetadataLock): boolean {
  if (a.key !== b.key) return false;
  return (
    a.mode === 'exclusive' || b.mode === 'exclusive' || (a.mode !== b.mode && a.mode !== 'read' && b.mode !== 'read')
  );
}

/** Of two waiting requests in conflict the higher goes first: this is why one waiting ALTER stalls every reader. */
function priority({ mode, object }: MetadataLock): number {
  if (mode === 'no-write') return object === 'global' ? 3 : 1;
  return mode === 'exclusive' ? 3 : 2;
}

/** The cheapest request to abandon loses a deadlock: a query or change before GET_LOCK, and that before DDL. */
function deadlockWeight(lock: MetadataLock): number {
  if (lock.object === 'user') return 1;
  return isStrong(lock) || lock.object === 'global' ? 2 : 0;
}

/**
 * Locks on names, which keep DDL away from what open transactions use. Each owner lists its own, and there is no
 * table by name: while no strong lock is held or wanted, a query pays for one array push.
 */
export class MetadataLocks {
  private readonly owners = new Set<LockOwner>();
  /** In the order of their arrival. */
  private readonly waiters = new Set<LockOwner>();
  /** Strong locks held or waited for. */
  private strongCount = 0;

  constructor(private readonly clock: Clock) {}

  addOwner(connectionId: number): LockOwner {
    const owner = new LockOwner(connectionId);
    this.owners.add(owner);
    return owner;
  }

  removeOwner(owner: LockOwner): void {
    for (const duration of LOCK_DURATIONS) this.releaseAll(owner, duration);
    this.owners.delete(owner);
  }

  /** Takes the lock if that needs no wait. Named locks count how often they were taken; others are held once. */
  tryAcquire(owner: LockOwner, lock: MetadataLock, duration: LockDuration): boolean {
    const held = owner.heldFor(duration);
    if (lock.object !== 'user') {
      for (const other of held)
        if (other === lock || (other.key === lock.key && covers(other.mode, lock.mode))) return true;
    }
    const uncontested = this.strongCount === 0 && (lock.mode === 'read' || lock.mode === 'write');
    if (!uncontested && this.blockersOf(owner, lock).length > 0) return false;
    held.push(lock);
    if (isStrong(lock)) this.strongCount++;
    return true;
  }

  /** Throws 1205 after the timeout, and 1213 (3058 for a named lock) to the loser of a deadlock. */
  *acquire(owner: LockOwner, lock: MetadataLock, duration: LockDuration, timeoutSeconds: number): Steps {
    if (this.tryAcquire(owner, lock, duration)) return;
    const cancelTimer = this.clock.after(timeoutSeconds * 1000, () => this.abortWait(owner, metadataTimeout()));
    const wait: Wait = { lock, duration, signal: new Signal(), cancelTimer };
    owner.wait = wait;
    this.waiters.add(owner);
    if (isStrong(lock)) this.strongCount++;
    this.breakDeadlocks(owner);
    yield wait.signal;
    if (wait.error) throw wait.error;
  }

  abortWait(owner: LockOwner, error: SqlError): void {
    const { wait } = owner;
    if (!wait) return;
    wait.error = error;
    if (isStrong(wait.lock)) this.strongCount--;
    this.endWait(owner, wait);
    this.grantWaiters();
  }

  /** Releases the locks of a duration, but for the first so many. */
  releaseAll(owner: LockOwner, duration: LockDuration, kept = 0): void {
    const held = owner.heldFor(duration);
    if (held.length <= kept) return;
    while (held.length > kept) if (isStrong(held.pop()!)) this.strongCount--;
    if (this.waiters.size > 0) this.grantWaiters();
  }

  /** Releases the explicit locks that pass the test, and counts them. */
  releaseExplicit(owner: LockOwner, test: (lock: MetadataLock, at: number) => boolean): number {
    const { explicit } = owner.held;
    const released = explicit.filter(test);
    owner.held.explicit = explicit.filter((lock, at) => !test(lock, at));
    this.strongCount -= released.filter(isStrong).length;
    this.grantWaiters();
    return released.length;
  }

  /** Those who hold a conflicting lock, or wait for one that goes first. */
  blockersOf(owner: LockOwner, lock: MetadataLock): LockOwner[] {
    if (owner.holds((own) => own.key === lock.key && covers(own.mode, lock.mode))) return [];
    const goesFirst = (wanted: MetadataLock): boolean => conflict(wanted, lock) && priority(wanted) > priority(lock);
    const blocks = (other: LockOwner): boolean =>
      other.holds((held) => conflict(held, lock)) || (other.wait !== undefined && goesFirst(other.wait.lock));
    return [...this.owners].filter((other) => other !== owner && blocks(other));
  }

  holderOf(key: string): LockOwner | undefined {
    return [...this.owners].find((owner) => owner.holds((lock) => lock.key === key));
  }

  private endWait(owner: LockOwner, wait: Wait): void {
    owner.wait = undefined;
    this.waiters.delete(owner);
    wait.cancelTimer();
    wait.signal.fire();
  }

  private grantWaiters(): void {
    for (const owner of this.waiters) {
      const wait = owner.wait!;
      if (this.blockersOf(owner, wait.lock).length > 0) continue;
      owner.heldFor(wait.duration).push(wait.lock);
      this.endWait(owner, wait);
    }
  }

  private breakDeadlocks(requester: LockOwner): void {
    for (let cycle; (cycle = this.pathBack(requester, requester, new Set()));) {
      const weight = (owner: LockOwner): number => deadlockWeight(owner.wait!.lock);
      const victim = cycle.reduce((lightest, owner) => (weight(owner) < weight(lightest) ? owner : lightest));
      this.abortWait(victim, victim.wait!.lock.object === 'user' ? namedLockDeadlock() : metadataDeadlock());
    }
  }

  /** The owners along a chain of waits from `owner` to `goal`. */
  private pathBack(owner: LockOwner, goal: LockOwner, seen: Set<LockOwner>): LockOwner[] | undefined {
    if (!owner.wait || seen.has(owner)) return undefined;
    seen.add(owner);
    for (const blocker of this.blockersOf(owner, owner.wait.lock)) {
      const rest = blocker === goal ? [] : this.pathBack(blocker, goal, seen);
      if (rest) return [owner, ...rest];
    }
    return undefined;
  }
}
