import { setImmediate, setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { toPromise } from '../../../engine/common/steps';
import { redoTypeName } from '../../../engine/format/redo-types';
import { CRASH_POINTS } from '../../../engine/io/crash-points';
import { compareFlushModes } from '../../../engine/lab/crash/flush-modes';
import type { FlushModeOutcome } from '../../../engine/lab/crash/reports';
import { auditTransfers, TransferWorkload } from '../../../engine/lab/crash/workload';
import { defineArea, nothing, procedure, type Call } from '../area';
import type { WorkerContext } from '../worker/context';

/** Enough history for a crash to have something to keep and something to lose. */
const WARM_UP_COMMITS = 25;
const WARM_UP_POLL_MS = 20;

const newWorkload = (context: WorkerContext): TransferWorkload => new TransferWorkload(context.engine());

/** The part of the crash lab that runs beside the engine. */
export default defineArea('crashLab', {
  state: procedure(nothing, (context) => {
    const { running, committed } = context.local(newWorkload);
    return { running, committed, crashPoints: CRASH_POINTS };
  }),

  setFlushMode: procedure(z.object({ mode: z.int().min(0).max(2) }), (context, { mode }) => {
    context.engine().settings.flushLogAtTrxCommit = mode;
    context.changed();
  }),

  /** Resolves once some transfers have committed. With `provoke`, the workload then heads for that crash point. */
  startTransfers: procedure(
    z.object({ provoke: z.enum(CRASH_POINTS).nullable() }),
    async (context, { provoke }, { signal }) => {
      const workload = context.local(newWorkload);
      if (!workload.running) await toPromise(workload.setUp());
      workload.start({ provoke });
      while (workload.running && workload.committed < WARM_UP_COMMITS)
        await setTimeout(WARM_UP_POLL_MS, null, { signal });
    },
  ),

  stopTransfers: procedure(nothing, (context) => {
    context.local(newWorkload).stop();
    context.changed();
  }),

  audit: procedure(nothing, (context) => toPromise(auditTransfers(context.engine()))),

  recovery: procedure(nothing, ({ startup }) => {
    const events = startup?.events ?? [];
    const types = events.flatMap((event) =>
      event.kind === 'page-recovered' ? event.records.map(({ type }) => type) : [],
    );
    const typeNames = Object.fromEntries([...new Set(types)].map((type) => [type, redoTypeName(type)]));
    return { events, typeNames, pagesRecovered: startup?.pagesRecovered ?? 0, recovered: startup?.recovered ?? false };
  }),

  /** One step, or with `pastPages` steps until one is of another kind than the last. */
  stepRecovery: procedure(z.object({ pastPages: z.boolean() }), async (context, { pastPages }, { signal }) => {
    const kind = context.startup?.lastKind;
    do {
      context.stepRecovery();
      await setImmediate(null, { signal });
    } while (pastPages && context.startup?.lastKind === kind && !context.startup?.recovered);
  }),

  compareFlushModes: procedure(
    z.object({ seed: z.int().min(0) }),
    async (_, { seed }, call: Call<FlushModeOutcome[]>) => {
      const outcomes: FlushModeOutcome[] = [];
      for (const outcome of compareFlushModes(seed)) {
        if (outcome) outcomes.push(outcome);
        call.progress(outcomes);
        await setImmediate(null, { signal: call.signal });
      }
      return outcomes;
    },
  ),
});
