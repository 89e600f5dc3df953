// `npm run bench [NAME…]`: each benchmark in a process of its own. Run it on an otherwise idle machine.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';

const DEFAULT = ['oltp', 'bulk', 'recovery', 'in-process', 'limits', 'locks'];
const OTHERS = ['dump', 'explorers', 'result-memory', 'live-updates', 'soak'];

const names = process.argv.length > 2 ? process.argv.slice(2) : DEFAULT;
const unknown = names.find((name) => ![...DEFAULT, ...OTHERS].includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${[...DEFAULT, ...OTHERS].join(', ')}`);
  process.exit(2);
}

const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`;
console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, ${memory}, Node ${process.versions.node}`);
for (const name of names) {
  console.log(`\n${name}`);
  const { status } = spawnSync(
    process.execPath,
    ['--import=tsx', '--expose-gc', path.join(import.meta.dirname, `${name}.ts`)],
    {
      stdio: 'inherit',
    },
  );
  if (status !== 0) process.exitCode = 1;
}
