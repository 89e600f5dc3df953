// MySQL 8 cannot be run here, so its tablespaces are put together by hand, page by page.
import fs from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import { stampPage } from '../../engine/format/checksum';
import { infimumOf } from '../../engine/format/index-page';
import { encodeRecord, type Field, type FieldShape, recordShape } from '../../engine/format/record';
import { createIndexPage, insertRecord } from '../../engine/page/index-page-changes';
import { scratchDirectory } from './server-process';

const PAGE = 16384;
const SDI_ROOT_FIELD = 10509;
export const SPACE_ID = 7;

export const fixed = (fixedLength: number, nullable = false): FieldShape => ({ fixedLength, nullable, long: false });
export const variable = (long = false): FieldShape => ({ fixedLength: 0, nullable: true, long });
export const u32 = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
export const int = (value: number) => u32(2 ** 31 + value);

export interface StoredRow {
  /** After the key, which is one INT, and the two hidden columns. */
  fields: [FieldShape, Field][];
  external?: number[];
  /** An info bit, and the byte that it announces. */
  instant?: [bit: number, byte: number];
}

export const column = (name: string, type: number, char_length: number, more: object = {}) => ({
  ...{ name, type, char_length, is_nullable: true, is_zerofill: false, is_unsigned: false, is_auto_increment: false },
  ...{ is_virtual: false, hidden: 1, numeric_scale: 0, numeric_scale_null: true, collation_id: 255 },
  ...{ has_no_default: false, default_value_null: true, ...more },
});

/** A table `t` whose key is its first column, `id`. */
export function sdiDocument(columns: object[], more: object = {}) {
  const key = { length: 4, order: 2, hidden: false, column_opx: 0 };
  const primary = { name: 'PRIMARY', hidden: false, type: 1, se_private_data: 'id=90;root=4;', elements: [key] };
  const all = [
    column('id', 4, 11, { is_nullable: false, has_no_default: true }),
    ...columns,
    column('DB_TRX_ID', 10, 6, { hidden: 2 }),
    column('DB_ROLL_PTR', 9, 7, { hidden: 2 }),
  ];
  const table = { name: 't', schema_ref: 'shop', mysql_version_id: 80030, collation_id: 255, columns: all };
  return JSON.stringify({ dd_object_type: 'Table', dd_object: { ...table, indexes: [primary], ...more } });
}

export function blankPage(type: number) {
  const page = Buffer.alloc(PAGE).fill(0xff, 8, 16);
  page.writeUInt32BE(1000, 20);
  page.writeUInt16BE(type, 24);
  return page;
}

function rootPage(type: number, indexId: bigint, rows: StoredRow[]) {
  const page = blankPage(0);
  createIndexPage(page, true);
  page.writeUInt16BE(type, 24);
  page.writeBigUInt64BE(indexId, 66);
  page.writeUInt16BE(50, 92);
  rows.reduce((previous, { fields, external = [], instant }) => {
    const shape = recordShape(
      true,
      fields.map(([field]) => field),
      1,
    );
    const tuple = { fields: fields.map(([, value]) => value), external, infoBits: instant?.[0] ?? 0 };
    const { page: plain, origin } = encodeRecord(shape, tuple);
    const extra = Buffer.from(instant?.slice(1) ?? []);
    const bytes = Buffer.concat([plain.subarray(0, origin - 5), extra, plain.subarray(origin - 5)]);
    return insertRecord(page, shape, previous, {
      page: bytes,
      first: 0,
      origin: origin + extra.length,
      last: bytes.length,
    });
  }, infimumOf(true));
  return page;
}

/** Rows get the keys 1, 2 and so on, and `more` the page numbers from 5. Returns the file's path. */
export function writeMysql8File(
  sdi: string | null,
  rows: StoredRow[],
  more: Buffer[] = [],
  file = path.join(scratchDirectory(), 't.ibd'),
) {
  const header = blankPage(8);
  header.writeUInt32BE(80030, 8);
  header.writeUInt32BE(SPACE_ID, 38);
  header.writeUInt32BE(0x4021, 54);
  header.writeUInt32BE(3, SDI_ROOT_FIELD);
  const hidden: StoredRow['fields'] = [[fixed(13), Buffer.alloc(13)]];
  const packed = deflateSync(sdi ?? '');
  const sdiRecord: StoredRow['fields'] = [
    [fixed(12), Buffer.concat([u32(1), Buffer.alloc(8)])],
    ...hidden,
    [fixed(8), Buffer.concat([u32(Buffer.byteLength(sdi ?? '')), u32(packed.length)])],
    [{ ...variable(true), nullable: false }, packed],
  ];
  const keyed = rows.map((row, at): StoredRow => ({
    ...row,
    fields: [[fixed(4), int(at + 1)], ...hidden, ...row.fields],
    external: row.external?.map((field) => field + 2),
  }));
  const pages = [
    header,
    blankPage(5),
    blankPage(3),
    rootPage(17853, 2n ** 64n - 1n, sdi ? [{ fields: sdiRecord }] : []),
    rootPage(17855, 90n, keyed),
    ...more,
  ];
  pages.forEach((page, pageNo) => {
    page.writeUInt32BE(pageNo, 4);
    stampPage(page);
  });
  fs.writeFileSync(file, Buffer.concat(pages));
  return file;
}
