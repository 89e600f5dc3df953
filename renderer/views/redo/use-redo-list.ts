// The window of records that the list shows: around an LSN, or at the end of a growing log.
import { computed, type Ref, ref, shallowRef, watch } from 'vue';
import type { RedoFilter, RedoList } from '../../../engine/inspect/redo/log-records';
import { useHost } from '../../shared/host-store';
import { type CallOptions } from '../../shared/api';
import { inspect } from '../../shared/inspect/client';
import { type Live, useLive } from '../../shared/use-live';

const WINDOW = 300;
/** How much new log one refresh reads while following, so that a filter that rarely matches stays cheap. */
const MOST_FOLLOWED = 512 * 1024;
const LOG_END = Number.MAX_SAFE_INTEGER;

interface Request {
  /** Null at the end of the log. */
  anchor: number | null;
  filter: RedoFilter;
}

export function useRedoList(
  lsn: () => number | undefined,
  filter: () => RedoFilter,
): { list: Live<RedoList>; progress: Ref<number> } {
  const host = useHost();
  const progress = ref(0);
  const anchor = ref<number | null>(lsn() ?? null);
  const request = computed((): Request => ({ anchor: anchor.value, filter: filter() }));
  const latest = shallowRef<{ key: string; list: RedoList } | null>(null);

  async function read(
    { anchor: from, filter: wanted }: Request,
    known: RedoList | undefined,
    { signal }: CallOptions,
  ): Promise<RedoList> {
    const search = (start: number, until: number, limit: number): Promise<RedoList> =>
      inspect.redoSearch(
        { from: start, until, limit, filter: wanted },
        { signal, onProgress: (share) => (progress.value = share) },
      );
    if (from !== null) {
      const before = await search(from, 0, WINDOW / 2);
      const after = await search(from, LOG_END, WINDOW / 2);
      return { rows: [...before.rows, ...after.rows], fromLsn: before.fromLsn, toLsn: after.toLsn };
    }
    if (!known) return search(LOG_END, 0, WINDOW);
    const added = await search(LOG_END, Math.max(known.toLsn, (host.pulse?.lsn ?? 0) - MOST_FOLLOWED), WINDOW);
    if (added.fromLsn > known.toLsn) return added;
    const rows = [...known.rows, ...added.rows].slice(-2 * WINDOW);
    return { rows, fromLsn: rows[0] === known.rows.at(0) ? known.fromLsn : rows[0].lsn, toLsn: added.toLsn };
  }

  const list = useLive(
    () => request.value,
    async (input, options) => {
      const key = `${host.status.generation} ${JSON.stringify(input)}`;
      const found = await read(input, latest.value?.key === key ? latest.value.list : undefined, options);
      if (!options.signal.aborted) latest.value = { key, list: found };
      return found;
    },
    { follow: () => (anchor.value === null ? host.pulse?.lsn : null) },
  );

  // A selection that moves inside the window leaves it as it is, until it reaches an edge.
  watch(lsn, (selected) => {
    const rows = list.data.value?.rows ?? [];
    const inside =
      selected !== undefined && rows.length > 2 && selected > rows[0].endLsn && selected <= rows[rows.length - 1].lsn;
    if (!inside || anchor.value === null) anchor.value = selected ?? null;
  });

  return { list, progress };
}
