import type { Deadlock } from '../../../engine/inspect/locks';
import { t } from './messages';
import { lockPhrase, modeText, reasonSentence } from './sentences';

export interface DeadlockStep {
  name: string;
  /** What follows the name. */
  text: string;
  why: string;
  statement?: string | null;
  /** The arrow that this step adds to the wait-for graph. */
  edge?: { from: string; to: string; label: string };
}

/** What each held, the waits with the closing one last, and the choice of the victim. */
export function deadlockSteps({ parties }: Deadlock): DeadlockStep[] {
  const holds = parties.map(({ name, holds: lock }) => ({
    name,
    text: t(lock.waiting ? 'stepQueued' : 'stepHolds', { lock: lockPhrase(lock) }),
    why: reasonSentence(lock),
  }));
  const waits = parties.map(({ name, waitsFor, statement }, at) => {
    const next = parties[(at + 1) % parties.length].name;
    return {
      name,
      statement,
      text: t(at === 0 ? 'stepCloses' : 'stepWaits', { next, lock: lockPhrase(waitsFor) }),
      why: reasonSentence(waitsFor),
      edge: { from: name, to: next, label: modeText(waitsFor) },
    };
  });
  const weighed = [parties[0], parties.at(-1)!].map(({ name, undoRecords: undo, lockStructures: locks }) => ({
    weight: undo + locks,
    text: `${name}: ${t('weight', { weight: undo + locks, undo, locks })}`,
  }));
  const { name } = parties.find(({ victim }) => victim)!;
  const weights = weighed.map(({ text }) => text).join('; ');
  const why = t(weighed[0].weight === weighed[1].weight ? 'victimTie' : 'victimLighter', { weights });
  return [...holds, ...waits.reverse(), { name, text: t('stepVictim'), why }];
}
