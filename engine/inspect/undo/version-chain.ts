// A row's versions, newest first: its record, and then each older one rebuilt from an undo record.
import { CorruptionError } from '../../common/errors';
import { read48 } from '../../format/bytes';
import { PageType, pageTypeOf } from '../../format/fil-page';
import type { Field } from '../../format/record';
import { InfoBit, isDeleteMarked } from '../../format/record-header';
import { readRollPointer, type RollPointer } from '../../format/system-columns';
import { decodeUndoRecord, type UndoRecord } from '../../format/undo-record';
import type { Visibility } from '../../trx/read-view';
import { type IndexInfo, type IndexLabel, keyText, labelOf, storedValue, valueText } from '../index-info';
import { type RowAddress, rowAddress } from '../row-address';
import { hasPage, requireSpace, type Source } from '../source';
import { locateRecord, type RecordAddress, treePage } from '../tree-search';
import { fieldText, undoTypeName } from '../undo-records';
import { spaceOfRollbackSegment } from './undo-logs';
import { openReadViews, type ReadViewInfo } from './undo-overview';

const MAX_VERSIONS = 500;

export interface RowVersion {
  trxId: number;
  /** The connection of that transaction, while it has not ended. */
  writer: number | null;
  deleted: boolean;
  /** By column. */
  values: string[];
  /** The columns in which it differs from the version before it. */
  changed: number[];
  rollPointer: RollPointer;
  /** Where its bytes are: the record, or the undo record that it was rebuilt from. */
  at: RecordAddress;
  undoType: string | null;
}

/** Why there is no older version. `purged`: no view can need it. `gone`: its undo record is not there. `too-long`: there is, but the chain was followed no further. */
export type ChainEnd = 'inserted' | 'purged' | 'gone' | 'unreachable' | 'undecoded' | 'too-long';

export interface ViewVerdict extends ReadViewInfo {
  /** The rule that decided each version, down to the first that the view sees. */
  rules: Visibility[];
  /** That version's position; null if the view sees none. */
  sees: number | null;
}

export interface VersionChain {
  index: IndexLabel;
  row: RowAddress;
  key: string;
  columns: string[];
  /** None if no record has the key. */
  versions: RowVersion[];
  end: ChainEnd;
  views: ViewVerdict[];
}

/** Purge frees undo without touching the pointers to it, so a record counts only if it is this row's. */
function undoOf(
  source: Source,
  index: IndexInfo,
  key: Field[],
  pointer: RollPointer,
): [UndoRecord, RecordAddress] | ChainEnd {
  const temporary = requireSpace(source, index.space).info.role === 'temporary';
  const space = spaceOfRollbackSegment(source, pointer.rollbackSegment, temporary);
  if (!space) return 'unreachable';
  const page = hasPage(space, pointer.pageNo) ? space.newest(pointer.pageNo).bytes : null;
  if (!page || pageTypeOf(page) !== PageType.UNDO_LOG) return 'gone';
  if (space.info.traits?.version.match(/^MySQL (8|9)/)) return 'undecoded';
  try {
    const record = decodeUndoRecord(page, pointer.offset, index.keyFieldCount);
    const sameKey = record.key.every((value, at) => value && key[at] && index.fields[at].compare(value, key[at]) === 0);
    if (!sameKey || source.tableById(record.tableId)?.table !== index.table) return 'gone';
    return [record, { space: space.info.id, page: pointer.pageNo, offset: pointer.offset }];
  } catch (error) {
    if (error instanceof CorruptionError) return 'gone';
    throw error;
  }
}

function newestVersion(source: Source, index: IndexInfo, at: RecordAddress): Omit<RowVersion, 'writer'> {
  const records = treePage(requireSpace(source, at.space), index, index.id, at.page);
  const { page } = records;
  const fields = records.locate(at.offset)?.fields ?? [];
  const [trxId, rollPointer] = fields.slice(index.keyFieldCount);
  if (!rollPointer) throw new CorruptionError(`The record at ${at.offset} has no DB_ROLL_PTR`);
  const values = index.fields.map((info) => {
    const field = fields.find((each) => each.info === info);
    return field
      ? fieldText(info, { value: storedValue(page, field), external: field.isExternal })
      : valueText(info, info.absentValue ?? null);
  });
  return {
    trxId: read48(page, trxId.start),
    deleted: isDeleteMarked(page, at.offset, records.compact),
    values,
    changed: [],
    rollPointer: readRollPointer(page, rollPointer.start),
    at,
    undoType: null,
  };
}

function followChain(source: Source, index: IndexInfo, key: Field[], versions: Omit<RowVersion, 'writer'>[]): ChainEnd {
  const purgeView = source.transactions()?.purgeView;
  for (let newer = versions[0]; !newer.rollPointer.insert; newer = versions[versions.length - 1]) {
    if (purgeView?.sees(newer.trxId)) return 'purged';
    if (versions.length === MAX_VERSIONS) return 'too-long';
    const found = undoOf(source, index, key, newer.rollPointer);
    if (typeof found === 'string') return found;
    const [{ previous, changed, infoBits, type }, at] = found;
    const metBefore = versions.some(
      (version) => version.at.space === at.space && version.at.page === at.page && version.at.offset === at.offset,
    );
    if (!previous || metBefore) return 'gone';
    const values = [...newer.values];
    for (const field of changed) values[field.position] = fieldText(index.fields[field.position], field);
    newer.changed = changed.map((field) => field.position);
    const deleted = (infoBits & InfoBit.DELETED) !== 0;
    versions.push({ ...previous, deleted, values, changed: [], at, undoType: undoTypeName(type) });
  }
  return 'inserted';
}

function verdicts(source: Source, versions: RowVersion[]): ViewVerdict[] {
  const live = source.transactions();
  return (live ? openReadViews(live) : []).map((info) => {
    const view = live?.open.find((trx) => trx.view && trx.connection === info.connection)?.view;
    const seen = versions.findIndex(({ trxId }) => view?.sees(trxId));
    const examined = seen < 0 ? versions : versions.slice(0, seen + 1);
    return {
      ...info,
      rules: examined.flatMap(({ trxId }) => view?.explain(trxId) ?? []),
      sees: seen < 0 ? null : seen,
    };
  });
}

export function versionChain(source: Source, index: IndexInfo, key: Field[]): VersionChain {
  if (!index.clustered) throw new Error(`${index.name} is a secondary index: only clustered records have versions`);
  if (key.length < index.keyFieldCount) {
    const names = index.fields.slice(0, index.keyFieldCount).map((field) => field.name);
    throw new Error(`A row of ${index.table} is named by all of: ${names.join(', ')}`);
  }
  const record = locateRecord(source, index, key);
  const chain = record ? [newestVersion(source, index, record)] : [];
  const end = record ? followChain(source, index, key, chain) : 'purged';
  const shown = index.fields
    .map((_, at) => at)
    .filter((at) => at !== index.keyFieldCount && at !== index.keyFieldCount + 1);
  const open = source.transactions()?.open ?? [];
  const versions = chain.map((version) => ({
    ...version,
    writer: open.find(({ id }) => id !== 0 && id === version.trxId)?.connection ?? null,
    values: shown.map((at) => version.values[at]),
    changed: version.changed.map((at) => shown.indexOf(at)),
  }));
  return {
    index: labelOf(index),
    row: rowAddress(index, key),
    key: keyText(index, key),
    columns: shown.map((at) => index.fields[at].name),
    versions,
    end,
    views: verdicts(source, versions),
  };
}
