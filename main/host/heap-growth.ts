import { setFlagsFromString } from 'node:v8';

/**
 * Where memory is plentiful, V8 lets the heap grow to four times what is alive before it collects, which a sort or a
 * grouping soon makes use of. This holds for the whole process, so the library and Electron are left as they are.
 */
export function limitHeapGrowth(): void {
  if (!process.versions.electron) setFlagsFromString('--heap-growing-percent=40');
}
