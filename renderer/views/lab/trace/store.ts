import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Step } from '../../../../engine/lab/trace/steps';
import type traceArea from '../../../../main/host/api/trace';
import { areaClient } from '../../../shared/api';
import { useHost } from '../../../shared/host-store';
import { useLive } from '../../../shared/use-live';
import { useConsole } from '../../console/store';

export const traceApi = areaClient<typeof traceArea>('trace');

/** The latest trace, and the step that the user is at. */
export const useTrace = defineStore('trace', () => {
  const host = useHost();
  const consoles = useConsole();
  const id = ref<string | null>(null);
  const connection = ref('A');
  const sql = ref('');
  const running = ref(false);
  const steps = shallowRef<Step[]>([]);
  const at = ref(0);
  const byRecord = ref(false);

  // A statement that waits for a lock can be looked at while it does.
  const summary = useLive(
    () => (id.value === null ? null : { id: id.value, running: running.value }),
    async (input, options) => {
      const { steps: added, ...rest } = await traceApi.steps(
        { id: input.id, first: (steps.value.at(-1)?.event ?? -1) + 1 },
        options,
      );
      if (!options.signal.aborted && added.length > 0) steps.value = [...steps.value, ...added];
      return rest;
    },
    { follow: () => running.value && host.revision },
  );

  function forget(): void {
    id.value = null;
    steps.value = [];
    at.value = 0;
  }
  watch(() => host.status.generation, forget, { flush: 'sync' });

  /** Runs the text in a console, as if it were typed there. */
  async function run(name: string, text: string): Promise<void> {
    const started = await traceApi.start({ connection: name, database: consoles.paneNamed(name).database });
    forget();
    [id.value, connection.value, sql.value, running.value] = [started, name, text, true];
    try {
      await consoles.run(name, { text });
    } finally {
      await traceApi.stop({ id: started }).catch(() => null);
      if (id.value === started || id.value === null) running.value = false;
    }
  }

  const current = computed(() => steps.value.at(at.value));
  /** The steps that the slider stops at, by their places in `steps`. */
  const stops = computed(() =>
    steps.value.flatMap(({ record }, place) => (byRecord.value || record === null ? place : [])),
  );
  const stop = computed({
    get: () =>
      Math.max(
        0,
        stops.value.findLastIndex((place) => place <= at.value),
      ),
    set: (value) => (at.value = stops.value[Math.max(0, Math.min(value, stops.value.length - 1))]),
  });

  return {
    id,
    connection,
    sql,
    running,
    steps,
    at,
    current,
    byRecord,
    stops,
    stop,
    summary: summary.data,
    error: summary.error,
    run,
  };
});
