// Builds the bundle that `serve` runs, and its bytecode.
import { writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build, type Plugin } from 'vite';
import { bytecodeFileOf, compileBundle, SERVE_BUNDLE, WRAPPER } from '../main/cli/precompiled';
import { dropAssignedFields } from './assigned-fields';

function writeBytecode(bundle: string): void {
  // V8 would compile each function only at its first call. The flag goes back first, since the bytecode records it.
  setFlagsFromString('--no-lazy');
  const script = compileBundle(bundle);
  setFlagsFromString('--lazy');
  writeFileSync(bytecodeFileOf(bundle), script.createCachedData());
}

/** It is all ASCII: one other character would have V8 decode the whole bundle, and keep two bytes for each. */
const asScript: Plugin = {
  name: 'as-script',
  generateBundle(_, bundle) {
    const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(bundle))
      if (file.type === 'chunk')
        file.code = `${WRAPPER.banner}${file.code.replace(/[\u0080-\uffff]/g, escape)}\n${WRAPPER.footer}`;
  },
};

export const precompileServe = (): Plugin => ({
  name: 'precompile-serve',
  async writeBundle() {
    await build({
      configFile: false,
      logLevel: 'warn',
      plugins: [dropAssignedFields(), asScript],
      build: {
        ssr: 'main/cli/serve-engine.ts',
        target: 'node20',
        outDir: dirname(SERVE_BUNDLE),
        emptyOutDir: false,
        rollupOptions: {
          // A script that Node's loader did not compile can `require`, but not `import`.
          output: {
            format: 'cjs',
            entryFileNames: basename(SERVE_BUNDLE),
            dynamicImportInCjs: false,
            // For the reasons in electron.vite.config.ts.
            topLevelVar: false,
            intro: "const { Buffer } = require('node:buffer');",
          },
        },
      },
    });
    writeBytecode(resolve(SERVE_BUNDLE));
  },
});
