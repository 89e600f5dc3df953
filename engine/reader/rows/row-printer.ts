import { charsetOf } from '../../values/collation';
import { type ColumnType, hasMembers, isIntegerKind, isText } from '../../values/column-type';
import type { DateTime } from '../../values/datetime';
import type { Decimal } from '../../values/decimal';
import type { Value } from '../../values/value';
import type { Cell, Dialect } from '../row-writers';
import { type Output, pairTable } from './output';

const SPACE = 0x20;
const EXACT_DIGITS = 15;
/** ASCII bytes mean something else in these, or can be half of a character. */
const UNLIKE_ASCII = /^(ucs2|utf16|utf16le|utf32|swe7|sjis)$/;

export interface PrintedRow {
  value(column: number): Value;
  /** Whether the column's text lies whole and as it is in `page`. It then runs from `start` to `end`. */
  findText(column: number): boolean;
  readonly page: Buffer;
  readonly start: number;
  readonly end: number;
}

type Way = 'text' | 'padded text' | 'integer' | 'decimal' | 'date' | 'datetime' | 'other';

interface PrintedCell extends Cell {
  way: Way;
  /** The bytes of text that stand for themselves in the output. */
  allowed: Uint8Array;
}

function wayOf(type: ColumnType): Way {
  if (type.zerofill) return 'other';
  if (isIntegerKind(type.kind)) return 'integer';
  if (type.kind === 'decimal') return type.length <= EXACT_DIGITS ? 'decimal' : 'other';
  if (type.kind === 'date') return 'date';
  if (type.kind === 'datetime' || type.kind === 'timestamp') return 'datetime';
  if (!isText(type) || hasMembers(type) || UNLIKE_ASCII.test(charsetOf(type).name)) return 'other';
  return type.kind === 'char' ? 'padded text' : 'text';
}

/** For values that are small whole numbers. */
function remembering(text: Cell['text']): Cell['text'] {
  const known: string[] = [];
  return (value) => (value === null ? text(value) : (known[value as number] ??= text(value)));
}

/** Writes what a `RowWriter` would, byte for byte, but the commonest values with no string in between. */
export class RowPrinter {
  private readonly cells: PrintedCell[];

  constructor(
    private readonly dialect: Dialect,
    private readonly output: Output,
  ) {
    const [ascii, utf8] = [0x7e, 0xff].map((highest) =>
      pairTable(
        (byte) => byte >= SPACE && byte <= highest && !dialect.specialBytes.includes(String.fromCharCode(byte)),
      ),
    );
    this.cells = dialect.cells.map(({ column, type, before, quote, text }) => {
      const allowed = isText(type) && charsetOf(type).name.startsWith('utf8') ? utf8 : ascii;
      return {
        column,
        type,
        before,
        quote,
        text: type.kind === 'enum' ? remembering(text) : text,
        way: wayOf(type),
        allowed,
      };
    });
  }

  print(row: PrintedRow, mark: string | undefined): void {
    const { dialect, output } = this;
    const start = output.length;
    output.text(dialect.open());
    for (const cell of this.cells) {
      output.text(cell.before);
      const isPlain = (cell.way === 'text' || cell.way === 'padded text') && this.copyText(cell, row);
      if (!isPlain) this.printValue(cell, row.value(cell.column));
    }
    output.text(dialect.close(output.length - start, mark));
  }

  private copyText({ column, way, quote, allowed }: PrintedCell, row: PrintedRow): boolean {
    if (!row.findText(column)) return false;
    const { output } = this;
    const { page, start } = row;
    let { end } = row;
    while (way === 'padded text' && end > start && page[end - 1] === SPACE) end--;
    if (this.dialect.needsCare?.(page, start, end)) return false;
    const before = output.length;
    output.text(quote);
    const copied = output.copy(page, start, end, allowed);
    if (copied) output.text(quote);
    else output.length = before;
    return copied;
  }

  private printValue({ way, type, quote, text }: PrintedCell, value: Value): void {
    const { output } = this;
    const direct =
      way === 'integer' ? typeof value === 'number' : way === 'decimal' || way === 'date' || way === 'datetime';
    if (!direct || value === null) return output.text(text(value));
    output.text(quote);
    if (way === 'integer') output.number(value as number, 0);
    else if (way === 'decimal') output.number(Number((value as Decimal).units), type.scale);
    else if (way === 'date') output.date(value as DateTime);
    else output.dateTime(value as DateTime, type.scale);
    output.text(quote);
  }
}
