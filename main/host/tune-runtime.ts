import { setFlagsFromString } from 'node:v8';

/**
 * Where memory is plentiful, V8 lets the heap grow to four times what is alive before it collects, which a sort or a
 * grouping soon makes use of.
 */
const HEAP_GROWTH = '--heap-growing-percent=40';

/**
 * The young heap reaches its full size at once, and code is optimised sooner and in larger pieces. V8 renames such
 * flags and complains of unknown ones, so they are set only on the version where they were measured, that of Node.js 20.
 */
const QUICKER_CODE =
  '--semi-space-growth-factor=16 --interrupt-budget=30000 --max-inlined-bytecode-size-cumulative=2000';

/** It holds for the whole process, so the library leaves it to its caller. */
export function tuneRuntime(): void {
  setFlagsFromString(HEAP_GROWTH);
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(QUICKER_CODE);
}
