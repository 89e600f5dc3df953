// Reads a tablespace's map a run of pages at a time: what is on screen first, and then the rest for the totals.
import { computed, type ComputedRef, onScopeDispose, type Ref, ref, watch } from 'vue';
import type { PageKind } from '../../../engine/inspect/page-kind';
import type { SpaceInfo } from '../../../engine/inspect/source';
import type { MapRun, Usage } from '../../../engine/inspect/space-view';
import { useHost } from '../../shared/host-store';
import { inspect } from '../../shared/inspect/client';

export const RUN_PAGES = 2048;
/** More than a screen can show. Of the others only the totals are kept, so memory does not grow with the file. */
const KEPT_RUNS = 192;
/** Following a running engine takes at most this small a share of its time. */
const REST_FACTOR = 50;
const LEAST_REST_MS = 100;
const REDRAW_MS = 250;

export interface MapTotals {
  usage: Usage;
  /** Of the pages in use. */
  kinds: Map<PageKind, number>;
  freePages: number;
  oldestLsn: number;
  newestLsn: number;
  /** The share of the file that has been read. */
  progress: number;
}

export interface SpaceMap {
  runOf(pageNo: number): MapRun | undefined;
  /** Changes with every run that arrives. */
  version: Ref<number>;
  totals: ComputedRef<MapTotals>;
  /** Says which pages are on screen. */
  show(first: number, last: number): void;
}

type Summary = Omit<MapTotals, 'progress'>;

const noTotals = (): Summary => ({
  usage: { data: 0, garbage: 0, slack: 0, bookkeeping: 0, reserved: 0, free: 0 },
  kinds: new Map(),
  freePages: 0,
  oldestLsn: Infinity,
  newestLsn: 0,
});

function summarise({ usage, used, kinds, kindNames, lsns }: MapRun): Summary {
  const summary = { ...noTotals(), usage };
  used.forEach((inUse, at) => {
    if (!inUse) return void summary.freePages++;
    summary.kinds.set(kindNames[kinds[at]], (summary.kinds.get(kindNames[kinds[at]]) ?? 0) + 1);
    summary.oldestLsn = Math.min(summary.oldestLsn, lsns[at] || Infinity);
    summary.newestLsn = Math.max(summary.newestLsn, lsns[at]);
  });
  return summary;
}

function add(sum: Summary, part: Summary): Summary {
  for (const key of Object.keys(sum.usage) as (keyof Usage)[]) sum.usage[key] += part.usage[key];
  for (const [kind, count] of part.kinds) sum.kinds.set(kind, (sum.kinds.get(kind) ?? 0) + count);
  sum.freePages += part.freePages;
  sum.oldestLsn = Math.min(sum.oldestLsn, part.oldestLsn);
  sum.newestLsn = Math.max(sum.newestLsn, part.newestLsn);
  return sum;
}

/** For one tablespace, which may grow. */
export function useSpaceMap(info: () => SpaceInfo): SpaceMap {
  const host = useHost();
  const runs = new Map<number, MapRun>();
  const summaries = new Map<number, Summary & { revision: number }>();
  const version = ref(0);
  const runCount = (): number => Math.ceil(info().pageCount / RUN_PAGES);
  let shown: number[] = [0];
  let busy = false;
  let stopped = false;
  let rest: ReturnType<typeof setTimeout> | undefined;
  let turn = 0;
  let lastRevision = 0;
  let redrawnAt = 0;

  function nextRun(): number | undefined {
    const all = Array.from({ length: runCount() }, (_, run) => run);
    const missing = shown.find((run) => !runs.has(run)) ?? all.find((run) => !summaries.has(run));
    if (missing !== undefined || rest !== undefined) return missing;
    // A busy engine is asked for one run a pulse.
    if (host.busy && lastRevision === host.revision) return undefined;
    const revisionOf = (run: number): number => summaries.get(run)?.revision ?? 0;
    const stalest = (among: number[]): number | undefined =>
      among.filter((run) => revisionOf(run) < host.revision).sort((a, b) => revisionOf(a) - revisionOf(b))[0];
    return (turn++ % 4 === 0 ? undefined : stalest(shown)) ?? stalest(all);
  }

  async function pump(): Promise<void> {
    const run = busy || stopped ? undefined : nextRun();
    if (run === undefined) return;
    busy = true;
    const revision = (lastRevision = host.revision);
    const started = performance.now();
    const map = await inspect.map({ space: info().id, first: run * RUN_PAGES, count: RUN_PAGES }).catch(() => null);
    busy = false;
    // The view that asked for the tablespace itself says why it cannot be read.
    if (!map) return;
    runs.set(run, map);
    summaries.set(run, { ...summarise(map), revision });
    for (const kept of runs.keys()) if (runs.size > KEPT_RUNS && !shown.includes(kept)) runs.delete(kept);
    // While a large file is first read, the picture is redrawn a few times a second and not for every run.
    if (summaries.size >= runCount() || performance.now() > redrawnAt + REDRAW_MS || runs.size === 1) {
      redrawnAt = performance.now();
      version.value++;
    }
    clearTimeout(rest);
    rest = setTimeout(wake, Math.max(LEAST_REST_MS, host.restOf((performance.now() - started) * REST_FACTOR)));
    void pump();
  }

  function wake(): void {
    clearTimeout(rest);
    rest = undefined;
    void pump();
  }

  watch([() => host.revision, () => info().pageCount], pump, { immediate: true });
  watch(() => host.userChanges, wake);
  onScopeDispose(() => (stopped = true));

  return {
    runOf: (pageNo) => runs.get(Math.floor(pageNo / RUN_PAGES)),
    version,
    totals: computed(() => {
      void version.value;
      return { ...[...summaries.values()].reduce(add, noTotals()), progress: Math.min(1, summaries.size / runCount()) };
    }),
    show(first, last) {
      const from = Math.floor(first / RUN_PAGES);
      shown = Array.from({ length: Math.floor(last / RUN_PAGES) - from + 1 }, (_, at) => from + at);
      void pump();
    },
  };
}
