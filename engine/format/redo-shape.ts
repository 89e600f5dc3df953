// A redo record for a compact page carries its index's shape, so that recovery needs no dictionary:
//
//   field count (2), key field count (2), and for each field (2): 0x8000 if NOT NULL | its fixed length,
//   or 0 for a variable length, or 0x7FFF for one that may exceed 255 bytes
import { CorruptionError } from '../common/errors';
import type { ByteReader } from './byte-stream';
import { copyOf, read16, sameBytes } from './bytes';
import { type FieldShape, type RecordShape, recordShape } from './record';

const NOT_NULL = 0x8000;
const LONG = 0x7fff;
const MAX_FIELDS = 1023;

/** Redundant records describe themselves. */
export const REDUNDANT_SHAPE: RecordShape = recordShape(false, [], 0);

/** A log repeats a few shapes millions of times. They are kept by a hash of their bytes. */
const known = new Array<{ bytes: Buffer; shape: RecordShape } | undefined>(256).fill(undefined);

export function readShape(reader: ByteReader): RecordShape {
  const { source, at: start } = reader;
  const count = reader.u16();
  const keyFieldCount = reader.u16();
  if (count > MAX_FIELDS || keyFieldCount > count)
    throw new CorruptionError('A redo record describes an impossible index');
  const first = reader.skip(2 * count);
  let hash = keyFieldCount;
  for (let at = first + 1; at < reader.at; at += 2) hash = (hash * 31 + source[at]) & 0xff;
  const entry = known[hash & 0xff];
  if (entry && sameBytes(source, start, reader.at, entry.bytes)) return entry.shape;

  const fields = Array.from({ length: count }, (_, field): FieldShape => {
    const stored = read16(source, first + 2 * field);
    const long = (stored & LONG) === LONG;
    return { fixedLength: long ? 0 : stored & LONG, nullable: (stored & NOT_NULL) === 0, long };
  });
  const shape = recordShape(true, fields, keyFieldCount);
  known[hash & 0xff] = { bytes: copyOf(source, start, reader.at), shape };
  return shape;
}
