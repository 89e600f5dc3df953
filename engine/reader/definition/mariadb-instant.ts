// MariaDB's instant ALTER TABLE leaves three traces in the clustered index:
//
//   the root        has type 18, and the original number of fields in the upper 13 bits of PAGE_DIRECTION
//   a hidden row    first on the first leaf, holds the values of added columns for the rows that lack them
//   a column map    if columns were dropped or moved. The hidden row is then delete-marked, and points to the map
//                   right after DB_ROLL_PTR. The map is a count (4 bytes), then for each field after that point:
//                   dropped (1 bit) | dropped and NOT NULL (1) | unused (4) | column number, or dropped length (10)
//
// A dropped length is 0 for a short variable field, 1 for a long one, and otherwise the fixed length plus 1.
import { CorruptionError } from '../../common/errors';
import { read16, read32 } from '../../format/bytes';
import { pageTypeOf } from '../../format/fil-page';
import { INDEX_PAGE, infimumOf, supremumOf } from '../../format/index-page';
import { NewerPageType } from '../../format/newer-pages';
import { OVERFLOW_POINTER_SIZE } from '../../format/overflow';
import { RecordFields, recordShape } from '../../format/record';
import { isDeleteMarked } from '../../format/record-header';
import { wholeValueAt, wholeField } from '../rows/field-bytes';
import { listedRecords } from '../rows/page-records';
import type { TablespaceFile } from '../tablespace-file';
import { IndexDecoder, isMetadataRecord, type StoredField, storedField, type StoredIndex } from './index-decoder';

const MapEntry = { DROPPED: 0x8000, NOT_NULL: 0x4000, NUMBER: 0x3ff } as const;
const MAP_POINTER = storedField('column map', { fixedLength: OVERFLOW_POINTER_SIZE, nullable: false, long: false });

/** What the root says of the table as it first was; nothing if it was never altered so, or the root is lost. */
export function originalShapeIn(file: TablespaceFile, index: StoredIndex): Partial<StoredIndex> {
  const root = index.rootPage === null || file.traits.hasSdi ? null : file.examine(index.rootPage);
  if (!root || root.problem || pageTypeOf(root.bytes) !== NewerPageType.MARIADB_INSTANT) return {};
  // Once there is a column map, the words "infimum" and "supremum" give way to the original size of the null bits.
  const mapped = root.bytes[infimumOf(index.compact)] === 0;
  return {
    originalFieldCount: read16(root.bytes, INDEX_PAGE.direction) >> 3,
    originalNullBitmapSize: mapped ? root.bytes[supremumOf(index.compact) + 7] : undefined,
  };
}

function droppedField(entry: number, at: number): StoredField {
  const length = entry & MapEntry.NUMBER;
  const shape = { fixedLength: Math.max(length - 1, 0), nullable: !(entry & MapEntry.NOT_NULL), long: length === 1 };
  return storedField(`dropped column ${at + 1}`, shape);
}

/** `storedColumns` are the positions of the columns that are not virtual, which is how the map counts them. */
function mappedFields(map: Buffer, fields: readonly StoredField[], storedColumns: number[]): StoredField[] {
  const count = Math.min(read32(map, 0), map.length >> 1);
  const mapped = Array.from({ length: count }, (_, at) => {
    const entry = read16(map, 4 + 2 * at);
    if (entry & MapEntry.DROPPED) return droppedField(entry, at);
    return fields.find(({ column }) => column === storedColumns[entry & MapEntry.NUMBER]);
  });
  if (mapped.includes(undefined) || !fields.every((field) => mapped.includes(field))) {
    throw new CorruptionError('the table has other columns, by the record that MariaDB keeps of them');
  }
  return mapped as StoredField[];
}

/** Puts the fields in their stored order, with their values for older rows. Throws `CorruptionError`. */
export function withHiddenRow(
  file: TablespaceFile,
  index: StoredIndex,
  firstLeaf: Buffer,
  storedColumns: number[],
): StoredIndex {
  const [origin] = listedRecords(firstLeaf);
  if (!origin || !isMetadataRecord(firstLeaf, origin)) return index;
  const head = index.fields.slice(0, index.keyFieldCount + 2);
  let rest = index.fields.slice(head.length);
  let row: RecordFields;
  if (isDeleteMarked(firstLeaf, origin, index.compact)) {
    // The hidden row's key fields are empty, so the pointer can be found before the fields are known.
    const pointerEnd = head.reduce((end, field) => end + field.fixedLength, origin + OVERFLOW_POINTER_SIZE);
    rest = mappedFields(wholeValueAt(file, firstLeaf, pointerEnd), rest, storedColumns);
    const shape = recordShape(index.compact, [...head, MAP_POINTER, ...rest], index.keyFieldCount);
    const extraHeaderSize = !index.compact ? 0 : firstLeaf[origin - 6] < 0x80 ? 1 : 2;
    row = new RecordFields().parse(firstLeaf, origin, { ...shape, extraHeaderSize });
  } else row = new IndexDecoder(index).locate(firstLeaf, origin);
  if (row.count < head.length + rest.length) throw new CorruptionError('the table has fewer columns');
  const first = row.count - rest.length;
  return {
    ...index,
    fields: [...head, ...rest.map((field, at) => ({ ...field, absentValue: wholeField(file, row, first + at) }))],
  };
}
