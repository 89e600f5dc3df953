// `npm start`: from a fresh clone, installs, builds and opens the workbench. Arguments go to `innoscope`.
import { ensureBuilt } from './setup.mjs';

ensureBuilt();

// npm moved to the package's root, but a path that the user typed starts from where they were.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../out/main/cli.js');
