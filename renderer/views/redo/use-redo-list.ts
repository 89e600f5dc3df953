// The window of records that the list shows: around an LSN, or at the end of a growing log.
import { computed, type Ref, ref, watch } from 'vue';
import type { RedoFilter, RedoList } from '../../../engine/inspect/redo/log-records';
import { useHost } from '../../shared/host-store';
import { inspect } from '../../shared/inspect/client';
import { type Live, useLive } from '../../shared/use-live';

const STEP = 200;
const MOST_ROWS = 2000;
/** How much new log one refresh reads while following, so that a filter that rarely matches stays cheap. */
const MOST_FOLLOWED = 512 * 1024;
/** A busy engine's log that grows by more between refreshes is racing: only a screenful of its end is read. */
const RACING_BYTES = 64 * 1024;
const RACING_ROWS = 30;
const LOG_END = Number.MAX_SAFE_INTEGER;

export type Direction = 'earlier' | 'later';

export interface RedoWindow {
  list: Live<RedoList>;
  /** Of a long search; otherwise null. */
  progress: Ref<number | null>;
  /** The end of the log moves too fast for any one record of it to be worth taking apart. */
  racing: Readonly<Ref<boolean>>;
  extend(direction: Direction): void;
}

type Search = (from: number, until: number, effort: 'near' | 'some', limit?: number) => Promise<RedoList>;

/** Rows beyond the limit are dropped from the end that is not `kept`. */
function joined(earlier: RedoList, later: RedoList, kept: Direction): RedoList {
  const all = [...earlier.rows, ...later.rows];
  const rows = kept === 'earlier' ? all.slice(0, MOST_ROWS) : all.slice(-MOST_ROWS);
  return {
    rows,
    fromLsn: rows.at(0) === all.at(0) ? earlier.fromLsn : rows[0].lsn,
    toLsn: rows.at(-1) === all.at(-1) ? later.toLsn : rows[rows.length - 1].endLsn,
  };
}

async function firstWindow(search: Search, anchor: number | null): Promise<RedoList> {
  const before = await search(anchor ?? LOG_END, 0, 'some');
  if (anchor === null) return before;
  return joined(before, await search(anchor, LOG_END, before.rows.length > 0 ? 'near' : 'some'), 'earlier');
}

export function useRedoList(lsn: () => number | undefined, filter: () => RedoFilter): RedoWindow {
  const host = useHost();
  const progress = ref<number | null>(null);
  /** Null at the end of the log. */
  const anchor = ref<number | null>(lsn() ?? null);
  const leapt = ref(false);
  const racing = computed(() => host.busy && leapt.value && anchor.value === null);
  let known: { key: string; list: RedoList } | undefined;
  let extension: Direction | undefined;

  const keyFor = (at: number | null): string => JSON.stringify([host.status.generation, at, filter()]);

  async function grown(search: Search, list: RedoList, direction?: Direction): Promise<RedoList> {
    if (direction === 'earlier') return joined(await search(list.fromLsn, 0, 'some'), list, direction);
    if (direction === 'later') return joined(list, await search(list.toLsn, LOG_END, 'some'), direction);
    if (anchor.value !== null) return list;
    const end = host.pulse?.lsn ?? 0;
    leapt.value = end - list.toLsn > RACING_BYTES;
    const added = await search(
      LOG_END,
      Math.max(list.toLsn, end - MOST_FOLLOWED),
      'near',
      racing.value ? RACING_ROWS : STEP,
    );
    return added.fromLsn > list.toLsn ? added : joined(list, added, 'later');
  }

  const list = useLive(
    () => ({ anchor: anchor.value, filter: filter() }),
    async (input, { signal }) => {
      const onProgress = (share: number): number => (progress.value = share);
      const search: Search = (from, until, effort, limit = STEP) =>
        inspect.redoSearch({ from, until, effort, limit, filter: input.filter }, { signal, onProgress });
      const key = keyFor(input.anchor);
      const work = known?.key === key ? grown(search, known.list, extension) : firstWindow(search, input.anchor);
      extension = undefined;
      const found = await work.finally(() => (progress.value = null));
      if (!signal.aborted) known = { key, list: found };
      return found;
    },
    { follow: () => (anchor.value === null ? host.pulse?.lsn : null) },
  );

  // A selection inside the window leaves it as it is, but ends the following.
  watch(lsn, (selected) => {
    const shown = list.data.value;
    const inside = selected !== undefined && shown !== null && selected > shown.fromLsn && selected <= shown.toLsn;
    if (inside && anchor.value !== null) return;
    if (inside && known?.key === keyFor(null)) known.key = keyFor(selected);
    anchor.value = selected ?? null;
  });
  watch(
    () => JSON.stringify(filter()),
    () => (anchor.value = lsn() ?? null),
  );

  function extend(direction: Direction): void {
    extension = direction;
    list.refresh();
  }

  return { list, progress, racing, extend };
}
