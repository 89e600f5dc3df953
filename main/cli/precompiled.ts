// Compiling the engine takes longer than opening a directory, and Node.js 20 keeps no bytecode. So the build does,
// beside a CommonJS bundle. Another version of V8 refuses that bytecode, and compiles the bundle as usual.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

export const SERVE_BUNDLE = 'out/main/serve-engine.cjs';

export const bytecodeFileOf = (bundle: string): string => `${bundle}.v8`;

export function compileBundle(bundle: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, __filename) {${readFileSync(bundle, 'latin1')}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}

/** Returns its exports. */
export function loadBundle(bundle: string): unknown {
  const exports = {};
  const script = compileBundle(bundle, readFileSync(bytecodeFileOf(bundle)));
  const run = script.runInThisContext() as (exports: object, require: NodeJS.Require, filename: string) => void;
  run(exports, createRequire(bundle), bundle);
  return exports;
}
