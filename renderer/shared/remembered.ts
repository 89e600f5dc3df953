import { toRaw, watch } from 'vue';
import { workspace } from './host-store';

const SAVE_DELAY_MS = 300;

type Key = Parameters<typeof workspace.remember>[0]['key'];
type Json = Parameters<typeof workspace.remember>[0]['value'];

/** Fills a reactive object from what the host remembers, and saves it soon after each change. */
export async function remember(key: Key, state: object): Promise<void> {
  const saved = await workspace.recall({ key }).catch(() => null);
  const defaults = state as Record<string, unknown>;
  for (const [name, value] of Object.entries(saved ?? {})) {
    if (defaults[name]?.constructor === value?.constructor) defaults[name] = value;
  }
  let pending: ReturnType<typeof setTimeout> | undefined;
  const save = (): void => {
    if (pending === undefined) return;
    clearTimeout(pending);
    pending = undefined;
    void workspace.remember({ key, value: toRaw(state) as Json });
  };
  watch(state, () => (pending ??= setTimeout(save, SAVE_DELAY_MS)));
  addEventListener('pagehide', save);
}
