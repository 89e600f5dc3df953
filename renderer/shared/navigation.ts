import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { Address, ViewId } from './address';

const HISTORY_LIMIT = 200;

/** Where the user is, and has been. */
export const useNavigation = defineStore('navigation', () => {
  const trail = shallowRef<Address[]>([{ view: 'console' }]);
  const at = ref(0);
  const current = computed(() => trail.value[at.value]);
  /** The latest place of each view, to which its tab returns. */
  const latest = shallowReactive(new Map<ViewId, Address>());

  function arrive(position: number): void {
    at.value = position;
    latest.set(current.value.view, current.value);
  }

  /** With `replace`, the step leaves no entry in the history: for a selection moved by the arrow keys. */
  function go(address: Address, { replace = false } = {}): void {
    const same = JSON.stringify(address) === JSON.stringify(current.value);
    const overwrite = same || (replace && address.view === current.value.view);
    trail.value = [...trail.value.slice(0, overwrite ? at.value : at.value + 1), address].slice(-HISTORY_LIMIT);
    arrive(trail.value.length - 1);
  }

  function show(view: ViewId): void {
    go(latest.get(view) ?? ({ view } as Address));
  }

  /** Addresses mean nothing once another directory or file is open. */
  function reset(start: Address): void {
    latest.clear();
    trail.value = [start];
    arrive(0);
  }

  const canGoBack = computed(() => at.value > 0);
  const canGoForward = computed(() => at.value < trail.value.length - 1);
  const back = (): void => arrive(Math.max(at.value - 1, 0));
  const forward = (): void => arrive(Math.min(at.value + 1, trail.value.length - 1));

  return { current, latest, canGoBack, canGoForward, go, show, reset, back, forward };
});
