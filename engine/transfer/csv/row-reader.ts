import { SqlError } from '../../common/errors';
import { assigner } from '../../values/assign';
import { BINARY_COLLATION, familyOf, isBytes, isNumeric, makeType } from '../../values/column-type';
import { QUIET_CONTEXT, type ValueContext } from '../../values/context';
import { Decimal } from '../../values/decimal';
import type { Value } from '../../values/value';
import { quotedCell } from '../report';
import type { CsvTable } from './csv-table';
import { readDate } from './dates';
import { readBoolean, readNumber } from './numbers';
import type { PlannedColumn } from './plan';
import type { CsvRecord } from './records';

/** Why a row cannot be imported. */
export class BadRow extends Error {
  constructor(
    message: string,
    readonly column: string | null,
  ) {
    super(message);
  }
}

const STRICT: ValueContext = { ...QUIET_CONTEXT, strictWrite: true };
const TEXT = makeType('longtext');
const BYTES = makeType('longtext', { collation: BINARY_COLLATION });
const MOMENT = makeType('datetime', { scale: 6 });
const HEXADECIMAL = /^0x([\da-f]{2})*$/i;

/** Gives undefined for text that is not of the column's kind at all. */
function cellParser({ name, type, mark, order }: PlannedColumn): (text: string) => Value | undefined {
  const fromText = assigner(TEXT, type, name, STRICT);
  if (isBytes(type) || type.kind === 'bit') {
    const fromBytes = assigner(BYTES, type, name, STRICT);
    const fromNumber = assigner(makeType('bigint'), type, name, STRICT);
    return (text) => {
      if (HEXADECIMAL.test(text)) return fromBytes(Buffer.from(text.slice(2), 'hex'));
      if (type.kind !== 'bit') return fromText(text);
      const digits = readBoolean(text) ?? text;
      return /^\d+$/.test(digits) ? fromNumber(Decimal.parse(digits).toInteger()) : undefined;
    };
  }
  if (isNumeric(type)) {
    // A fraction for a column of whole numbers more likely means a misread mark than a wish to round.
    const isWhole = (number: string): boolean => !/[.e]/i.test(number) || Decimal.parse(number).trimmed().scale === 0;
    return (text) => {
      const number = readNumber(text.trim(), mark) ?? readBoolean(text);
      return number === undefined || (familyOf(type) === 'integer' && !isWhole(number)) ? undefined : fromText(number);
    };
  }
  if (familyOf(type) !== 'datetime') return fromText;
  const fromMoment = assigner(MOMENT, type, name, STRICT);
  return (text) => {
    const date = readDate(text.trim(), order);
    if (date) return fromMoment(date.value);
    return /^\d{8}(\d{6})?$/.test(text) ? fromText(text) : undefined;
  };
}

function kindOf({ type }: PlannedColumn): string {
  if (familyOf(type) === 'integer') return 'a whole number';
  return isNumeric(type) ? 'a number' : 'a date';
}

/** Turns records into values of the planned columns; undefined stands for an empty cell. It throws `BadRow`. */
export function rowReader(table: CsvTable, columns: PlannedColumn[]): (record: CsvRecord) => (Value | undefined)[] {
  const { width } = table.layout;
  const needed = (columns.at(-1)?.source ?? 0) + 1;
  const parsers = columns.map(cellParser);

  function readCell(record: CsvRecord, column: PlannedColumn, at: number): Value | undefined {
    const text = table.textOf(record, column.source);
    if (text === null || (text === '' && familyOf(column.type) !== 'string')) {
      if (column.whenEmpty === 'refuse')
        throw new BadRow('The cell is empty, but the column needs a value', column.name);
      return undefined;
    }
    if (text.includes('\ufffd') && table.encoding !== 'utf-8')
      throw new BadRow(`${quotedCell(text)} is not valid ${table.encoding}`, column.name);
    let value;
    try {
      value = parsers[at](text);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      throw new BadRow(
        `${quotedCell(text)} does not fit: ${error.message.replace(/(: '.*')? (for column|in value for) .*$/s, '')}`,
        column.name,
      );
    }
    if (value === undefined) throw new BadRow(`${quotedCell(text)} is not ${kindOf(column)}`, column.name);
    return value;
  }

  return (record) => {
    const { length } = record.cells;
    if (length < needed || (length > width && record.cells.slice(width).some(Boolean))) {
      throw new BadRow(
        `The row has ${length} ${length === 1 ? 'cell' : 'cells'}, not ${width}`,
        columns.find(({ source }) => source >= length)?.name ?? null,
      );
    }
    return columns.map((column, at) => readCell(record, column, at));
  };
}
