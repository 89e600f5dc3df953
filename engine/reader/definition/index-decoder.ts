// After an instant ALTER TABLE, old and new records lie side by side in one index, and each says which kind it is.
// What it says goes between its header and its null bits (or, in a redundant record, its field ends):
//
//   MySQL 8.0.12–8.0.28   info bit 0x80   the number of fields: one byte, or two with the top bit of the first set
//   MySQL 8.0.29 on       info bit 0x40   the row version: one byte
//   MariaDB               status 4        the number of fields beyond the original ones, less one: 7 bits, low first
//
// A redundant record always has its number of fields in its header.
import { CorruptionError } from '../../common/errors';
import { isCompact, levelOf } from '../../format/index-page';
import { type Field, type FieldShape, RecordFields, type RecordShape, recordShape } from '../../format/record';
import { fieldCountOf, InfoBit, infoBitsOf, RecordStatus, statusOf } from '../../format/record-header';
import type { ColumnType } from '../../values/column-type';

const InstantBit = { VERSION: 0x40, FIELD_COUNT: 0x80 } as const;
const MARIADB_INSTANT_STATUS = 4;

export interface StoredField extends FieldShape {
  name: string;
  /** Null for DB_ROW_ID, DB_TRX_ID and DB_ROLL_PTR. */
  type: ColumnType | null;
  /** The column of the table whose whole value this is, or -1. */
  column: number;
  descending: boolean;
  /** The most bytes that the record can hold of it. */
  maxLength: number;
  /** Row versions from `added` up to, but without, `dropped` have it. */
  added: number;
  dropped: number;
  /** Its value in records that lack it. */
  absentValue: Field;
}

export function storedField(name: string, shape: FieldShape, known: Partial<StoredField> = {}): StoredField {
  const { fixedLength, nullable, long } = shape;
  const plain = { type: null, column: -1, descending: false, maxLength: Infinity, added: 0, dropped: Infinity };
  return { name, fixedLength, nullable, long, ...plain, absentValue: null, ...known };
}

/** The fields that one kind of record has. A node pointer's child page number follows them. */
export interface RecordForm extends RecordShape {
  fields: readonly StoredField[];
}

export interface StoredIndex {
  id: number;
  name: string;
  /** Null if only the index's id is known. */
  rootPage: number | null;
  clustered: boolean;
  compact: boolean;
  keyFieldCount: number;
  /** Every field that any record may have, in stored order. */
  fields: readonly StoredField[];
  /** How many of the fields of row version 0 a record has that does not say; all, if absent. */
  originalFieldCount?: number;
  /** Of such records and of node pointers, where dropping columns has changed what the fields would give. */
  originalNullBitmapSize?: number;
}

/** Whether a record says that its table was altered instantly. */
export function isInstantRecord(page: Buffer, origin: number, compact: boolean): boolean {
  const flagged = (infoBitsOf(page, origin, compact) & InstantBit.FIELD_COUNT) !== 0;
  return compact ? flagged || statusOf(page, origin) === MARIADB_INSTANT_STATUS : isMetadataRecord(page, origin);
}

/** On a leaf, the "minimum record" bit marks the row in which MariaDB keeps what instant ALTER TABLE did. */
export function isMetadataRecord(leaf: Buffer, origin: number): boolean {
  return (infoBitsOf(leaf, origin, isCompact(leaf)) & InfoBit.MIN_RECORD) !== 0;
}

/** Finds the fields of an index's records, of whatever age. */
export class IndexDecoder {
  /** Of the record last located. */
  form: RecordForm;
  private readonly record = new RecordFields();
  private readonly original: RecordForm;
  private readonly nodePointer: RecordForm;
  private readonly forms = new Map<number, RecordForm>();

  constructor(readonly index: StoredIndex) {
    const original = this.formWith(this.fieldsOfVersion(0).slice(0, index.originalFieldCount), 0);
    this.form = this.original = {
      ...original,
      nullBitmapSize: index.originalNullBitmapSize ?? original.nullBitmapSize,
    };
    const key = this.formWith(index.fields.slice(0, index.keyFieldCount), 0);
    this.nodePointer = { ...key, nullBitmapSize: this.original.nullBitmapSize };
  }

  /** The result, and `form`, hold until the next call. Throws `CorruptionError` for a form that cannot be. */
  locate(page: Buffer, origin: number): RecordFields {
    this.form = this.formOf(page, origin);
    return this.record.parse(page, origin, this.form);
  }

  private formOf(page: Buffer, origin: number): RecordForm {
    const { compact } = this.index;
    if (compact ? statusOf(page, origin) === RecordStatus.NODE_POINTER : levelOf(page) > 0) return this.nodePointer;
    const bits = infoBitsOf(page, origin, compact);
    if (bits & InstantBit.VERSION) return this.versionForm(page[origin - (compact ? 6 : 7)]);
    if (!compact) return this.countedForm(fieldCountOf(page, origin), 0);
    const first = page[origin - 6];
    const size = first < 0x80 ? 1 : 2;
    if (bits & InstantBit.FIELD_COUNT) {
      return this.countedForm(size === 1 ? first : ((first & 0x7f) << 8) | page[origin - 7], size);
    }
    if (statusOf(page, origin) !== MARIADB_INSTANT_STATUS) return this.original;
    const added = size === 1 ? first : (first & 0x7f) | (page[origin - 7] << 7);
    return this.countedForm(this.original.fields.length + 1 + added, size);
  }

  private versionForm(version: number): RecordForm {
    return this.forms.get(-1 - version) ?? this.remember(-1 - version, this.fieldsOfVersion(version), 1);
  }

  private countedForm(count: number, extraHeaderSize: number): RecordForm {
    const key = count * 4 + extraHeaderSize;
    const known = this.forms.get(key);
    if (known) return known;
    const fields = this.fieldsOfVersion(0);
    if (count > fields.length || count < this.original.fields.length) {
      throw new CorruptionError(`a record has ${count} fields where ${fields.length} were expected`);
    }
    return this.remember(key, fields.slice(0, count), extraHeaderSize);
  }

  private fieldsOfVersion(version: number): StoredField[] {
    return this.index.fields.filter(({ added, dropped }) => added <= version && version < dropped);
  }

  private remember(key: number, fields: StoredField[], extraHeaderSize: number): RecordForm {
    const form = this.formWith(fields, extraHeaderSize);
    this.forms.set(key, form);
    return form;
  }

  private formWith(fields: StoredField[], extraHeaderSize: number): RecordForm {
    return { ...recordShape(this.index.compact, fields, this.index.keyFieldCount), fields, extraHeaderSize };
  }
}
