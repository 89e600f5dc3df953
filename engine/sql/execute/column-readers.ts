// From a stored row's fields to the slots of a statement's row.
import type { CurrentRow } from '../../table/current-row';
import { type Codec, codecFor } from '../../values/codec';
import { charsetOf } from '../../values/collation';
import type { ColumnType } from '../../values/column-type';
import { LONGEST_SHORT_TEXT, LongText } from '../../values/long-text';
import { StoredText } from '../../values/stored-text';
import type { Present } from '../../values/value';
import type { StatementContext } from '../context';
import type { Row } from '../expression/compiled';
import { chargeForBytes, mayBeLong } from '../expression/metering';
import type { SourceColumn, StoredSource } from '../plan/model';

export interface ColumnReader {
  position: number;
  slot: number;
  decode: Codec['decode'];
}

function decoderOf(type: ColumnType, redundant: boolean, session: StatementContext): ColumnReader['decode'] {
  const { decode } = codecFor(type, { redundant, session });
  if (!mayBeLong(type)) return decode;
  return (bytes, start, end, given) => {
    chargeForBytes(end - start, session);
    return decode(bytes, start, end, given);
  };
}

/** Those that are `forwarded` are left in their slots as `StoredText`. */
export function columnReaders(
  { origin }: StoredSource,
  session: StatementContext,
  columns: readonly SourceColumn[],
  forwarded: readonly SourceColumn[] = [],
): ColumnReader[] {
  const { schema, redundant } = origin.open;
  return columns.map(({ position, slot }) => {
    const { type } = schema.columns[position];
    if (!forwarded.some((column) => column.slot === slot))
      return { position, slot, decode: decoderOf(type, redundant, session) };
    const text = new StoredText(charsetOf(type), type.kind === 'char');
    // Only the sending or storing of the row reads this slot, and it knows what may be there.
    const decode: Codec['decode'] = (bytes, start, end, given) =>
      given && end > LONGEST_SHORT_TEXT
        ? new LongText(bytes, text.charset, true)
        : (text.pointAt(bytes, start, end) as unknown as Present);
    return { position, slot, decode };
  });
}

export function readInto(row: Row, stored: CurrentRow, readers: readonly ColumnReader[]): void {
  for (let at = 0; at < readers.length; at++) {
    const reader = readers[at];
    row[reader.slot] = stored.read(reader.position, reader.decode);
  }
}
