import { setFlagsFromString } from 'node:v8';

/**
 * Where memory is plentiful, V8 lets the heap grow to four times what is alive before it collects, which a sort or a
 * grouping soon makes use of. This holds for the whole process, so the library leaves it to its caller.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=40');
}
