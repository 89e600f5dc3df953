// The worker's side of playing and recording scenarios. The host drives it, because the host outlives a crash.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { toPromise } from '../../../engine/common/steps';
import { destinationOf } from '../../../engine/lab/lessons/places';
import { takeStartingPoint } from '../../../engine/lab/lessons/starting-point';
import { statementTap } from '../../../engine/lab/lessons/statement-tap';
import type { RecordedEvent } from '../../../engine/scenario/recorder';
import type { Outcome } from '../../../engine/scenario/results';
import { runForOutcome } from '../../../engine/scenario/run-statement';
import { SCENARIO_DATABASE } from '../../../engine/scenario/scenario';
import type { Session } from '../../../engine/sql/session/session';
import { isAtRest } from '../../../engine/sql/session/session-info';
import { defineArea, nothing, procedure } from '../area';
import type { WorkerContext } from '../worker/context';
import { connectionsOf } from './console/connections';
import { sourceOf } from './inspect/source';

const connection = z.string().max(32);
const POLL_MS = 2;

/** The statements that a scenario has started, and those whose end it has not yet heard of. */
const flights = (): { running: Set<string>; ended: { connection: string; outcome: Outcome }[] } => ({
  running: new Set(),
  ended: [],
});

const feed = (): { events: RecordedEvent[]; wake(): void } => ({ events: [], wake() {} });

/** The console's connections that are open. */
function consoleSessions(context: WorkerContext): Map<string, Session> {
  const connections = connectionsOf(context);
  const named = [...context.engine().sessions.values()].map(
    (session) => [connections.nameOf(session.id), session] as const,
  );
  return new Map(named.filter(([name]) => !name.startsWith('#')));
}

export default defineArea('stage', {
  /** It runs on the console's connection of that name, so that the user can go on from where a step ends. */
  start: procedure(z.object({ connection, sql: z.string() }), async (context, { connection: name, sql }) => {
    const { running, ended } = context.local(flights);
    const open = await connectionsOf(context).connect(name, SCENARIO_DATABASE);
    if (open.busy) throw new Error(`${name} is still running a statement of yours: let it finish, or cancel it`);
    open.busy = true;
    running.add(name);
    void toPromise(runForOutcome(open.session, sql)).then((outcome) => {
      open.busy = false;
      running.delete(name);
      ended.push({ connection: name, outcome });
      context.changed();
    });
  }),

  /** Waits until no console can go on by itself, and `awaited` has ended. Gives what has ended. */
  settle: procedure(z.object({ awaited: connection.optional() }), async (context, { awaited }, { signal }) => {
    const { running, ended } = context.local(flights);
    const settled = (): boolean =>
      [...consoleSessions(context).values()].every(isAtRest) && !running.has(awaited ?? '');
    await setImmediate();
    while (!settled()) await setTimeout(POLL_MS, undefined, { signal });
    context.changed();
    return ended.splice(0);
  }),

  ping: procedure(nothing, () => null),

  cancel: procedure(z.object({ connection }), (context, input) =>
    consoleSessions(context).get(input.connection)?.cancel(),
  ),

  disconnect: procedure(z.object({ connection }), (context, input) =>
    connectionsOf(context).disconnect(input.connection),
  ),

  locate: procedure(z.object({ view: z.string(), place: z.record(z.string(), z.string()) }), (context, input) =>
    destinationOf(
      { kind: 'open', ...input },
      sourceOf(context),
      (name) => consoleSessions(context).get(name)?.describe().transaction?.id,
    ),
  ),

  startingPoint: procedure(nothing, (context) => {
    const sessions = consoleSessions(context);
    for (const [name, { context: state }] of sessions) {
      if (state.transactions.open || state.statementText !== null)
        throw new Error(`${name} is in a transaction: end it before you record`);
    }
    return toPromise(takeStartingPoint(context.engine(), sessions));
  }),

  tap: procedure(z.object({ on: z.boolean() }), (context, { on }) => {
    const state = context.local(feed);
    const nameOf = ({ id }: Session): string | undefined => /^[^#].*/.exec(connectionsOf(context).nameOf(id))?.[0];
    const report = (event: RecordedEvent): void => {
      if (context.server?.interceptor === interceptor) state.events.push(event);
      state.wake();
    };
    const interceptor = statementTap(nameOf, report);
    context.engine().interceptor = on ? interceptor : undefined;
    state.wake();
  }),

  /** Answers as soon as something has happened, so that a kill finds nothing left to lose. Null once the tap is off. */
  events: procedure(nothing, async (context) => {
    const state = context.local(feed);
    const tapped = (): boolean => context.server?.interceptor !== undefined;
    if (state.events.length === 0 && tapped()) await new Promise<void>((resolve) => (state.wake = resolve));
    return state.events.length > 0 || tapped() ? state.events.splice(0) : null;
  }),
});
