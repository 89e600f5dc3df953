import { setImmediate } from 'node:timers/promises';
import { liveSource } from '../../../../engine/inspect/live-source';
import type { Source } from '../../../../engine/inspect/source';
import { DeadFiles } from '../../../../engine/inspect/sources/dead-files';
import type { Work } from '../../../../engine/inspect/work';
import type { Call } from '../../area';
import type { WorkerContext } from '../../worker/context';

const openFiles = (context: WorkerContext): DeadFiles => DeadFiles.open(context.target.path);

export const deadFilesOf = (context: WorkerContext): DeadFiles => context.local(openFiles);

/** The running engine, or else the files as they lie. */
export function sourceOf(context: WorkerContext): Source {
  return context.server ? liveSource(context.server.storage) : deadFilesOf(context);
}

/** Lets the engine run between the slices of long reading. */
export async function inSlices<T>(work: Work<T>, call: Call<number>): Promise<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    call.progress(step.value);
    await setImmediate();
    call.signal.throwIfAborted();
  }
}
