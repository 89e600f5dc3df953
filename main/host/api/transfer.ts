import { z } from 'zod';
import { exportRows } from '../../../engine/transfer/export';
import { importFile, previewImport } from '../../../engine/transfer/import';
import { AmbiguousFileError, type Question } from '../../../engine/transfer/options';
import type { Control, Progress } from '../../../engine/transfer/report';
import { type Call, defineArea, procedure } from '../area';
import { writeWhole } from '../write-whole';

const name = z.string().min(1).max(64);

const importInput = z.object({
  grant: z.string(),
  database: name.optional(),
  table: name.optional(),
  keepGoing: z.boolean().optional(),
  encoding: z.string().max(40).optional(),
  delimiter: z
    .string()
    .regex(/^[^"\r\n]$/)
    .optional(),
  skipLines: z.number().int().min(0).optional(),
  header: z.boolean().optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  verbatim: z.boolean().optional(),
});

const exportInput = z.object({
  grant: z.string(),
  database: name,
  tables: z.array(name),
  format: z.enum(['sql', 'csv', 'jsonl']),
  definitions: z.boolean(),
  rows: z.boolean(),
  byteOrderMark: z.boolean(),
});

const controlOf = (call: Call<Progress>): Control => ({
  signal: call.signal,
  onProgress: (progress) => call.progress(progress),
});

/** An ambiguous file is no failure: the dialog asks, and calls again. */
async function orQuestions<T>(work: Promise<T>): Promise<{ result: T | null; questions: Question[] }> {
  try {
    return { result: await work, questions: [] };
  } catch (error) {
    if (!(error instanceof AmbiguousFileError)) throw error;
    return { result: null, questions: error.questions };
  }
}

export default defineArea('transfer', {
  preview: procedure(importInput, async (context, input, call: Call<Progress>) =>
    orQuestions(
      previewImport(context.engine(), await context.grantedPath(input.grant, 'read'), input, controlOf(call)),
    ),
  ),

  import: procedure(importInput, async (context, input, call: Call<Progress>) =>
    orQuestions(importFile(context.engine(), await context.grantedPath(input.grant, 'read'), input, controlOf(call))),
  ),

  export: procedure(exportInput, async (context, input, call: Call<Progress>) =>
    writeWhole(await context.grantedPath(input.grant, 'write'), (write) =>
      exportRows(context.engine(), input, write, controlOf(call)),
    ),
  ),
});
