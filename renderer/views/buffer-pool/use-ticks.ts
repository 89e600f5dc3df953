import { ref, watchEffect } from 'vue';
import { useHost } from '../../shared/host-store';

/** Longer than the wait between a busy engine's pulses, so that the view is then redrawn once for each. */
const IDLE_MS = 4000;

/** Grows whenever the engine changes, and every few seconds while it does not. */
export function useTicks(): () => number {
  const host = useHost();
  const idleTicks = ref(0);
  watchEffect((onCleanup) => {
    void host.revision;
    const timer = setInterval(() => idleTicks.value++, IDLE_MS);
    onCleanup(() => clearInterval(timer));
  });
  return () => host.revision + idleTicks.value;
}
