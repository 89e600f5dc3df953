import { z } from 'zod';
import type { WorkerContext } from './worker/context';

/** One call in flight. */
export interface Call<Progress = unknown> {
  /** Aborted when the caller cancels or goes away. */
  readonly signal: AbortSignal;
  /** Reports are coalesced: the caller sees at most ten a second. */
  progress(value: Progress): void;
}

export interface Procedure<Context, Input extends z.ZodType = z.ZodType, Output = unknown, Progress = unknown> {
  input: Input;
  run(context: Context, input: z.output<Input>, call: Call<Progress>): Output | Promise<Output>;
}

export interface Area<Context = never> {
  name: string;
  procedures: Record<string, Procedure<Context>>;
}

export type ProcedureFactory<Context> = <Input extends z.ZodType, Output, Progress = never>(
  input: Input,
  run: (context: Context, input: z.output<Input>, call: Call<Progress>) => Output | Promise<Output>,
) => Procedure<Context, Input, Output, Progress>;

export function proceduresFor<Context>(): ProcedureFactory<Context> {
  return (input, run) => ({ input, run });
}

/** A procedure that runs in the worker. It returns plain data: objects, arrays, bytes and primitives. */
export const procedure = proceduresFor<WorkerContext>();

/** The input of a procedure that takes none. */
export const nothing = z.null().optional();

/** Each file of `main/host/api` exports one area as its default, and is found by the worker without a list. */
export function defineArea<const Name extends string, Procedures extends Area['procedures']>(
  name: Name,
  procedures: Procedures,
): { name: Name; procedures: Procedures } {
  return { name, procedures };
}

/** Finds procedures by `area.name`, and runs them on validated input only. */
export class Router<Context> {
  private readonly procedures = new Map<string, Procedure<Context>>();

  constructor(areas: Area<Context>[]) {
    for (const area of areas) {
      for (const [name, entry] of Object.entries(area.procedures)) this.procedures.set(`${area.name}.${name}`, entry);
    }
  }

  has(method: string): boolean {
    return this.procedures.has(method);
  }

  run(context: Context, method: string, input: unknown, call: Call): unknown {
    const entry = this.procedures.get(method);
    if (!entry) throw new Error(`There is no procedure named ${method}`);
    const parsed = entry.input.safeParse(input);
    if (!parsed.success) throw new Error(`Invalid input for ${method}: ${z.prettifyError(parsed.error)}`);
    return entry.run(context, parsed.data, call);
  }
}
