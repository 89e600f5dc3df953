import { readSmallFile } from '../../../engine/reader/file-source';
import type { InspectFlags, ViewName } from '../inspect';
import { redoReport, undoReport, versionsReport } from './log-reports';
import { withFiles } from './open-files';
import { pageReport, recordsReport, treeReport } from './page-reports';
import { printReport, type Report } from './report';
import { chosenSpace, type Request } from './request';
import { extentsReport, filesReport, mapReport, spaceReport } from './space-reports';

const REPORTS: Record<ViewName, (request: Request) => Report> = {
  files: filesReport,
  space: spaceReport,
  map: mapReport,
  extents: extentsReport,
  page: pageReport,
  records: recordsReport,
  tree: treeReport,
  redo: redoReport,
  undo: undoReport,
  versions: versionsReport,
};

function defaultView({ source, flags }: Request): ViewName {
  const { length } = source.spaces();
  if (length === 0) return 'redo';
  return length === 1 || flags.space !== undefined || flags.table !== undefined ? 'space' : 'files';
}

export function runInspect(
  path: string,
  view: ViewName | undefined,
  what: string | undefined,
  flags: InspectFlags,
): void {
  withFiles(path, (source) => {
    const request = { source, what, flags };
    if (flags.ddl !== undefined) source.define(chosenSpace(request).info.id, readSmallFile(flags.ddl));
    printReport(REPORTS[view ?? defaultView(request)](request), flags.json ?? false);
  });
}
