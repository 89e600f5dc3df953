import { rollPointerText } from '../../../engine/inspect/index-info';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import { REDO_TYPE_NAMES, type RedoFilter, searchRedo } from '../../../engine/inspect/redo/log-records';
import { requireIndex } from '../../../engine/inspect/source';
import { parseKey } from '../../../engine/inspect/tree-search';
import { type UndoLogView, viewRollbackSegment, viewUndoLog } from '../../../engine/inspect/undo/undo-logs';
import { viewUndo } from '../../../engine/inspect/undo/undo-overview';
import { type ChainEnd, versionChain } from '../../../engine/inspect/undo/version-chain';
import { finish } from '../../../engine/inspect/work';
import { wholeNumber } from '../options';
import { problemLines, type Report, type Row, type Section } from './report';
import { chosenIndex, chosenSpace, type Request } from './request';

const CHAIN_ENDS: Record<ChainEnd, string> = {
  inserted: 'The row was inserted in the last of these.',
  purged: 'Older versions are purged.',
  gone: 'The undo record of the version before is not in the files: purged, or not yet written.',
  unreachable: 'Older versions lie in a tablespace that is not among these files.',
  undecoded: "The old values in MySQL 8's undo records are not decoded.",
  'too-long': 'There are older versions still.',
};

function redoFilter(request: Request): RedoFilter {
  const { source, flags } = request;
  const type = flags.type?.toUpperCase().replace(/^(MLOG_)?/, 'MLOG_');
  if (type && !REDO_TYPE_NAMES.includes(type)) throw new Error(`The redo types are: ${REDO_TYPE_NAMES.join(', ')}`);
  const space = flags.space !== undefined || flags.page !== undefined ? chosenSpace(request).info.id : undefined;
  return { type, space, page: flags.page, table: flags.table && requireIndex(source, flags.table).table };
}

export function redoReport(request: Request): Report {
  const { source, what, flags } = request;
  const log = source.log();
  if (!log) throw new Error('There is no redo log here: name a data directory, or one of its log files');
  const overview = viewRedo(log);
  const valuesOf = (fields: { name: string; value?: string }[]): Row =>
    Object.fromEntries(
      fields.map(({ name, value }) => [name.replace(/^LOG_(HEADER|CHECKPOINT|BLOCK)_/, ''), value ?? null]),
    );
  const sections: Section[] = [
    {
      title: 'Files',
      rows: overview.files.map(({ name, size, fields }) => ({ file: name, size, ...valuesOf(fields) })),
    },
    {
      title: 'Checkpoints',
      rows: overview.checkpoints.map(({ file, position, fields, newest, sound }) => ({
        file,
        at: position,
        ...valuesOf(fields),
        state: newest ? 'newest' : sound === false ? 'not sound' : 'older',
      })),
    },
  ];
  if (!log.readable || !overview.ring) {
    const note = `The records are not decoded: this log was written by ${overview.format}, and only a sound one of MySQL 5.7's format is.`;
    return { data: { ...overview, records: null }, sections: [...sections, note] };
  }
  const { oldest, checkpoint, current } = overview.ring.positions;
  const query = {
    from: what === undefined ? current : wholeNumber(what),
    until: 0,
    limit: flags.limit,
    effort: 'all' as const,
    filter: redoFilter(request),
  };
  const { rows: records } = finish(searchRedo(source, log.readable, query));
  const rows = records.map(({ lsn, group, type, address, table, summary }) => ({
    LSN: lsn,
    'mini-transaction': lsn === group.lsn ? `${group.lsn}–${group.complete ? group.endLsn : 'incomplete'}` : null,
    type,
    page: address && `${address.space}:${address.page}`,
    table,
    change: summary,
  }));
  const positions = `The ring holds LSN ${oldest} to ${current}; recovery would start at ${checkpoint}.`;
  return { data: { ...overview, records }, sections: [...sections, positions, { title: 'Records', rows }] };
}

function logRow({ trxId, kind, state, commitNo, page, offset, pageCount }: UndoLogView): Row {
  return { trx: trxId, kind, state, 'commit no': commitNo || null, header: `${page}:${offset}`, pages: pageCount };
}

function undoLogReport({ source }: Request, rseg: number, page: number, offset?: number): Report {
  const detail = viewUndoLog(source, { rseg, page, offset });
  const rows = detail.records.map((record) => ({
    '@': record.offset,
    no: record.undoNo,
    type: record.type,
    table: record.table ?? record.tableId,
    key: record.key,
    'old values': record.problem ?? record.changed.map(({ name, text }) => `${name}=${text}`).join(', '),
    'old trx': record.previous?.trxId ?? null,
    'old roll pointer': record.previous && rollPointerText(record.previous.rollPointer),
  }));
  return {
    data: detail,
    sections: [
      { title: 'Undo log', rows: [logRow(detail.log)] },
      { title: `Records on page ${page}`, rows },
    ],
  };
}

export function undoReport(request: Request): Report {
  const { source, what } = request;
  const [rseg, page, offset] = what?.split(':').map(wholeNumber) ?? [];
  if (source.rollbackSegments().length === 0)
    throw new Error('There are no rollback segments here: name a data directory');
  if (page !== undefined) return undoLogReport(request, rseg, page, offset);
  if (rseg !== undefined) {
    const place = source.rollbackSegments().find(({ id }) => id === rseg);
    if (!place) throw new Error(`There is no rollback segment ${rseg}`);
    const segment = viewRollbackSegment(source, place);
    const slots = { title: 'Slots', rows: segment.slots.map(({ slot, log }) => ({ slot, ...logRow(log) })) };
    const history = { title: `History of ${segment.historyLength}, newest first`, rows: segment.history.map(logRow) };
    return { data: segment, sections: [slots, history, ...problemLines(segment.problems)] };
  }
  const undo = viewUndo(source);
  const rows = undo.segments
    .filter(({ active, cached, history }) => active + cached + history > 0)
    .map(({ id, spaceName, page: header, active, cached, history }) => ({
      id,
      file: spaceName,
      page: header,
      active,
      cached,
      history,
    }));
  return {
    data: undo,
    sections: [
      `${undo.segments.length} rollback segments; ${undo.historyLength} committed logs await purge.`,
      { title: 'Rollback segments in use', rows },
      { title: 'Active logs', rows: undo.active.map((log) => ({ rseg: log.rseg, ...logRow(log) })) },
    ],
  };
}

export function versionsReport(request: Request): Report {
  if (request.what === undefined) throw new Error("Give the row's primary key after the view's name");
  const index = chosenIndex(request);
  const chain = versionChain(request.source, index, parseKey(index, request.what));
  if (chain.versions.length === 0) throw new Error(`No record of ${index.table} has the key ${chain.key}`);
  const rows = chain.versions.map(({ trxId, deleted, values, rollPointer }) => ({
    DB_TRX_ID: trxId,
    DB_ROLL_PTR: rollPointerText(rollPointer),
    'delete mark': Number(deleted),
    ...Object.fromEntries(chain.columns.map((column, at) => [column, values[at]])),
  }));
  return {
    data: chain,
    sections: [{ title: `Versions of ${index.table} (${chain.key}), newest first`, rows }, CHAIN_ENDS[chain.end]],
  };
}
