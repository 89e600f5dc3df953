import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { HostStatus, Pulse } from '../../main/host/protocol';
import type workspaceArea from '../../main/host/workspace-area';
import { areaClient } from './api';
import { onHostEvent } from './transport';

export const workspace = areaClient<typeof workspaceArea>('workspace');

/** Long enough for the pulse that follows a change to arrive. */
const EAGER_MS = 500;

/** What is open, and how its engine is doing. */
export const useHost = defineStore('host', () => {
  const status = shallowRef<HostStatus>({
    target: null,
    phase: 'closed',
    cause: null,
    problem: null,
    generation: 0,
    recovery: null,
    mysqlPort: null,
    scratch: false,
    canCutPower: false,
    armed: null,
  });
  const pulse = shallowRef<Pulse | null>(null);
  /** Grows whenever anything that a view shows may have changed. */
  const revision = ref(0);
  /** Grows when the user has just changed something, which views show without their usual rest. */
  const userChanges = ref(0);
  const running = computed(() => status.value.phase === 'running');
  const busy = computed(() => running.value && pulse.value?.busy === true);
  let eagerUntil = 0;

  function noteUserChange(): void {
    eagerUntil = performance.now() + EAGER_MS;
    userChanges.value++;
  }

  /** How long a view is to rest after a fetch. */
  const restOf = (usual: number): number => (performance.now() < eagerUntil ? 0 : usual);

  onHostEvent('status', (next) => {
    status.value = next;
    if (next.phase === 'closed' || next.phase === 'readOnly') pulse.value = null;
    revision.value++;
  });
  onHostEvent('pulse', (next) => {
    pulse.value = next ?? pulse.value;
    revision.value++;
  });

  return { status, pulse, revision, userChanges, running, busy, noteUserChange, restOf };
});
