import { Worker } from 'node:worker_threads';
import { createBirpc, type BirpcReturn } from 'birpc';
import { messageOf } from '../../engine/common/errors';
import { deserialize, serialize } from './codec';
import { packagePath } from './installation';
import type { Assignment, SupervisorFunctions, WorkerFunctions } from './worker/protocol';

/** The thread that serves one target, seen from the host. */
export class EngineWorker {
  readonly rpc: BirpcReturn<WorkerFunctions, SupervisorFunctions>;
  private readonly thread: Worker;
  private announceEnd!: () => void;
  /** Resolves as the thread is told to end. */
  readonly ending = new Promise<void>((resolve) => (this.announceEnd = resolve));
  private ended = false;

  constructor(assignment: Assignment, supervisor: SupervisorFunctions) {
    this.thread = new Worker(packagePath('out/main/worker.js'), { workerData: assignment });
    this.rpc = createBirpc<WorkerFunctions, SupervisorFunctions>(supervisor, {
      post: (message) => this.thread.postMessage(message),
      // What a killed engine had still to say dies with it.
      on: (listener) => this.thread.on('message', (message) => this.ended || listener(message)),
      serialize,
      deserialize,
      eventNames: ['cancel', 'watch', 'crash'],
      timeout: -1,
    });
    this.thread.on('error', (error) => this.ended || supervisor.failed(messageOf(error)));
    this.thread.on('exit', (code) => this.ended || supervisor.failed(`Its thread ended with code ${code}`));
  }

  /** Stops the thread wherever it is. Calls in flight fail with `reason`. */
  async terminate(reason: string): Promise<void> {
    this.ended = true;
    this.announceEnd();
    const exit = this.thread.terminate();
    this.rpc.$close(new Error(reason));
    await exit;
  }
}
