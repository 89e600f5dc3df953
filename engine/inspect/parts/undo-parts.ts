// Rollback segment headers, and undo pages down to the fields of one record.
import { CorruptionError } from '../../common/errors';
import { ByteReader } from '../../format/byte-stream';
import { read16, read32, read64 } from '../../format/bytes';
import { FIL_TRAILER_SIZE, NO_PAGE } from '../../format/fil-page';
import { LIST_NODE, readAddress } from '../../format/file-list';
import {
  ROLLBACK_SEGMENT,
  UNDO_LOG,
  UNDO_LOG_HEADER_SIZE,
  UNDO_PAGE,
  UNDO_PAGE_HEADER_END,
  UNDO_SEGMENT,
  UNDO_SEGMENT_HEADER_END,
  UndoKind,
  undoRecordRange,
  UndoState,
} from '../../format/undo-pages';
import { rollPointerText } from '../index-info';
import {
  isMysql8Record,
  type NamedValue,
  undoRecordOffsets,
  type UndoRecordView,
  viewUndoRecord,
} from '../undo-records';
import type { PageContext } from './page-context';
import { foldable, group, layoutParts, named, pageValue, type Part, run, undoLink } from './part';

/** The first page of the undo segment in each slot that has one. */
export function usedUndoSlots(page: Buffer): { slot: number; page: number }[] {
  const used: { slot: number; page: number }[] = [];
  for (let slot = 0; slot < undoSlotCount(page); slot++) {
    const pageNo = read32(page, ROLLBACK_SEGMENT.slots + 4 * slot);
    if (pageNo !== NO_PAGE && pageNo !== 0) used.push({ slot, page: pageNo });
  }
  return used;
}

export const undoSlotCount = (page: Buffer): number => page.length / 16;

export function rollbackSegmentParts(at: PageContext): Part[] {
  const slots = usedUndoSlots(at.bytes).map(({ slot, page }): Part => {
    const start = ROLLBACK_SEGMENT.slots + 4 * slot;
    return { name: 'undoSlot', label: String(slot), start, end: start + 4, tone: 'data', ...pageValue(at.space, page) };
  });
  const fields = layoutParts(at, ROLLBACK_SEGMENT);
  const end = ROLLBACK_SEGMENT.slots + 4 * undoSlotCount(at.bytes);
  const link = { to: 'rollbackSegment', space: at.space, page: at.page } as const;
  return [
    group('rollbackSegmentHeader', 'header', fields.slice(0, -1), { value: `${at.space}:${at.page}`, link }),
    { ...fields[fields.length - 1], end, tone: 'free', value: String(slots.length), parts: slots },
  ];
}

/** Only the first page of an undo segment has a segment header and log headers. */
export const startsUndoSegment = (page: Buffer): boolean =>
  readAddress(page, UNDO_PAGE.node + LIST_NODE.previous) === null;

/** The offsets of the log headers on a segment's first page, oldest first. */
export function undoLogOffsets(page: Buffer): number[] {
  const offsets: number[] = [];
  const fits = (offset: number): boolean => offset + UNDO_LOG_HEADER_SIZE <= page.length;
  for (
    let at = UNDO_SEGMENT_HEADER_END;
    at > (offsets.at(-1) ?? 0) && fits(at);
    at = read16(page, at + UNDO_LOG.nextLog)
  ) {
    offsets.push(at);
  }
  return offsets;
}

const valuesText = (values: NamedValue[]): string => values.map(({ name, text }) => `${name}=${text}`).join(', ');

function undoRecordFields({ bytes }: PageContext, record: UndoRecordView): Part[] {
  const { offset, end, previous } = record;
  const reader = new ByteReader(bytes, offset, end - 2);
  const parts: Part[] = [];
  const add = (name: string, read: () => unknown, more: Partial<Part> = {}): void => {
    const start = reader.at;
    const value = String(read());
    parts.push({ name, start, end: reader.at, value, ...more });
  };
  try {
    add('undoNext', () => reader.u16());
    add('undoType', () => reader.skip(isMysql8Record(bytes, offset) ? 2 : 1), { value: record.type });
    add('undoNo', () => reader.muchCompressed());
    add('undoTable', () => [reader.muchCompressed(), record.table ?? ''].join(' ').trim());
    if (previous) {
      const pointer = previous.rollPointer;
      add('undoInfoBits', () => reader.u8(), previous.deleted ? { value: 'DELETED' } : {});
      add('undoOldTrxId', () => reader.u64Compressed());
      add('undoOldRollPointer', () => reader.u64Compressed(), {
        value: rollPointerText(pointer),
        link: undoLink(pointer),
      });
    }
    if (record.row) {
      const { key } = record.row;
      add('undoKey', () => key.map(() => reader.skip(reader.compressed())), { value: record.key });
    }
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
  }
  const values = [record.changed, record.indexed].map(valuesText).filter(Boolean).join(' · ');
  const rest = run(record.row ? 'undoOldValues' : 'undecoded', undefined, reader.at, end - 2);
  const back = { name: 'undoStart', start: end - 2, end, value: String(read16(bytes, end - 2)) };
  return [...parts, ...rest.map((part) => ({ ...part, value: values })), back];
}

function undoRecordParts(at: PageContext, start: number, end: number): Part[] {
  const offsets = undoRecordOffsets(at.bytes, start, end);
  const reached = offsets.length > 0 ? read16(at.bytes, offsets[offsets.length - 1]) : start;
  if (reached < end) at.problems.push(`The undo record at ${reached} does not lead to the next`);
  return offsets.map((offset) => {
    const record = viewUndoRecord(at.source, at.bytes, at.page, offset);
    const part: Part = {
      name: 'undoRecord',
      label: `#${record.undoNo} ${record.key}`.trim(),
      start: offset,
      end: record.end,
      tone: record.type.includes('DEL_MARK') ? 'marked' : 'data',
      value: record.type,
      link: { to: 'undo', space: at.space, page: at.page, offset },
    };
    return foldable(part, at.focus, () => undoRecordFields(at, record));
  });
}

function undoLogParts(at: PageContext, offset: number): Part[] {
  const { start, end } = undoRecordRange(at.bytes, { pageNo: at.page, offset });
  const headerEnd = offset + UNDO_LOG_HEADER_SIZE;
  const recordsStart = Math.max(headerEnd, Math.min(start, at.bytes.length - FIL_TRAILER_SIZE));
  const label = String(read64(at.bytes, offset + UNDO_LOG.trxId));
  const link = { to: 'undo', space: at.space, page: at.page, offset } as const;
  const header: Part = {
    name: 'undoLogHeader',
    label,
    start: offset,
    end: recordsStart,
    tone: 'fixed',
    value: `@${offset}`,
    link,
  };
  return [
    foldable(header, at.focus, () => [
      ...layoutParts(at, UNDO_LOG, offset),
      ...run('undoXid', undefined, headerEnd, recordsStart),
    ]),
    ...undoRecordParts(at, recordsStart, end),
  ];
}

export function undoPageParts(at: PageContext): Part[] {
  const header = group('undoPageHeader', 'header', layoutParts(at, UNDO_PAGE, 0, { kind: named(UndoKind) }));
  const free = Math.max(UNDO_PAGE_HEADER_END, read16(at.bytes, UNDO_PAGE.free));
  const room = run('freeSpace', 'free', free, at.bytes.length - FIL_TRAILER_SIZE);
  if (!startsUndoSegment(at.bytes)) return [header, ...undoRecordParts(at, UNDO_PAGE_HEADER_END, free), ...room];
  const segment = group('undoSegmentHeader', 'header', layoutParts(at, UNDO_SEGMENT, 0, { state: named(UndoState) }));
  return [header, segment, ...undoLogOffsets(at.bytes).flatMap((offset) => undoLogParts(at, offset)), ...room];
}
