import type { z } from 'zod';
import type { Area, Procedure } from '../../main/host/area';
import { host, onHostEvent } from './transport';

export interface CallOptions<Progress = unknown> {
  signal?: AbortSignal;
  onProgress?(value: Progress): void;
}

type Method<Entry> =
  Entry extends Procedure<never, infer Input, infer Output, infer Progress>
    ? undefined extends z.input<Input>
      ? (input?: z.input<Input>, options?: CallOptions<Progress>) => Promise<Awaited<Output>>
      : (input: z.input<Input>, options?: CallOptions<Progress>) => Promise<Awaited<Output>>
    : never;

export type Client<A extends Area> = { [Name in keyof A['procedures']]: Method<A['procedures'][Name]> };

async function call(method: string, input: unknown, { signal, onProgress }: CallOptions = {}): Promise<unknown> {
  signal?.throwIfAborted();
  const id = crypto.randomUUID();
  const cancel = (): void => void host.cancel(id);
  const stopListening = onProgress && onHostEvent('progress', (of, value) => of === id && onProgress(value));
  signal?.addEventListener('abort', cancel);
  try {
    const outcome = await host.call(id, method, input);
    if (!outcome.ok) throw new Error(outcome.failure.message);
    return outcome.value;
  } finally {
    stopListening?.();
    signal?.removeEventListener('abort', cancel);
  }
}

/** The typed client of one area: `areaClient<typeof pagesArea>('pages')`, with the area imported as a type. */
export function areaClient<A extends Area>(area: A['name']): Client<A> {
  return new Proxy({} as Client<A>, {
    get: (_, name) => (input: unknown, options?: CallOptions) => call(`${area}.${String(name)}`, input, options),
  });
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
