// An index as the inspectors need it, whether the dictionary, a .frm file or the file itself described it.
import type { CheckedTree } from '../btree/check-tree';
import { levelOf } from '../format/index-page';
import type { RollPointer } from '../format/system-columns';
import type { Field, FieldShape, RecordFields } from '../format/record';

/** Longer values are cut; the hex view has the rest. */
const MAX_TEXT = 200;

export interface FieldInfo extends FieldShape {
  name: string;
  /** As SQL declares it; empty for a hidden column. */
  type: string;
  /** What a record from before the column was added instantly has in it. */
  absentValue?: Field;
  text(stored: Buffer): string;
  /** The stored form of what a user typed. Throws if it is no value of the type. */
  parse(text: string): Buffer;
  compare(a: Buffer, b: Buffer): number;
}

export interface LocatedField {
  info: FieldInfo;
  start: number;
  end: number;
  isNull: boolean;
  isExternal: boolean;
}

/** A node pointer's page number is not among its fields, but is the last four bytes before `end`. */
export interface LocatedRecord {
  start: number;
  end: number;
  fields: LocatedField[];
}

export interface IndexLabel {
  id: number;
  name: string;
  /** `database.table` */
  table: string;
  space: number;
  rootPage: number;
  clustered: boolean;
}

export interface IndexInfo extends IndexLabel {
  keyFieldCount: number;
  fields: readonly FieldInfo[];
  /** What the tree checker needs; null where records differ in form, as after an instant ALTER TABLE. */
  checkable: Pick<CheckedTree, 'layout' | 'order'> | null;
  /** Null for a record whose header claims a form that the index never had. */
  locate(page: Buffer, origin: number): LocatedRecord | null;
}

export function labelOf({ id, name, table, space, rootPage, clustered }: IndexLabel): IndexLabel {
  return { id, name, table, space, rootPage, clustered };
}

export const shorten = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

export const hexText = (bytes: Buffer): string => shorten(`0x${bytes.toString('hex', 0, MAX_TEXT)}`);

export function rollPointerText({ insert, rollbackSegment, pageNo, offset }: RollPointer): string {
  return `${insert ? 'insert' : 'update'} ${rollbackSegment}:${pageNo}:${offset}`;
}

export const valueText = (info: FieldInfo | undefined, value: Field): string =>
  value === null ? 'NULL' : (info?.text(value) ?? hexText(value));

export function keyText(index: IndexInfo, key: readonly Field[]): string {
  return key.map((value, at) => valueText(index.fields[at], value)).join(', ');
}

export const storedValue = (page: Buffer, field: LocatedField): Field =>
  field.isNull ? null : page.subarray(field.start, field.end);

export const keyOf = (index: IndexInfo, page: Buffer, record: LocatedRecord): Field[] =>
  record.fields.slice(0, index.keyFieldCount).map((field) => storedValue(page, field));

/** Keeps what `record` found, which it forgets at its next use. `infoAt` says which field each located one is. */
export function located(record: RecordFields, infoAt: (position: number) => FieldInfo): LocatedRecord {
  const fields: LocatedField[] = [];
  for (let at = 0; at < record.count - (levelOf(record.page) > 0 ? 1 : 0); at++) {
    const [start, end] = [record.start(at), record.end(at)];
    fields.push({ info: infoAt(at), start, end, isNull: record.isNull(at), isExternal: record.isExternal(at) });
  }
  return { start: record.first, end: record.last, fields };
}
