// The redo log holds an inserted record as its difference from the record before it:
//
//   2 × tail length + has header (c); if so: info and status bits (1), origin (c), shared length (c); the tail
//
// Without a header, the record has its neighbour's size, origin and bits.
import { CorruptionError } from '../common/errors';
import type { ByteWriter } from '../format/byte-stream';
import { copyBytes } from '../format/bytes';
import { isUserRecord, PAGE_DATA } from '../format/index-page';
import { RecordFields, type RecordImage, type RecordShape } from '../format/record';
import { headerSizeOf, infoBitsOf, setInfoBits, setStatus, statusOf } from '../format/record-header';

export interface InsertDelta {
  header: { infoAndStatus: number; origin: number; sharedLength: number } | null;
  tail: Uint8Array;
}

const INFIMUM_DATA_SIZE = 8;
const neighbourFields = new RecordFields();

function imageOf(page: Buffer, shape: RecordShape, record: number): RecordImage {
  if (isUserRecord(record)) return neighbourFields.parse(page, record, shape);
  return { page, first: PAGE_DATA, origin: record, last: record + INFIMUM_DATA_SIZE };
}

function infoAndStatusOf({ page, origin }: RecordImage, compact: boolean): number {
  return infoBitsOf(page, origin, compact) | (compact ? statusOf(page, origin) : 0);
}

/** How many leading bytes two records share, not counting header bytes that an insert sets anyway. */
function sharedLength(record: RecordImage, neighbour: RecordImage, compact: boolean): number {
  const origin = record.origin - record.first;
  if (origin !== neighbour.origin - neighbour.first) return 0;
  const header = origin - headerSizeOf(compact);
  const limit = Math.min(record.last - record.first, neighbour.last - neighbour.first);
  let at = 0;
  while (at < header && record.page[record.first + at] === neighbour.page[neighbour.first + at]) at++;
  if (at < header) return at;
  // A redundant header also says how the bytes before it are to be read.
  if (!compact && record.page[record.origin - 3] !== neighbour.page[neighbour.origin - 3]) return at;
  at = origin;
  while (at < limit && record.page[record.first + at] === neighbour.page[neighbour.first + at]) at++;
  return at;
}

export function writeInsertDelta(
  writer: ByteWriter,
  page: Buffer,
  shape: RecordShape,
  previous: number,
  record: RecordImage,
): void {
  const neighbour = imageOf(page, shape, previous);
  const shared = sharedLength(record, neighbour, shape.compact);
  const size = record.last - record.first;
  const origin = record.origin - record.first;
  const bits = infoAndStatusOf(record, shape.compact);
  const alike =
    size === neighbour.last - neighbour.first &&
    origin === neighbour.origin - neighbour.first &&
    bits === infoAndStatusOf(neighbour, shape.compact);
  if (alike) writer.compressed(2 * (size - shared));
  else
    writer
      .compressed(2 * (size - shared) + 1)
      .u8(bits)
      .compressed(origin)
      .compressed(shared);
  writer.bytes(record.page, record.first + shared, record.last);
}

/** The record that a logged insert after `previous` stands for. */
export function recordFromDelta(
  page: Buffer,
  shape: RecordShape,
  previous: number,
  { header, tail }: InsertDelta,
): RecordImage {
  const neighbour = imageOf(page, shape, previous);
  const neighbourSize = neighbour.last - neighbour.first;
  const shared = header?.sharedLength ?? neighbourSize - tail.length;
  if (shared < 0 || shared > neighbourSize) throw new CorruptionError('A logged insert does not match its page');
  const origin = header?.origin ?? neighbour.origin - neighbour.first;
  const bits = header?.infoAndStatus ?? infoAndStatusOf(neighbour, shape.compact);
  const bytes = Buffer.allocUnsafe(shared + tail.length);
  copyBytes(page, neighbour.first, neighbour.first + shared, bytes, 0);
  bytes.set(tail, shared);
  setInfoBits(bytes, origin, shape.compact, bits);
  if (shape.compact) setStatus(bytes, origin, bits & 7);
  return { page: bytes, first: 0, origin, last: bytes.length };
}
