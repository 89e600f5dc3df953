import { LockLabels } from '../../../engine/inspect/lock-facts';
import { currentLocks, pastDeadlocks } from '../../../engine/inspect/locks';
import { defineArea, nothing, procedure } from '../area';
import type { WorkerContext } from '../worker/context';
import { connectionsOf } from './console/connections';
import { sourceOf } from './inspect/source';

const labelsOf = (context: WorkerContext): LockLabels =>
  new LockLabels(sourceOf(context), (client) => connectionsOf(context).nameOf(client));

export default defineArea('locks', {
  current: procedure(nothing, (context) => currentLocks(context.engine().storage, labelsOf(context))),
  deadlocks: procedure(nothing, (context) => pastDeadlocks(context.engine().storage, labelsOf(context))),
});
