import { extentReader } from '../../../engine/inspect/extents';
import type { Space } from '../../../engine/inspect/source';
import { type MapRun, mapRun, viewSpace } from '../../../engine/inspect/space-view';
import { percent } from '../terminal';
import { partRows, problemLines, type Report, spaced } from './report';
import { chosenSpace, type Request } from './request';

const RUN_PAGES = 8192;

function* mapRuns(space: Space): Generator<MapRun> {
  for (let first = 0; first < space.info.pageCount; first += RUN_PAGES) yield mapRun(space, first, RUN_PAGES);
}

export function filesReport({ source }: Request): Report {
  const spaces = source.spaces().map(({ info }) => info);
  const indexes = source.indexes();
  const unreadable = source.unreadable();
  const spaceRows = spaces.map(({ id, name, role, pageCount, physicalPageSize, traits }) => ({
    id,
    file: name,
    kind: role,
    pages: pageCount,
    'page size': physicalPageSize,
    checksum: traits?.checksum ?? null,
    'written by': traits?.version ?? null,
  }));
  const indexRows = indexes.map(({ id, table, name, space, rootPage }) => ({
    id,
    table,
    index: name,
    space,
    root: rootPage,
  }));
  return {
    data: { spaces, indexes, unreadable },
    sections: [
      { title: 'Tablespaces', rows: spaceRows },
      { title: 'Indexes', rows: indexRows },
      ...problemLines(unreadable.map(({ problem }) => problem)),
    ],
  };
}

export function spaceReport(request: Request): Report {
  const space = chosenSpace(request);
  const view = viewSpace(request.source, space.info.id);
  const { name, id, role, pageCount, physicalPageSize, traits } = view.info;
  const usage: Record<string, number> = {};
  for (const run of mapRuns(space))
    for (const [use, bytes] of Object.entries(run.usage)) usage[use] = (usage[use] ?? 0) + bytes;
  const segments = view.segments.map((segment) => ({
    id: segment.id,
    holds: spaced(segment.kind),
    of: segment.index ? `${segment.index.table} ${segment.index.name}` : segment.indexId && `index ${segment.indexId}`,
    'header page': segment.ownerPage,
    'single pages': segment.fragments.filter((page) => page !== null).length,
    extents: segment.extentCount,
    used: segment.usedPages,
    reserved: segment.reservedPages,
  }));
  const total = pageCount * physicalPageSize;
  return {
    data: { ...view, usage },
    sections: [
      `${name}: ${role} tablespace ${id}, ${pageCount} pages of ${physicalPageSize} bytes, ${traits?.checksum}, ${traits?.version}`,
      { title: 'Space header', rows: partRows(view.header, () => false) },
      { title: 'Segments', rows: segments },
      {
        title: 'Usage',
        rows: Object.entries(usage).map(([use, bytes]) => ({ use, bytes, share: percent(bytes / total) })),
      },
      ...problemLines(view.problems),
    ],
  };
}

export function mapReport(request: Request): Report {
  const runs: { first: number; last: number; kind: string; segment: number | null; fill: number; newestLsn: number }[] =
    [];
  for (const { first, used, kinds, kindNames, segments, fills, lsns } of mapRuns(chosenSpace(request))) {
    used.forEach((inUse, at) => {
      const [kind, segment] = [inUse ? kindNames[kinds[at]] : 'free', segments[at] || null];
      let run = runs.at(-1);
      if (run?.kind !== kind || run.segment !== segment)
        runs.push((run = { first: first + at, last: 0, kind, segment, fill: 0, newestLsn: 0 }));
      run.last = first + at;
      run.fill += ((inUse ? fills[at] / 100 : 0) - run.fill) / (run.last - run.first + 1);
      run.newestLsn = Math.max(run.newestLsn, lsns[at]);
    });
  }
  const rows = runs.map(({ first, last, kind, segment, fill, newestLsn }) => ({
    first,
    last,
    type: spaced(kind),
    segment,
    fill: fill > 0 ? percent(fill) : null,
    'newest LSN': newestLsn,
  }));
  return { data: runs, sections: [{ title: 'Pages', rows }] };
}

export function extentsReport(request: Request): Report {
  const space = chosenSpace(request);
  const read = extentReader(space);
  const extents = Array.from({ length: Math.ceil(space.info.pageCount / space.geometry.extentPages) }, (_, extent) =>
    read(extent),
  );
  const rows = extents.map(({ extent, firstPage, state, segment, used }) => ({
    extent,
    'first page': firstPage,
    state,
    segment,
    'pages in use': used.map((inUse) => (inUse ? '#' : '.')).join(''),
  }));
  return { data: extents, sections: [{ title: 'Extents', rows }] };
}
