// Where a record's fields lie. Before the header, read backwards, come:
//
//   compact     a null bit for each nullable field, then a length for each variable field that is not null:
//               one byte, or for a long field 1e-length (two bytes; e: the rest is stored outside the page)
//   redundant   each field's end: n-end (one byte; n: null), or ne-end (two bytes)
import type { Scratch } from '../common/scratch';
import { copyBytes, copyOf, read16, read32, sameBytes, write16 } from './bytes';
import { fieldCountOf, hasShortEnds, headerSizeOf, RecordStatus, statusOf } from './record-header';

/** A field's stored bytes, or SQL NULL. */
export type Field = Buffer | null;

export interface FieldShape {
  /** 0 for a variable length. */
  fixedLength: number;
  nullable: boolean;
  /** May be longer than 255 bytes, so that its length may take two. */
  long: boolean;
}

/** All that is needed to find the fields of an index's records; the redo log carries just this. */
export interface RecordShape {
  compact: boolean;
  fields: readonly FieldShape[];
  /** The same, a number for each, for the loop that every row passes through. */
  fieldCodes: Int32Array;
  nullBitmapSize: number;
  /** The fields that identify a record in the tree; a node pointer holds them and then a page number. */
  keyFieldCount: number;
  /** Bytes between the header and the null bits or ends, which later servers use for instant column changes. */
  extraHeaderSize: number;
}

const NULLABLE_BIT = 1;
const LONG_BIT = 2;
const LENGTH_SHIFT = 2;

const codeOf = ({ fixedLength, long, nullable }: FieldShape): number =>
  (fixedLength << LENGTH_SHIFT) | (long ? LONG_BIT : 0) | (nullable ? NULLABLE_BIT : 0);

export function recordShape(compact: boolean, fields: readonly FieldShape[], keyFieldCount: number): RecordShape {
  const nullBitmapSize = (fields.filter((field) => field.nullable).length + 7) >> 3;
  return {
    compact,
    fields,
    fieldCodes: new Int32Array(fields.map(codeOf)),
    nullBitmapSize,
    keyFieldCount,
    extraHeaderSize: 0,
  };
}

export const CHILD_POINTER_SIZE = 4;
const MAX_FIELDS = 1024;
const NULL = 1;
const EXTERNAL = 2;

/** The located fields of one record. One instance is reused for record after record. */
export class RecordFields {
  page: Buffer = Buffer.alloc(0);
  origin = 0;
  count = 0;
  /** The first byte of the record; known only when all fields were located. */
  first = 0;
  anyExternal = false;
  private bounds = new Int32Array(17);
  private flags = new Uint8Array(16);

  /** Locates the first `limit` fields of a user record. */
  parse(page: Buffer, origin: number, shape: RecordShape, limit = MAX_FIELDS): this {
    this.page = page;
    this.origin = origin;
    this.anyExternal = false;
    if (shape.compact) this.parseCompact(shape, limit);
    else this.parseRedundant(shape, limit);
    return this;
  }

  start(field: number): number {
    return this.bounds[field];
  }

  end(field: number): number {
    return this.bounds[field + 1];
  }

  isNull(field: number): boolean {
    return this.flags[field] === NULL;
  }

  /** Its last 20 bytes then point to the rest of the value. */
  isExternal(field: number): boolean {
    return this.flags[field] === EXTERNAL;
  }

  /** One past the last located byte. */
  get last(): number {
    return this.bounds[this.count];
  }

  get size(): number {
    return this.last - this.first;
  }

  copy(field: number): Field {
    return this.isNull(field) ? null : copyOf(this.page, this.start(field), this.end(field));
  }

  copyFields(count = this.count): Field[] {
    const fields = new Array<Field>(count);
    for (let field = 0; field < count; field++) fields[field] = this.copy(field);
    return fields;
  }

  /** Whether a field has exactly these bytes, and no overflow pages. */
  holds(field: number, value: Field): boolean {
    if (value === null || this.flags[field] !== 0) return value === null && this.isNull(field);
    return sameBytes(this.page, this.start(field), this.end(field), value);
  }

  equals(fields: readonly Field[]): boolean {
    return fields.every((value, field) => this.holds(field, value));
  }

  /** Of a node pointer. */
  childPage(): number {
    return read32(this.page, this.last - CHILD_POINTER_SIZE);
  }

  private setCount(count: number): void {
    this.count = count;
    if (count <= this.flags.length) return;
    this.flags = new Uint8Array(count);
    this.bounds = new Int32Array(count + 1);
  }

  private parseCompact(shape: RecordShape, limit: number): void {
    const { page, origin } = this;
    const nodePointer = statusOf(page, origin) === RecordStatus.NODE_POINTER;
    const declared = nodePointer ? shape.keyFieldCount : shape.fields.length;
    const count = Math.min(limit, declared);
    const withChild = nodePointer && limit > declared;
    this.setCount(withChild ? count + 1 : count);
    const { bounds, flags } = this;
    const { fieldCodes } = shape;
    const nulls = origin - 6 - shape.extraHeaderSize;
    let lengthAt = nulls - shape.nullBitmapSize;
    let nullBit = 0;
    let end = origin;
    bounds[0] = origin;
    for (let i = 0; i < count; i++) {
      const code = fieldCodes[i];
      let flag = 0;
      if (code & NULLABLE_BIT && (page[nulls - (nullBit >> 3)] >> (nullBit++ & 7)) & 1) flag = NULL;
      else if (code >> LENGTH_SHIFT !== 0) end += code >> LENGTH_SHIFT;
      else {
        const length = page[lengthAt--];
        if (length < 0x80 || !(code & LONG_BIT)) end += length;
        else {
          end += ((length & 0x3f) << 8) | page[lengthAt--];
          if (length & 0x40) {
            flag = EXTERNAL;
            this.anyExternal = true;
          }
        }
      }
      flags[i] = flag;
      bounds[i + 1] = end;
    }
    if (withChild) {
      flags[count] = 0;
      bounds[count + 1] = end + CHILD_POINTER_SIZE;
    }
    this.first = lengthAt + 1;
  }

  private parseRedundant(shape: RecordShape, limit: number): void {
    const { page, origin } = this;
    const total = fieldCountOf(page, origin);
    this.setCount(Math.min(limit, total));
    const { bounds, flags, count } = this;
    const short = hasShortEnds(page, origin);
    const ends = origin - 6 - shape.extraHeaderSize;
    bounds[0] = origin;
    for (let i = 0; i < count; i++) {
      if (short) {
        const end = page[ends - 1 - i];
        flags[i] = end & 0x80 ? NULL : 0;
        bounds[i + 1] = origin + (end & 0x7f);
      } else {
        const end = read16(page, ends - 2 - 2 * i);
        flags[i] = end & 0x8000 ? NULL : end & 0x4000 ? EXTERNAL : 0;
        if (flags[i] === EXTERNAL) this.anyExternal = true;
        bounds[i + 1] = origin + (end & 0x3fff);
      }
    }
    this.first = ends - (short ? total : 2 * total);
  }
}

/** A record's bytes, on a page or off it. `RecordFields` is one. */
export interface RecordImage {
  readonly page: Buffer;
  readonly first: number;
  readonly origin: number;
  readonly last: number;
}

/** A record's content, apart from any page. */
export interface Tuple {
  fields: Field[];
  /** The fields that end in a pointer to overflow pages. */
  external: readonly number[];
  infoBits: number;
}

export const NONE_EXTERNAL: readonly number[] = [];
export const tupleOf = (fields: Field[]): Tuple => ({ fields, external: NONE_EXTERNAL, infoBits: 0 });

const CHILD_POINTER: FieldShape = { fixedLength: CHILD_POINTER_SIZE, nullable: false, long: false };
const VARIABLE: FieldShape = { fixedLength: 0, nullable: true, long: true };

function shapeOfField(shape: RecordShape, field: number, nodePointer: boolean): FieldShape {
  return nodePointer && field === shape.keyFieldCount ? CHILD_POINTER : (shape.fields[field] ?? VARIABLE);
}

/** A redundant record keeps the room of a fixed-length field even when it is null. */
function dataSize(shape: RecordShape, { fields }: Tuple): number {
  let size = 0;
  for (let i = 0; i < fields.length; i++) {
    size += fields[i]?.length ?? (shape.compact ? 0 : shapeOfField(shape, i, false).fixedLength);
  }
  return size;
}

const isExternalIn = (tuple: Tuple, field: number): boolean =>
  tuple.external.length > 0 && tuple.external.includes(field);
const fitsShortEnds = (tuple: Tuple, data: number): boolean => data <= 0x7f && tuple.external.length === 0;

function extraSize(shape: RecordShape, tuple: Tuple, nodePointer: boolean, data: number): number {
  const { fields } = tuple;
  if (!shape.compact) return headerSizeOf(false) + fields.length * (fitsShortEnds(tuple, data) ? 1 : 2);
  let size = headerSizeOf(true) + shape.nullBitmapSize;
  for (let i = 0; i < fields.length; i++) {
    const value = fields[i];
    const field = shapeOfField(shape, i, nodePointer);
    if (value === null || field.fixedLength !== 0) continue;
    size += field.long && (value.length >= 0x80 || isExternalIn(tuple, i)) ? 2 : 1;
  }
  return size;
}

export function recordSize(shape: RecordShape, tuple: Tuple): number {
  const data = dataSize(shape, tuple);
  return extraSize(shape, tuple, false, data) + data;
}

/** `into` saves an allocation, for an image that is used at once. */
export function encodeRecord(shape: RecordShape, tuple: Tuple, nodePointer = false, into?: Scratch): RecordImage {
  const data = dataSize(shape, tuple);
  const origin = extraSize(shape, tuple, nodePointer, data);
  const page = into?.first(origin + data) ?? Buffer.allocUnsafe(origin + data);
  for (let at = 0; at < origin; at++) page[at] = 0;
  page[origin - headerSizeOf(shape.compact)] = tuple.infoBits;
  if (shape.compact) encodeCompact(shape, tuple, nodePointer, page, origin);
  else encodeRedundant(shape, tuple, fitsShortEnds(tuple, data), page, origin);
  return { page, first: 0, origin, last: origin + data };
}

function encodeCompact(shape: RecordShape, tuple: Tuple, nodePointer: boolean, page: Buffer, origin: number): void {
  page[origin - 3] = nodePointer ? RecordStatus.NODE_POINTER : RecordStatus.ORDINARY;
  const nulls = origin - 6;
  let lengthAt = nulls - shape.nullBitmapSize;
  let nullBit = 0;
  let at = origin;
  for (let i = 0; i < tuple.fields.length; i++) {
    const value = tuple.fields[i];
    const field = shapeOfField(shape, i, nodePointer);
    if (value === null) page[nulls - (nullBit >> 3)] |= 1 << (nullBit & 7);
    if (field.nullable) nullBit++;
    if (value === null) continue;
    if (field.fixedLength === 0) {
      const external = isExternalIn(tuple, i);
      if (field.long && (external || value.length >= 0x80))
        page[lengthAt--] = (external ? 0xc0 : 0x80) | (value.length >> 8);
      page[lengthAt--] = value.length;
    }
    copyBytes(value, 0, value.length, page, at);
    at += value.length;
  }
}

function encodeRedundant(shape: RecordShape, tuple: Tuple, short: boolean, page: Buffer, origin: number): void {
  write16(page, origin - 4, (tuple.fields.length << 1) | (short ? 1 : 0));
  let end = 0;
  for (let i = 0; i < tuple.fields.length; i++) {
    const value = tuple.fields[i];
    const length = value?.length ?? shapeOfField(shape, i, false).fixedLength;
    if (value === null) page.fill(0, origin + end, origin + end + length);
    else copyBytes(value, 0, length, page, origin + end);
    end += length;
    if (short) page[origin - 7 - i] = value === null ? end | 0x80 : end;
    else write16(page, origin - 8 - 2 * i, end | (value === null ? 0x8000 : isExternalIn(tuple, i) ? 0x4000 : 0));
  }
}

/** Overwrites a field with a value that takes the same room. Only a redundant field can turn null or stop being so. */
export function overwriteField(record: RecordFields, compact: boolean, field: number, value: Field): void {
  const { page, origin } = record;
  if (value === null) page.fill(0, record.start(field), record.end(field));
  else copyBytes(value, 0, value.length, page, record.start(field));
  if (compact) return;
  const flagAt = hasShortEnds(page, origin) ? origin - 7 - field : origin - 8 - 2 * field;
  page[flagAt] = value === null ? page[flagAt] | 0x80 : page[flagAt] & 0x7f;
}
