import { z } from 'zod';
import { checkSpace } from '../../../engine/inspect/check';
import { extentReader } from '../../../engine/inspect/extents';
import type { IndexInfo } from '../../../engine/inspect/index-info';
import { reportPage } from '../../../engine/inspect/page-report';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import { redoAround, REDO_TYPE_NAMES, searchRedo } from '../../../engine/inspect/redo/log-records';
import { requireReadableLog } from '../../../engine/inspect/redo/log-source';
import { keyOfRow } from '../../../engine/inspect/row-address';
import { segmentLists } from '../../../engine/inspect/segments';
import { requireSpace, type Source } from '../../../engine/inspect/source';
import { mapRun, viewSpace } from '../../../engine/inspect/space-view';
import { parseKey } from '../../../engine/inspect/tree-search';
import { viewTree } from '../../../engine/inspect/tree-view';
import { viewRollbackSegment, viewUndoLog } from '../../../engine/inspect/undo/undo-logs';
import { viewUndo } from '../../../engine/inspect/undo/undo-overview';
import { versionChain } from '../../../engine/inspect/undo/version-chain';
import { readSmallFile } from '../../../engine/reader/file-source';
import { type Call, defineArea, nothing, procedure } from '../area';
import { packedForRenderer } from '../packing';
import type { WorkerContext } from '../worker/context';
import { connectionsOf } from './console/connections';
import { deadFilesOf, inSlices, sourceOf } from './inspect/source';

const whole = z.int().nonnegative();
const id = whole.max(0xffff_ffff);
const offset = whole.max(0xffff);
const text = z.string().max(4096);
const pageAddress = z.object({ space: id, page: id });
const indexAddress = z.object({ space: id, index: z.number() });

function indexAt(source: Source, { space, index }: z.infer<typeof indexAddress>): IndexInfo {
  const found = source.index(space, index);
  if (!found) throw new Error(source.definitionProblem(space) ?? 'That table no longer exists');
  return found;
}

/** What the workbench calls each connection that has a transaction. */
function connectionNames(context: WorkerContext, source: Source): Record<number, string> {
  const ids = source.transactions()?.open.map(({ connection }) => connection) ?? [];
  return Object.fromEntries(ids.filter(Boolean).map((client) => [client, connectionsOf(context).nameOf(client)]));
}

export default defineArea('inspect', {
  files: procedure(nothing, (context) => {
    const source = sourceOf(context);
    return { spaces: source.spaces().map(({ info }) => info), unreadable: source.unreadable() };
  }),
  indexes: procedure(nothing, (context) => sourceOf(context).indexes()),
  define: procedure(z.object({ space: id, grant: text }), async (context, { space, grant }) => {
    deadFilesOf(context).define(space, readSmallFile(await context.grantedPath(grant, 'read')));
  }),

  space: procedure(z.object({ space: id }), (context, { space }) => viewSpace(sourceOf(context), space)),
  map: procedure(z.object({ space: id, first: id, count: whole.max(8192) }), (context, { space, first, count }) =>
    mapRun(requireSpace(sourceOf(context), space), first, count),
  ),
  extent: procedure(z.object({ space: id, extent: id }), (context, { space, extent }) =>
    extentReader(requireSpace(sourceOf(context), space))(extent),
  ),
  segmentLists: procedure(z.object({ space: id, pageNo: id, offset }), (context, { space, ...inode }) =>
    segmentLists(requireSpace(sourceOf(context), space), inode),
  ),
  check: procedure(z.object({ space: id }), (context, { space }, call: Call<number>) =>
    inSlices(checkSpace(sourceOf(context), space), call),
  ),

  page: procedure(
    pageAddress.extend({
      offset: offset.optional(),
      heapNo: offset.optional(),
      copies: z
        .array(z.enum(['newest', 'disk', 'stored']))
        .min(1)
        .max(2),
    }),
    (context, request) => packedForRenderer(reportPage(sourceOf(context), request)),
  ),
  tree: procedure(pageAddress.extend({ key: text.optional(), breadth: whole.min(1).max(64) }), (context, request) =>
    viewTree(sourceOf(context), request),
  ),

  redo: procedure(nothing, (context) => {
    const log = sourceOf(context).log();
    return { overview: log && viewRedo(log), types: REDO_TYPE_NAMES };
  }),
  redoSearch: procedure(
    z.object({
      from: whole,
      until: whole,
      limit: whole.min(1).max(2000),
      effort: z.enum(['near', 'some']),
      filter: z.object({ space: id, page: id, table: text, type: text }).partial(),
    }),
    (context, query, call: Call<number>) => {
      const source = sourceOf(context);
      return inSlices(searchRedo(source, requireReadableLog(source.log()), query), call);
    },
  ),
  redoAround: procedure(z.object({ lsn: whole }), (context, { lsn }) => {
    const source = sourceOf(context);
    return redoAround(source, requireReadableLog(source.log()), lsn);
  }),

  undo: procedure(nothing, (context) => {
    const source = sourceOf(context);
    return { ...viewUndo(source), names: connectionNames(context, source) };
  }),
  rollbackSegment: procedure(pageAddress.extend({ id }), (context, place) =>
    viewRollbackSegment(sourceOf(context), place),
  ),
  undoLog: procedure(z.object({ space: id, rseg: id, offset }).partial().extend({ page: id }), (context, address) =>
    viewUndoLog(sourceOf(context), address),
  ),
  versions: procedure(
    indexAddress.extend({ key: z.union([text, z.array(z.hex().max(8192)).max(17)]) }),
    (context, row) => {
      const source = sourceOf(context);
      const index = indexAt(source, row);
      const key = typeof row.key === 'string' ? parseKey(index, row.key) : keyOfRow({ ...row, key: row.key });
      return { ...versionChain(source, index, key), names: connectionNames(context, source) };
    },
  ),
});
