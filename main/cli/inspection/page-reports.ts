import { storedValue } from '../../../engine/inspect/index-info';
import { indexOfPage } from '../../../engine/inspect/index-of-page';
import { PageRecords } from '../../../engine/inspect/page-records';
import { type PageReport, reportPage } from '../../../engine/inspect/page-report';
import type { RecordView } from '../../../engine/inspect/parts/index-parts';
import { viewTree } from '../../../engine/inspect/tree-view';
import { fieldText } from '../../../engine/inspect/undo-records';
import { percent } from '../terminal';
import { partRows, problemLines, type Report, type Row, type Section, spaced } from './report';
import { chosenIndex, chosenSpace, type Request, requiredNumber } from './request';

const BYTES_A_LINE = 16;
const TREE_BREADTH = 16;

/** A run of lines that repeat the one before is shown as a star. */
function hexDump(bytes: Uint8Array): string {
  const lines: string[] = [];
  let previous = '';
  for (let at = 0; at < bytes.length; at += BYTES_A_LINE) {
    const line = Buffer.from(bytes.subarray(at, at + BYTES_A_LINE));
    const hex = line.toString('hex').replace(/../g, '$& ');
    if (hex !== previous)
      lines.push(`${String(at).padStart(5)}  ${hex} ${line.toString('latin1').replace(/[^ -~]/g, '.')}`);
    else if (lines.at(-1) !== '*') lines.push('*');
    previous = hex;
  }
  return lines.join('\n');
}

function readPage(request: Request): PageReport {
  const { source, flags } = request;
  const address = { space: chosenSpace(request).info.id, page: requiredNumber(request, 'a page number') };
  return reportPage(source, { ...address, offset: flags.offset, copies: [flags.stored ? 'stored' : 'disk'] });
}

function heading({
  space,
  page,
  copies: [view],
  extent,
  segment,
  used,
  doublewrite,
  definitionProblem,
}: PageReport): Section[] {
  const index = view.index?.index;
  const what = [
    doublewrite ? `the doublewrite copy of page ${view.space}:${view.page}` : spaced(view.kind),
    index && `${index.table} ${index.name}`,
    `extent ${extent}`,
    segment && `segment ${segment}`,
    !used && 'free',
  ];
  const lines = [
    `Page ${page} of ${space.name}: ${what.filter(Boolean).join(', ')}`,
    ...(definitionProblem ? [definitionProblem] : []),
  ];
  return [lines.join('\n'), ...problemLines(view.problems)];
}

export function pageReport(request: Request): Report {
  const { copies, ...report } = readPage(request);
  const [view] = copies;
  const rows = partRows(view.parts, (part) => !part.parts?.every(({ name }) => name.startsWith('FSEG_HDR')));
  return {
    data: { ...report, ...view, address: { space: report.space.id, page: report.page } },
    sections: [
      ...heading({ ...report, copies }),
      { title: 'Fields', rows },
      ...(request.flags.hex ? [hexDump(view.bytes)] : []),
    ],
  };
}

export function recordsReport(request: Request): Report {
  const report = readPage(request);
  const [view] = report.copies;
  if (!view.index) throw new Error(`Page ${report.page} is not an index page: its type is ${view.type}`);
  const page = Buffer.from(view.bytes);
  const found = new PageRecords(page, indexOfPage(request.source, view.space, page));
  const withColumns = (record: RecordView): RecordView & { columns: Row } => {
    const fields = found.locate(record.origin)?.fields ?? [];
    const texts = fields.map((field) => [
      field.info.name,
      fieldText(field.info, { value: storedValue(page, field), external: field.isExternal }),
    ]);
    return { ...record, columns: Object.fromEntries(texts) as Row };
  };
  const data = {
    records: view.index.records.slice(1, -1).map(withColumns),
    garbage: view.index.garbage.map(withColumns),
  };
  const rowOf = ({ origin, heapNo, owned, deleted, child, key, columns }: ReturnType<typeof withColumns>): Row => ({
    '@': origin,
    heap_no: heapNo,
    n_owned: owned,
    'delete mark': Number(deleted),
    ...(Object.keys(columns).length > 0 ? columns : { 'first bytes': key }),
    ...(child !== null && { 'child page': child }),
  });
  return {
    data,
    sections: [
      ...heading(report),
      { title: 'Records', rows: data.records.map(rowOf) },
      { title: 'Garbage', rows: data.garbage.map(rowOf) },
    ],
  };
}

export function treeReport(request: Request): Report {
  const { source, flags, what: key } = request;
  const page = flags.page ?? chosenIndex(request).rootPage;
  const space = flags.page === undefined ? chosenIndex(request).space : chosenSpace(request).info.id;
  const tree = viewTree(source, { space, page, key, breadth: TREE_BREADTH });
  const sections: Section[] = tree.levels.map(({ level, nodes, before, after }) => ({
    title: `Level ${level}${before || after ? ` (and ${(before?.count ?? 0) + (after?.count ?? 0)} more under the same parent)` : ''}`,
    rows: nodes.map((node) => ({
      page: node.page,
      path: tree.path.includes(node.page) ? '*' : null,
      records: node.records,
      fill: percent(node.fill),
      'first key': node.problem ?? node.firstKey,
      'last key': node.lastKey,
    })),
  }));
  if (tree.search) {
    const { steps, match } = tree.search;
    const rows = steps.flatMap(({ page: at, comparisons }) =>
      comparisons.map(({ slot, origin, key: other, order }) => ({
        page: at,
        slot,
        '@': origin,
        comparison: `${key} ${'<=>'[order + 1]} ${other}`,
      })),
    );
    sections.push(
      { title: 'Search', rows },
      match ? `Found at offset ${match.offset} of page ${match.page}` : 'No record has this key',
    );
  }
  return {
    data: tree,
    sections: [tree.index ? `${tree.index.table} ${tree.index.name}` : `Index ${tree.indexId}`, ...sections],
  };
}
