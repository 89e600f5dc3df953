import { onScopeDispose, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { errorText } from './api';
import { useHost } from './host-store';

/** A view rests this many times as long as its last fetch took, so that watching stays a small share of the work. */
const REST_FACTOR = 40;
/** Shorter than the wait between a busy engine's pulses, so that all views redraw together. */
const MAX_REST_MS = 2500;

export interface Live<T> {
  /** Null until the first answer, and while there is no input. An old answer stays until the next one arrives. */
  data: ShallowRef<T | null>;
  error: Ref<string | null>;
  /** True while fetching for a new input; refreshes are silent. */
  loading: Ref<boolean>;
  refresh(): void;
}

export interface LiveOptions {
  /** Fetch again when this changes, in place of whenever the engine does. */
  follow?: () => unknown;
}

/**
 * Fetches at once when `input` changes (null: do not fetch), and again whenever the engine's state changes, one
 * request at a time. Answers to an earlier input are dropped.
 */
export function useLive<Input, T>(
  input: () => Input | null,
  fetch: (input: Input, options: { signal: AbortSignal }) => Promise<T>,
  { follow }: LiveOptions = {},
): Live<T> {
  const host = useHost();
  const data = shallowRef<T | null>(null) as ShallowRef<T | null>;
  const error = ref<string | null>(null);
  const loading = ref(false);
  let request = new AbortController();
  let rest: ReturnType<typeof setTimeout> | undefined;
  let busy = false;
  let stale = false;

  function stop(): void {
    request.abort();
    clearTimeout(rest);
    rest = undefined;
    busy = stale = false;
  }

  async function load(): Promise<void> {
    stop();
    const wanted = input();
    if (wanted === null) {
      data.value = error.value = null;
      loading.value = false;
      return;
    }
    const { signal } = (request = new AbortController());
    const started = performance.now();
    busy = true;
    const [answer] = await Promise.allSettled([fetch(wanted, { signal })]);
    if (signal.aborted) return;
    data.value = answer.status === 'fulfilled' ? answer.value : null;
    error.value = answer.status === 'rejected' ? errorText(answer.reason) : null;
    loading.value = false;
    rest = setTimeout(wake, host.restOf(Math.min((performance.now() - started) * REST_FACTOR, MAX_REST_MS)));
  }

  function wake(): void {
    clearTimeout(rest);
    rest = undefined;
    busy = false;
    if (stale) void load();
  }

  watch(
    [() => JSON.stringify(input()), () => host.status.generation],
    () => {
      loading.value = true;
      void load();
    },
    { immediate: true },
  );
  watch(follow ?? (() => host.revision), () => {
    if (busy) stale = true;
    else void load();
  });
  watch(
    () => host.userChanges,
    () => {
      if (!follow) void load();
      else if (rest !== undefined) wake();
    },
  );
  onScopeDispose(stop);

  return { data, error, loading, refresh: () => void load() };
}
