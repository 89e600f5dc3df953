import { onScopeDispose, ref, type Ref } from 'vue';

/** Counts the seconds for which the caller has been mounted. */
export function useSeconds(): Ref<number> {
  const seconds = ref(0);
  const timer = setInterval(() => seconds.value++, 1000);
  onScopeDispose(() => clearInterval(timer));
  return seconds;
}
