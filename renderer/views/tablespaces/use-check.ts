import { onScopeDispose, type Ref, ref, type ShallowRef, shallowRef } from 'vue';
import type { SpaceCheck } from '../../../engine/inspect/check';
import { inspect } from '../../shared/inspect/client';
import { notifyError } from '../../shared/notices';

export interface Check {
  /** Null unless it is running. */
  progress: Ref<number | null>;
  result: ShallowRef<SpaceCheck | null>;
  start(): Promise<void>;
  cancel(): void;
}

export function useCheck(space: number): Check {
  const progress = ref<number | null>(null);
  const result = shallowRef<SpaceCheck | null>(null);
  let request = new AbortController();
  const cancel = (): void => request.abort();

  async function start(): Promise<void> {
    const { signal } = (request = new AbortController());
    progress.value = 0;
    try {
      result.value = await inspect.check({ space }, { signal, onProgress: (share) => (progress.value = share) });
    } catch (error) {
      if (!signal.aborted) notifyError(error);
    }
    progress.value = null;
  }

  onScopeDispose(cancel);
  return { progress, result, start, cancel };
}
