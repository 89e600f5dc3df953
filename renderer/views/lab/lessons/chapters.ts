import type { Localized, Scenario } from '../../../../engine/scenario/scenario';

/** An explanation, and the steps from `first` up to `end` that it is about. */
export interface Chapter {
  explanation: Localized;
  first: number;
  end: number;
}

export function chaptersOf({ steps }: Scenario): Chapter[] {
  const firsts = steps.flatMap(({ explanation }, at) => (at === 0 || Object.keys(explanation).length > 0 ? [at] : []));
  return firsts.map((first, at) => ({
    explanation: steps[first].explanation,
    first,
    end: firsts[at + 1] ?? steps.length,
  }));
}
