import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { dropAssignedFields } from './scripts/assigned-fields';
import { precompileServe } from './scripts/precompile';

const ENGINE_ENTRIES = { cli: 'main/cli/main.ts', library: 'main/library/index.ts' };
const WORKBENCH_ENTRIES = { electron: 'main/electron/main.ts', worker: 'main/host/worker/main.ts' };

/** `--mode engine` builds only the command line and the library. */
export default defineConfig(({ mode }) => {
  const engineOnly = mode === 'engine';
  const main = {
    plugins: [dropAssignedFields(), precompileServe()],
    build: {
      target: 'node20',
      rollupOptions: {
        input: engineOnly ? ENGINE_ENTRIES : { ...ENGINE_ENTRIES, ...WORKBENCH_ENTRIES },
        preserveEntrySignatures: 'allow-extension' as const,
        // Every chunk lies in out/main, so main/host/installation.ts finds the other outputs from any of them.
        output: {
          chunkFileNames: '[name]-[hash].js',
          // Constants stay `const`, which V8 folds into compiled code.
          topLevelVar: false,
          // The global `Buffer` is a getter, which would be called at each use.
          intro: "import { Buffer } from 'node:buffer';",
        },
      },
    },
  };
  if (engineOnly) return { main };
  return {
    main,
    preload: {
      // A sandboxed preload script must be one CommonJS file.
      build: { rollupOptions: { input: { bridge: 'preload/bridge.ts' }, output: { format: 'cjs' as const } } },
    },
    renderer: {
      root: 'renderer',
      plugins: [vue()],
      define: { __VUE_OPTIONS_API__: false, __VUE_I18N_LEGACY_API__: false, __VUE_I18N_FULL_INSTALL__: false },
      build: {
        target: 'es2022',
        minify: true,
        reportCompressedSize: false,
        chunkSizeWarningLimit: 4096,
        assetsInlineLimit: 0,
        rollupOptions: { input: resolve('renderer/index.html') },
      },
    },
  };
});
