// One record, from its length list to its last column.
import { read16 } from '../../format/bytes';
import { OVERFLOW_POINTER, OVERFLOW_POINTER_SIZE, OverflowFlag, readOverflowPointer } from '../../format/overflow';
import { CHILD_POINTER_SIZE } from '../../format/record';
import {
  fieldCountOf,
  hasShortEnds,
  headerSizeOf,
  heapNoOf,
  InfoBit,
  infoBitsOf,
  nextRecord,
  ownedCountOf,
  RecordStatus,
  statusOf,
} from '../../format/record-header';
import { readRollPointer } from '../../format/system-columns';
import { type LocatedField, type LocatedRecord, storedValue, valueText } from '../index-info';
import type { PageRecords } from '../page-records';
import type { PageContext } from './page-context';
import { group, layoutParts, type Link, named, pageLink, pageValue, type Part, run, undoLink } from './part';

/** MySQL 8 marks a record that carries a field count or a row version before its header. */
const INFO_BITS = { ...InfoBit, VERSION: 0x40, INSTANT: 0x80 };
const STATUSES = { ...RecordStatus, INSTANT: 4 };

const flagNames = (flags: Record<string, number>, bits: number): string[] =>
  Object.keys(flags).filter((name) => bits & flags[name]);

export function recordHeaderPart({ bytes, space, page }: PageContext, compact: boolean, origin: number): Part {
  const start = origin - headerSizeOf(compact);
  const field = (name: string, from: number, to: number, value: number | string): Part => ({
    name,
    start: start + from,
    end: start + to,
    value: String(value),
  });
  const status = field('REC_STATUS', 2, 3, statusOf(bytes, origin));
  const next = nextRecord(bytes, origin, compact);
  const distance = bytes.readInt16BE(origin - 2);
  return group(
    'recordHeader',
    undefined,
    [
      field('REC_INFO_BITS', 0, 1, flagNames(INFO_BITS, infoBitsOf(bytes, origin, compact)).join(' ') || 0),
      field('REC_N_OWNED', 0, 1, ownedCountOf(bytes, origin, compact)),
      field('REC_HEAP_NO', 1, 3, heapNoOf(bytes, origin, compact)),
      ...(compact
        ? [{ ...status, ...named(STATUSES)(status) }]
        : [
            field('REC_N_FIELDS', 2, 4, fieldCountOf(bytes, origin)),
            field('REC_OLD_SHORT', 3, 4, Number(hasShortEnds(bytes, origin))),
          ]),
      {
        name: 'REC_NEXT',
        start: origin - 2,
        end: origin,
        value: compact && next !== 0 ? `${distance > 0 ? '+' : ''}${distance} → ${next}` : String(next),
        link: next === 0 ? undefined : pageLink(space, page, next),
      },
    ],
    { value: `#${heapNoOf(bytes, origin, compact)} → ${next}` },
  );
}

const listOf = (name: string, parts: Part[]): Part[] =>
  parts.length > 0 ? [group(name, undefined, parts, { value: parts.map((part) => part.value).join(' ') })] : [];

function compactPrefix(bytes: Buffer, origin: number, record: LocatedRecord): Part[] {
  const lengths: Part[] = [];
  let at = record.start;
  for (const { info, start, end, isNull, isExternal } of record.fields.toReversed()) {
    if (isNull || info.fixedLength !== 0) continue;
    const size = isExternal || (info.long && end - start >= 0x80) ? 2 : 1;
    const value = `${end - start}${isExternal ? '+' : ''}`;
    lengths.push({ name: 'fieldLength', label: info.name, start: at, end: (at += size), value });
  }
  const header = origin - headerSizeOf(true);
  const nullable = record.fields.filter((field) => field.info.nullable);
  const versioned =
    statusOf(bytes, origin) === STATUSES.INSTANT || infoBitsOf(bytes, origin, true) >= INFO_BITS.VERSION;
  const nullsEnd = versioned ? Math.min(header, at + Math.ceil(nullable.length / 8)) : header;
  const bits = nullable.map(({ info, isNull }, bit): Part => {
    const start = nullsEnd - 1 - (bit >> 3);
    return { name: 'nullBit', label: info.name, start, end: start + 1, value: isNull ? '1 (NULL)' : '0' };
  });
  const binary = [...bytes.subarray(at, nullsEnd)].map((byte) => byte.toString(2).padStart(8, '0')).join(' ');
  return [
    ...listOf('lengthList', lengths),
    ...run('nullBitmap', undefined, at, nullsEnd).map((part) => ({ ...part, value: binary, parts: bits })),
    ...run('rowVersion', undefined, nullsEnd, header).map((part) => ({ ...part, value: String(bytes[header - 1]) })),
  ];
}

function redundantPrefix(bytes: Buffer, origin: number, record: LocatedRecord): Part[] {
  const size = hasShortEnds(bytes, origin) ? 1 : 2;
  const ends = Array.from({ length: fieldCountOf(bytes, origin) }, (_, at): Part => {
    const field = record.fields.at(at);
    const start = origin - headerSizeOf(false) - size * (at + 1);
    const end = size === 1 ? bytes[start] & 0x7f : read16(bytes, start) & 0x3fff;
    const value = `${end}${field?.isExternal ? '+' : ''}${field?.isNull ? '(NULL)' : ''}`;
    return { name: 'fieldEnd', label: field?.info.name, start, end: start + size, value };
  });
  return listOf('offsetList', ends.reverse());
}

function externalPart(at: PageContext, { info, start, end }: LocatedField): Part {
  const pointerStart = end - OVERFLOW_POINTER_SIZE;
  const { pageNo, length, flags } = readOverflowPointer(at.bytes, end);
  const fields = layoutParts(at, OVERFLOW_POINTER, pointerStart, {
    flags: () => ({ value: flagNames(OverflowFlag, flags).join(' ') || '0' }),
  });
  const local = pointerStart > start ? info.text(at.bytes.subarray(start, pointerStart)) : '';
  const link = pageLink(at.space, pageNo);
  const parts = [
    ...run('localPrefix', undefined, start, pointerStart).map((part) => ({ ...part, value: local })),
    group('overflowPointer', undefined, fields, { value: `→ ${pageNo}`, link }),
  ];
  return { name: 'column', label: info.name, start, end, value: `${pointerStart - start} + ${length} B`, link, parts };
}

function linkOf({ bytes }: PageContext, field: LocatedField, record: LocatedRecord): Link | undefined {
  if (field.info.name === 'DB_ROLL_PTR') return undoLink(readRollPointer(bytes, field.start));
  if (field.info.name !== 'IBUF_REC_FIELD_PAGE' || field.end - field.start !== 4) return undefined;
  return pageLink(bytes.readUInt32BE(record.fields[0].start), bytes.readUInt32BE(field.start));
}

function fieldPart(at: PageContext, field: LocatedField, record: LocatedRecord): Part {
  const { info, start, end } = field;
  if (field.isExternal && end - start >= OVERFLOW_POINTER_SIZE) return externalPart(at, field);
  const hidden = info.type === '' && /^(DB_(ROW_ID|TRX_ID|ROLL_PTR)$|IBUF_)/.test(info.name);
  const value = valueText(info, storedValue(at.bytes, field));
  const naming = hidden ? { name: info.name } : { name: 'column', label: info.name };
  return { ...naming, start, end, value, link: hidden ? linkOf(at, field, record) : undefined };
}

export function recordParts(at: PageContext, records: PageRecords, origin: number, record: LocatedRecord): Part[] {
  const header = recordHeaderPart(at, records.compact, origin);
  const dataEnd = record.end - (records.leaf ? 0 : CHILD_POINTER_SIZE);
  const child = run('childPage', undefined, Math.max(dataEnd, origin), record.end).map((part) => ({
    ...part,
    ...pageValue(at.space, records.childOf(record)),
  }));
  if (record.fields.length === 0) {
    const prefix = run('undecoded', undefined, record.start, header.start);
    return [...prefix, header, ...run('undecoded', undefined, origin, dataEnd), ...child];
  }
  const prefix = (records.compact ? compactPrefix : redundantPrefix)(at.bytes, origin, record);
  return [...prefix, header, ...record.fields.map((field) => fieldPart(at, field, record)), ...child];
}
