// A quick share of the simulation; `npm run simulate` is the whole.
import { expect, test } from 'vitest';
import { digestOf } from '../support/page-store';
import { type Sabotage, Simulation } from './simulation';
import { Tally } from './tally';

const RARE_EVENTS = [
  'torn pages restored',
  'incomplete groups dropped',
  'transactions rolled back by recovery',
  'creations, removals and renames lost',
  'crashes during DDL',
  'crashes during start-up',
  'commits lost at flush mode 0 or 2',
  'waits for a full log',
  'changes buffered',
  'adaptive hash hits',
  'page merges',
  'evictions',
  'deadlocks',
  'kills',
];

test('crashes lose no acknowledged commit, leave no partial transaction, and leave sound files', () => {
  const tally = new Tally();
  const unreached = () => RARE_EVENTS.filter((event) => tally.of(event) === 0);
  for (let seed = 1; seed <= 30 && (tally.of('power cuts') < 40 || unreached().length > 0); seed++) {
    new Simulation({ seed, runs: 10, tally }).run();
  }
  expect(unreached()).toEqual([]);
}, 400_000);

test('a seed replays to the byte', () => {
  const [first, second] = [1, 2].map(() => {
    const simulation = new Simulation({ seed: 100, runs: 3, tally: new Tally() });
    simulation.run();
    return digestOf(simulation.env.disk.medium);
  });
  expect(first).toEqual(second);
});

test.each<[Sabotage, RegExp]>([
  ['commit sync', /An acknowledged commit is lost/],
  ['write-ahead rule', /past the end of the log|No whole number of transactions|cannot be recovered/],
  ['doublewrite', /the doublewrite area has no copy/],
])('without the %s it fails', (sabotage, failure) => {
  const simulate = () => {
    for (let seed = 1; seed <= 5; seed++) new Simulation({ seed, runs: 15, tally: new Tally(), sabotage }).run();
  };
  expect(simulate).toThrow(failure);
});
