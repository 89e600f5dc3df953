import { onScopeDispose, shallowRef, type ShallowRef } from 'vue';
import type { Progress } from '../../../engine/transfer/report';
import { type CallOptions, errorText } from '../../shared/api';

export interface Task {
  /** Null while nothing runs. */
  progress: ShallowRef<Progress | null>;
  error: ShallowRef<string | null>;
  /** Null if the work failed, or was cancelled before it could report. */
  run<T>(phase: Progress['phase'], work: (options: CallOptions<Progress>) => Promise<T>): Promise<T | null>;
  cancel(): void;
}

/** One long call at a time, with its progress. */
export function useTask(): Task {
  const progress = shallowRef<Progress | null>(null);
  const error = shallowRef<string | null>(null);
  let request = new AbortController();
  const cancel = (): void => request.abort();
  onScopeDispose(cancel);

  return {
    progress,
    error,
    cancel,
    async run(phase, work) {
      const { signal } = (request = new AbortController());
      progress.value = { phase, share: null, rows: 0 };
      error.value = null;
      try {
        return await work({ signal, onProgress: (value) => (progress.value &&= value) });
      } catch (failure) {
        if (!signal.aborted) error.value = errorText(failure);
        return null;
      } finally {
        progress.value = null;
      }
    },
  };
}
