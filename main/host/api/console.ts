import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { csvField, rowWriter, type RowFormatName } from '../../../engine/reader/row-writers';
import { splitScript } from '../../../engine/sql/syntax/session-script';
import { isNumeric } from '../../../engine/values/column-type';
import { decodeWholeFile } from '../../../engine/values/file-encoding';
import { defineArea, nothing, procedure, type Call } from '../area';
import { writeWhole } from '../write-whole';
import { connectionsOf } from './console/connections';
import type { RunReport } from './console/reports';
import { runScript, statementAt } from './console/run-script';
import type { StoredResult } from './console/stored-result';
import { sourceOf } from './inspect/source';

const LONGEST_GRID_CELL = 200;
const LONGEST_DETAIL = 100_000;
const LONGEST_COPY = 16 * 1024 * 1024;
const WRITE_CHUNK = 64 * 1024;

const connection = z.string().regex(/^\w{1,16}$/);
const position = z.int().min(0);
const result = z.uuid();

/** Tab-separated, as spreadsheets take it from the clipboard. */
function clipboardText(stored: StoredResult, first: number, count: number, header: boolean): string {
  const mayBeFormula = stored.header.map(({ type }) => !isNumeric(type));
  let text = header ? `${stored.header.map(({ name }) => csvField(name)).join('\t')}\n` : '';
  for (const cells of stored.cells(first, count)) {
    text += `${cells.map((cell, at) => csvField(cell, mayBeFormula[at])).join('\t')}\n`;
    if (text.length > LONGEST_COPY) throw new Error('That is too much for the clipboard: export it instead');
  }
  return text;
}

function* exportedText({ header, rows }: StoredResult, format: RowFormatName): Generator<string> {
  const writer = rowWriter(format, { table: header[0].origin?.table ?? 'result', columns: header });
  let text = writer.start();
  for (const values of rows.read(0, rows.count)) {
    if ((text += writer.row(values)).length < WRITE_CHUNK) continue;
    yield text;
    text = '';
  }
  yield text + writer.end();
}

export default defineArea('console', {
  connections: procedure(nothing, (context) => connectionsOf(context).describe()),

  latestRuns: procedure(nothing, (context) => connectionsOf(context).latestRuns()),

  disconnect: procedure(z.object({ connection }), (context, input) =>
    connectionsOf(context).disconnect(input.connection),
  ),

  /** With `cursor`, runs only the statement there. `database` is where a new connection starts. */
  run: procedure(
    z.object({ connection, database: z.string().nullish(), script: z.string(), cursor: position.optional() }),
    async (context, { connection: name, database, script, cursor }, call: Call<RunReport>) => {
      const all = splitScript(script);
      const chosen = cursor === undefined ? all : [statementAt(script, all, cursor) ?? []].flat();
      const open = await connectionsOf(context).connect(name, database ?? null);
      context.changed();
      return runScript(open, chosen, call).finally(() => context.changed());
    },
  ),

  statementAt: procedure(
    z.object({ script: z.string(), cursor: position }),
    (_, { script, cursor }) => statementAt(script, splitScript(script), cursor)?.sql ?? '',
  ),

  readScript: procedure(z.object({ grant: z.string() }), async (context, { grant }) =>
    decodeWholeFile(await readFile(await context.grantedPath(grant, 'read'))),
  ),

  rows: procedure(z.object({ result, first: position, count: position.max(1000) }), (context, input) => [
    ...connectionsOf(context).result(input.result).cells(input.first, input.count, LONGEST_GRID_CELL),
  ]),

  row: procedure(z.object({ result, row: position }), (context, input) =>
    [...connectionsOf(context).result(input.result).cells(input.row, 1, LONGEST_DETAIL)].flat(),
  ),

  copy: procedure(z.object({ result, first: position, count: position, header: z.boolean() }), (context, input) =>
    clipboardText(connectionsOf(context).result(input.result), input.first, input.count, input.header),
  ),

  export: procedure(
    z.object({ result, format: z.enum(['csv', 'jsonl', 'sql']), grant: z.string() }),
    async (context, input, { signal }) => {
      const text = exportedText(connectionsOf(context).result(input.result), input.format);
      await writeWhole(await context.grantedPath(input.grant, 'write'), async (write) => {
        for (const chunk of text) {
          signal.throwIfAborted();
          await write(chunk);
        }
      });
    },
  ),

  /** `table` counts in the result's `tables`. */
  locate: procedure(z.object({ result, row: position, table: position }), async (context, input) => {
    const { rows, finders } = connectionsOf(context).result(input.result);
    const [values] = rows.read(input.row, 1);
    return values && finders[input.table] ? finders[input.table].find(sourceOf(context), values) : null;
  }),
});
