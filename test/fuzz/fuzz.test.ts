// Each fuzzer runs in a process of its own, where a hang can be ended and memory can be capped.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';

const TIME_LIMIT_MS = 100_000;
const HEAP_LIMIT_MB = 256;
/** With the buffers, which lie outside the heap. */
const MEMORY_LIMIT_MB = 768;

test.each([
  ['statements', [0, 1054, 1064, 1146, 1235, 1264]],
  ['protocol', [0, 1045, 1047, 1064, 1156, 1210, 1243, 1835]],
])('mangled %s: errors, and never a crash, hang or leak', (name, reached) => {
  const script = path.join(import.meta.dirname, `${name}.ts`);
  const flags = ['--import=tsx', `--max-old-space-size=${HEAP_LIMIT_MB}`];
  const run = spawnSync(process.execPath, [...flags, script], { encoding: 'utf8', timeout: TIME_LIMIT_MS });
  expect([run.status, run.signal], run.stderr).toEqual([0, null]);
  const { errors, peakMb } = JSON.parse(run.stdout);
  expect(errors).toEqual(expect.arrayContaining(reached));
  expect(peakMb).toBeLessThan(MEMORY_LIMIT_MB);
});
