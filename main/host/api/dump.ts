import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { stalenessOf } from '../../../engine/inspect/sources/staleness';
import { Dump } from '../../../engine/reader/dump';
import { UnreadableFileError } from '../../../engine/reader/errors';
import type { Problem } from '../../../engine/reader/rows/leaves';
import { type TablePlace, tablesAt } from '../../../engine/reader/table-list';
import { type Call, defineArea, nothing, procedure } from '../area';
import type { WorkerContext } from '../worker/context';
import { writeWhole } from '../write-whole';
import { definitionView, PAGE_ROWS, type PreviewRow, previewRows } from './dump/preview';
import { deadFilesOf } from './inspect/source';

/** Of the problems met, this many are listed; all are counted. */
const LISTED_PROBLEMS = 200;
const SLICE_MS = 30;

const choice = z.object({
  /** A label from `tables`. */
  table: z.string(),
  ddl: z.union([z.string(), z.instanceof(Uint8Array)]).nullable(),
  deleted: z.boolean(),
  force: z.boolean(),
});
export type DumpChoice = z.infer<typeof choice>;

export interface DumpProgress {
  share: number;
  rows: number;
}

export interface DumpOutcome {
  rows: number;
  problems: Problem[];
  problemCount: number;
}

const placesOf = ({ target }: WorkerContext): TablePlace[] => tablesAt(target.path);

function placeOf(context: WorkerContext, table: string): TablePlace {
  const place = context.local(placesOf).find(({ label }) => label === table);
  if (!place) throw new Error(`There is no table ${table} here`);
  return place;
}

/** Runs work on a dump. It must await `pace` often, which reports progress and notices a cancel. */
async function withDump<T>(
  context: WorkerContext,
  { table, ddl, deleted, force }: DumpChoice,
  call: Call<DumpProgress>,
  work: (dump: Dump, pace: () => Promise<void>) => Promise<T>,
): Promise<T & DumpOutcome> {
  if (context.server) throw new Error('A running engine has rows that its files lack. Export them from the console.');
  const place = placeOf(context, table);
  const problems: Problem[] = [];
  const dump = Dump.open(place.path, {
    table: place.table,
    ddl: ddl?.length ? Buffer.from(ddl) : undefined,
    deleted,
    force,
    onProblem: (problem) => void (problems.length < LISTED_PROBLEMS && problems.push(problem)),
  });
  let sliceStart = performance.now();
  const pace = async (): Promise<void> => {
    if (performance.now() < sliceStart + SLICE_MS) return;
    call.progress({ share: dump.progress, rows: dump.rowCount });
    await nextTurn();
    call.signal.throwIfAborted();
    sliceStart = performance.now();
  };
  try {
    return { ...(await work(dump, pace)), rows: dump.rowCount, problems, problemCount: dump.problemCount };
  } finally {
    dump.close();
  }
}

export default defineArea('dump', {
  tables: procedure(nothing, (context) => context.local(placesOf).map(({ label }) => label)),

  /** The definition and one screenful of rows, or why there are none. */
  preview: procedure(
    choice.extend({ offset: z.number().int().min(0) }),
    async (context, input, call: Call<DumpProgress>) => {
      try {
        return await withDump(context, input, call, async (dump, pace) => {
          // A definition that fits serves the page explorer too.
          const { role, spaceId } = dump.file.traits;
          if (input.ddl && role === 'table') deadFilesOf(context).define(spaceId, Buffer.from(input.ddl));
          const shown: PreviewRow[] = [];
          for (const rows of previewRows(dump, input.offset)) {
            if (shown.push(...rows) >= PAGE_ROWS) break;
            await pace();
          }
          return {
            refusal: null,
            definition: definitionView(dump),
            staleness: stalenessOf(placeOf(context, input.table).path),
            shown: shown.slice(0, PAGE_ROWS),
            pageRows: PAGE_ROWS,
          };
        });
      } catch (error) {
        if (!(error instanceof UnreadableFileError)) throw error;
        return { refusal: { reason: error.reason, message: error.message } };
      }
    },
  ),

  /** Visits every leaf, though no overflow page. */
  count: procedure(choice, (context, input, call: Call<DumpProgress>) =>
    withDump(context, input, call, async (dump, pace) => {
      for (const batches = dump.batches(); !batches.next().done;) await pace();
      return {};
    }),
  ),

  save: procedure(
    choice.extend({ format: z.enum(['sql', 'csv', 'jsonl']), grant: z.string() }),
    async (context, input, call: Call<DumpProgress>) => {
      const path = await context.grantedPath(input.grant, 'write');
      return withDump(context, input, call, async (dump, pace) => {
        await writeWhole(path, async (write) => {
          for (const text of dump.text(input)) {
            if (text.length > 0) await write(text);
            await pace();
          }
        });
        return {};
      });
    },
  ),
});
