// Compiling the engine takes longer than opening a directory, and Node.js 20 keeps no bytecode. So the build does,
// beside a CommonJS bundle. Another version of V8 refuses that bytecode, and compiles the bundle as usual.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

export const SERVE_BUNDLE = 'out/main/serve-engine.cjs';

/** What the build puts around the bundle's code. */
export const WRAPPER = { banner: '(function (exports, require, __filename) {', footer: '})' };

export const bytecodeFileOf = (bundle: string): string => `${bundle}.v8`;

export function compileBundle(bundle: string, cachedData?: Buffer): Script {
  return new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
}

/** Returns its exports. */
export function loadBundle(bundle: string): unknown {
  const exports = {};
  const script = compileBundle(bundle, readFileSync(bytecodeFileOf(bundle)));
  const run = script.runInThisContext() as (exports: object, require: NodeJS.Require, filename: string) => void;
  run(exports, createRequire(bundle), bundle);
  return exports;
}
