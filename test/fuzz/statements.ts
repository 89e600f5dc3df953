// Mangled statements, parsed and, if that succeeds, run:  npx tsx test/fuzz/statements.ts [seed] [rounds]
import fs from 'node:fs';
import path from 'node:path';
import { Random } from '../../engine/io/random';
import { RESERVED_WORDS } from '../../engine/sql/syntax/reserved-words';
import { splitScript } from '../../engine/sql/syntax/session-script';
import { AWKWARD_VALUES } from '../support/awkward-values';
import { openSql } from '../support/sql';

const [seed = 1, rounds = 1] = process.argv.slice(2).map(Number);
const random = new Random(seed);
const TESTS = path.resolve(import.meta.dirname, '..');
const NOISE = [...RESERVED_WORDS, ...'()((),,.;*?@{}\'"`\\#-=<>!|&:0x\0é', '@@', '/*', '/*!', '*/', '1e', '\ud800'];
const VARIANTS_OF_EACH = 3;

/** The project's own scripts: each makes its tables, and so gives the mangled statements something to reach. */
const scripts = ['mysql/ddl', 'mysql/queries', 'scenarios/sessions'].flatMap((folder) =>
  fs.readdirSync(path.join(TESTS, folder)).map((name) => fs.readFileSync(path.join(TESTS, folder, name), 'utf8')),
);

function mangle(sql: string): string {
  const tokens = sql.match(/'[^']*'|\w+|\s+|[^]/g)!;
  const literals = [...tokens.keys()].filter((at) => /^['\d]/.test(tokens[at]));
  if (literals.length > 0 && random.chance(0.4))
    return tokens.with(random.pick(literals), random.pick(AWKWARD_VALUES)).join('');
  const pieces = Array.from({ length: random.int(0, 2) }, () => random.pick(random.chance(0.5) ? NOISE : tokens));
  const removed = random.chance(0.1) ? tokens.length : random.int(0, 2);
  return tokens.toSpliced(random.int(0, tokens.length), removed, pieces.join(random.pick([' ', '']))).join('');
}

const errors = new Set<number>();
for (let round = 0; round < rounds; round++) {
  for (const script of scripts) {
    const db = openSql();
    for (const { sql: sound } of splitScript(script)) {
      for (const sql of [sound, ...Array.from({ length: VARIANTS_OF_EACH }, () => mangle(sound))]) {
        // Its time is simulated, but a year of it still takes long to pass.
        if (/\bsleep\b/i.test(sql)) continue;
        try {
          const outcome = db.outcome(sql);
          errors.add(typeof outcome === 'string' ? Number(outcome.slice('error '.length)) : 0);
        } catch (cause) {
          throw new Error(`Round ${round}: ${JSON.stringify(sql)}`, { cause });
        }
      }
    }
  }
}
console.log(JSON.stringify({ errors: [...errors], peakMb: process.resourceUsage().maxRSS / 1024 }));
