import type { Lock, LockOwner } from './lock';
import type { LockQueues } from './lock-queues';

/** Past this many transactions waiting in a row, the newcomer is rolled back as if there were a cycle. */
const MAX_DEPTH = 200;

/** A waiting request, and the lock of the next transaction that holds it up. */
export interface WaitEdge {
  waiting: Lock;
  blocker: Lock;
}

export interface Cycle {
  /** From the transaction that closed the cycle, back to it. */
  edges: WaitEdge[];
  victim: LockOwner;
}

/**
 * Looks for a cycle through a transaction that has just begun to wait. As in InnoDB, only two can be the victim: the
 * newcomer, and the one that waits directly for it. The lighter is chosen, and the newcomer on a tie.
 */
export function findCycle(queues: LockQueues, newcomer: LockOwner): Cycle | null {
  const edges: WaitEdge[] = [];
  const searched = new Set<LockOwner>();

  function search(owner: LockOwner): LockOwner | null {
    const waiting = owner.waitingFor;
    if (waiting === null || searched.has(owner)) return null;
    searched.add(owner);
    for (const blocker of queues.blockersOf(waiting)) {
      edges.push({ waiting, blocker });
      if (blocker.owner === newcomer) return owner.weight < newcomer.weight ? owner : newcomer;
      const victim = edges.length > MAX_DEPTH ? newcomer : search(blocker.owner);
      if (victim) return victim;
      edges.pop();
    }
    return null;
  }

  const victim = search(newcomer);
  return victim && { edges, victim };
}
