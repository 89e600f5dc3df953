import { z } from 'zod';
import { LockLabels } from '../../../engine/inspect/lock-facts';
import { Recorder } from '../../../engine/lab/trace/recorder';
import { viewStep } from '../../../engine/lab/trace/step-view';
import { listSteps } from '../../../engine/lab/trace/steps';
import { Trace } from '../../../engine/lab/trace/trace';
import { defineArea, procedure } from '../area';
import type { WorkerContext } from '../worker/context';
import { type ConsoleConnection, connectionsOf } from './console/connections';
import { sourceOf } from './inspect/source';

/** Only the latest trace is kept. */
interface Tracing {
  id: string;
  trace: Trace;
  /** Null once recording has ended. */
  connection: ConsoleConnection | null;
}

const createSlot = (): { latest: Tracing | null } => ({ latest: null });

function stop(tracing: Tracing | null): void {
  if (!tracing?.connection) return;
  tracing.connection.watch = undefined;
  tracing.connection = null;
}

function tracingWithId(context: WorkerContext, id: string): Tracing {
  const { latest } = context.local(createSlot);
  if (latest?.id !== id) throw new Error('This trace is no longer kept: run the statement traced again');
  return latest;
}

const id = z.uuid();
const whole = z.int().nonnegative();

export default defineArea('trace', {
  /** Whatever the console's connection runs from now until `stop` is traced. */
  start: procedure(
    z.object({ connection: z.string().regex(/^\w{1,16}$/), database: z.string().nullable() }),
    async (context, input) => {
      const connection = await connectionsOf(context).connect(input.connection, input.database);
      if (connection.busy) throw new Error('This connection is still running a statement');
      const slot = context.local(createSlot);
      const trace = new Trace();
      const recorder = new Recorder(context.engine().storage, trace);
      stop(slot.latest);
      connection.watch = (sql, steps) => recorder.record(sql, steps);
      slot.latest = { id: crypto.randomUUID(), trace, connection };
      return slot.latest.id;
    },
  ),

  stop: procedure(z.object({ id }), (context, input) => {
    const { latest } = context.local(createSlot);
    if (latest?.id === input.id) stop(latest);
  }),

  /** The steps of the events from `first` on. */
  steps: procedure(z.object({ id, first: whole }), (context, input) => {
    const { trace } = tracingWithId(context, input.id);
    const labels = new LockLabels(sourceOf(context), (client) => connectionsOf(context).nameOf(client));
    return { steps: listSteps(trace, labels, input.first), totals: trace.totals, cut: trace.cut, limits: trace.limits };
  }),

  step: procedure(
    z.object({
      id,
      event: whole,
      record: whole.nullable(),
      page: z.object({ space: whole, page: whole }).optional(),
      offset: whole.optional(),
      breadth: whole.min(1).max(64),
    }),
    (context, request) => viewStep(tracingWithId(context, request.id).trace, sourceOf(context), request),
  ),
});
