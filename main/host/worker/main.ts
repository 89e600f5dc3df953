/// <reference types="vite/types/importMeta.d.ts" />
// The thread that holds the engine and serves every area in ../api.
import { parentPort, workerData } from 'node:worker_threads';
import { createBirpc, type BirpcReturn } from 'birpc';
import { Router, type Area } from '../area';
import { Calls } from '../calls';
import { deserialize, serialize } from '../codec';
import { tuneRuntime } from '../tune-runtime';
import { attempt } from '../outcome';
import type { WorkerContext } from './context';
import type { SupervisorFunctions, WorkerFunctions } from './protocol';
import { Workspace } from './workspace';

tuneRuntime();

const areas = import.meta.glob<Area<WorkerContext>>('../api/*.ts', { eager: true, import: 'default' });
const router = new Router(Object.values(areas));
const calls = new Calls((id, value) => void supervisor.progress(id, value));

const supervisor: BirpcReturn<SupervisorFunctions, WorkerFunctions> = createBirpc<SupervisorFunctions, WorkerFunctions>(
  {
    call: (id, method, input) => calls.run(id, (call) => router.run(workspace, method, input, call)),
    cancel: (id) => calls.cancel(id),
    start: () => attempt(() => workspace.start()),
    crash: (action) => workspace.crash(action),
    stop: () => attempt(() => workspace.stop()),
    listen: (options) => attempt(() => workspace.listen(options)),
    watch: (watched) => workspace.pulses.watch(watched),
  },
  {
    post: (message) => parentPort!.postMessage(message),
    on: (listener) => parentPort!.on('message', listener),
    serialize,
    deserialize,
    eventNames: ['pulse', 'progress', 'failed', 'crashed', 'shutdownRequested'],
    timeout: -1,
  },
);

const workspace = new Workspace(workerData, supervisor);
