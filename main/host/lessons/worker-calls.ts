import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import type jobsArea from '../api/jobs';
import type stageArea from '../api/stage';
import type { Host } from '../host';
import { unwrap } from '../outcome';

type Prefixed<Area extends { name: string; procedures: object }> = {
  [Name in keyof Area['procedures'] & string as `${Area['name']}.${Name}`]: Area['procedures'][Name];
};
type Procedures = Prefixed<typeof stageArea> & Prefixed<typeof jobsArea>;

export type WorkerMethod = keyof Procedures;
export type WorkerInput<Method extends WorkerMethod> = z.input<Procedures[Method]['input']>;
export type WorkerOutput<Method extends WorkerMethod> = Awaited<ReturnType<Procedures[Method]['run']>>;

export async function callWorker<Method extends WorkerMethod>(
  host: Host,
  method: Method,
  input: WorkerInput<Method>,
): Promise<WorkerOutput<Method>> {
  return unwrap(await host.call(randomUUID(), method, input)) as WorkerOutput<Method>;
}
