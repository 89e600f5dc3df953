// The start of a compressed page's stream tells how to find the fields of its records, so that the page can be
// unpacked without the dictionary. Each entry is a number of one byte, or of two with the top bit set:
//
//   0, 1          a short variable field           (low bit: NOT NULL)
//   126, 127      a long variable field
//   other         length << 1 of a fixed field; a run of fixed NOT NULL fields counts as one
//
// The last entry is the position of DB_TRX_ID on a leaf (0 for none), and the index's nullable fields above one.
import { CorruptionError } from '../../common/errors';
import { type FieldShape, recordShape } from '../record';
import type { ZipIndex } from './zip-layout';

const LONG_VARIABLE = 126;
const LONGEST_RUN = 768;
const MOST_FIELDS = 1024;
const UNDESCRIBED: FieldShape = { fixedLength: 0, nullable: true, long: false };

const nullableCountOf = (fields: readonly FieldShape[]): number => fields.filter((field) => field.nullable).length;

/** Joins runs of fixed NOT NULL fields; DB_TRX_ID always starts a run. */
function joinRuns(fields: readonly FieldShape[], trxIdField: number): { joined: FieldShape[]; trxIdRun: number } {
  const joinable = (field: FieldShape): boolean => field.fixedLength > 0 && !field.nullable;
  const joined: FieldShape[] = [];
  let trxIdRun = 0;
  fields.forEach((field, at) => {
    const run = joined.at(-1);
    if (at === trxIdField) trxIdRun = joined.length;
    const joins = run && at !== trxIdField && joinable(run) && joinable(field);
    if (joins && run.fixedLength + field.fixedLength <= LONGEST_RUN) run.fixedLength += field.fixedLength;
    else joined.push({ ...field });
  });
  return { joined, trxIdRun };
}

export function encodeFieldDescription({ shape, trxIdField }: ZipIndex, leaf: boolean): Buffer {
  const fields = leaf ? shape.fields : shape.fields.slice(0, shape.keyFieldCount);
  const { joined, trxIdRun } = joinRuns(fields, leaf ? trxIdField : 0);
  const bytes: number[] = [];
  const put = (value: number, wide: boolean): void => {
    if (wide) bytes.push(0x80 | (value >> 8));
    bytes.push(value & 0xff);
  };
  for (const { fixedLength, nullable, long } of joined) {
    const size = fixedLength > 0 ? fixedLength << 1 : long ? LONG_VARIABLE : 0;
    put(size | (nullable ? 0 : 1), fixedLength > 0 && size >= LONG_VARIABLE);
  }
  const last = leaf ? trxIdRun : nullableCountOf(shape.fields);
  put(last, last >= 0x80);
  return Buffer.from(bytes);
}

export function decodeFieldDescription(bytes: Uint8Array, leaf: boolean): ZipIndex {
  const fields: FieldShape[] = [];
  let value = 0;
  for (let at = 0; at < bytes.length;) {
    const wide = bytes[at] >= 0x80;
    value = wide ? ((bytes[at++] & 0x7f) << 8) | bytes[at++] : bytes[at++];
    if (at >= bytes.length) break;
    const long = !wide && value >= LONG_VARIABLE;
    fields.push({ fixedLength: long ? 0 : value >> 1, nullable: (value & 1) === 0, long });
  }
  const count = fields.length;
  if (count === 0 || value >= (leaf ? count : MOST_FIELDS)) {
    throw new CorruptionError('the compressed page does not describe its fields');
  }
  if (leaf) return { shape: recordShape(true, fields, count), trxIdField: value };
  // A node pointer has null bits for fields that it lacks.
  const others = Array<FieldShape>(Math.max(0, value - nullableCountOf(fields))).fill(UNDESCRIBED);
  return { shape: recordShape(true, [...fields, ...others], count), trxIdField: 0 };
}
