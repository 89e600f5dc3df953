import { computed, type ComputedRef, shallowRef } from 'vue';
import type { Part } from '../../../engine/inspect/parts/part';
import { partKey, pathAt, pathTo } from './parts';

export interface PartSelection {
  /** From the outermost part to the selected one. */
  path: ComputedRef<Part[]>;
  pickByte(offset: number): void;
  pickPart(part: Part): void;
}

/**
 * Ties a selected byte to a selected part. A byte selects the innermost part that holds it, or, unless it was picked
 * in the hex view, the record whose origin it is. `focus` must make `offset` that byte.
 */
export function usePartSelection(
  parts: () => readonly Part[],
  offset: () => number | null,
  focus: (offset: number) => void,
): PartSelection {
  const picked = shallowRef<{ offset: number; key: string | null } | null>(null);

  const path = computed(() => {
    const byte = offset();
    if (byte === null) return [];
    const around = pathAt(parts(), byte);
    if (picked.value?.offset === byte) return (picked.value.key && pathTo(parts(), picked.value.key)) || around;
    const whole = around.findIndex(
      (part) => part.value === `@${byte}` || (part.tone && part.start === byte && part.link),
    );
    return whole < 0 ? around : around.slice(0, whole + 1);
  });

  function pick(byte: number, key: string | null): void {
    picked.value = { offset: byte, key };
    focus(byte);
  }

  function pickPart(part: Part): void {
    // A NULL has no bytes, and may lie just past the end of its record.
    const parent = pathTo(parts(), partKey(part))?.at(-2);
    pick(Math.min(part.start, (parent?.end ?? Infinity) - 1), partKey(part));
  }

  return { path, pickByte: (byte) => pick(byte, null), pickPart };
}
