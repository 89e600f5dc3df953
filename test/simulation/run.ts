// The long simulation: npm run simulate -- --power-cuts 10000
import { Command } from 'commander';
import { type Sabotage, Simulation } from './simulation';
import { Tally } from './tally';

const RUNS_PER_DIRECTORY = 25;

const options = new Command('npm run simulate --')
  .option('--power-cuts <n>', 'stop after so many', Number, 10_000)
  .option('--directories <n>', 'or after so many directories, each with a seed of its own', Number, Infinity)
  .option('--seed <n>', 'the first seed', Number, 1)
  .option('--without <safeguard>', '"commit sync", "write-ahead rule" or "doublewrite"')
  .option('--verbose', 'print every statement')
  .parse()
  .opts<{ powerCuts: number; directories: number; seed: number; without?: Sabotage; verbose?: boolean }>();

const tally = new Tally();
const started = performance.now();
for (
  let seed = options.seed;
  tally.of('power cuts') < options.powerCuts && seed - options.seed < options.directories;
  seed++
) {
  try {
    const note = options.verbose ? console.log : undefined;
    new Simulation({ seed, runs: RUNS_PER_DIRECTORY, tally, sabotage: options.without, note }).run();
  } catch (error) {
    console.error(options.verbose ? error : (error as Error).message);
    tally.add('FAILURES');
  }
}
for (const what of Object.keys(tally.counts).sort()) console.log(String(tally.of(what)).padStart(10), what);
console.log(`${tally.of('FAILURES')} failures in ${Math.round((performance.now() - started) / 1000)} s`);
process.exitCode = tally.of('FAILURES') > 0 ? 1 : 0;
