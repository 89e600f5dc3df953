import { quoteName } from '../../schema/quote-name';
import type { ColumnSchema, TableSchema } from '../../schema/table-schema';
import { type ColumnType, familyOf, isNumeric, makeType } from '../../values/column-type';
import { maxByteLength } from '../../values/stored-type';
import { typeName } from '../../values/type-name';
import {
  AmbiguousFileError,
  type AskedOption,
  type DateOrder,
  type DecimalMark,
  ImportError,
  type Question,
  type ReadingOptions,
} from '../options';
import { type Control, type FindingList, Findings } from '../report';
import { ColumnProfile } from './column-profile';
import { commonChoice, type Convention } from './convention';
import type { CsvTable } from './csv-table';
import { nameKey } from './layout';
import { survey } from './survey';

/** One column of the file, and the column of the table that it fills. */
export interface PlannedColumn {
  /** Its place in a record. */
  source: number;
  name: string;
  type: ColumnType;
  /** What an empty cell gives; `refuse` in a column that must have a value. */
  whenEmpty: 'NULL' | 'DEFAULT' | "''" | 'refuse';
  mark: DecimalMark;
  order: DateOrder;
}

export interface CsvPlan {
  columns: PlannedColumn[];
  /** The column list of CREATE TABLE, if there is no table yet. */
  definition: string | undefined;
  /** Rows that are left out, and cells that may have given a new column the wrong type. */
  notes: FindingList;
  /** What the cells showed, where they showed anything. */
  decimalMark: DecimalMark | undefined;
  dateOrder: DateOrder | undefined;
}

const MAX_NAME_LENGTH = 64;
const MOST_COLUMNS = 1017;
/** VARCHARs may take this much of the 65,535 bytes of a row; further ones become TEXT. */
const VARCHAR_BUDGET = 48_000;

/** A name that MySQL accepts. */
export function usableName(text: string): string {
  return text
    .normalize()
    .replace(/[\s\0]+/g, ' ')
    .replace(/[\u{10000}-\u{10ffff}\ufeff]/gu, '')
    .trim()
    .slice(0, MAX_NAME_LENGTH)
    .trimEnd();
}

function newNames({ layout: { header, width } }: CsvTable): string[] {
  const taken = new Set<string>();
  return Array.from({ length: width }, (_, at) => {
    const wanted = usableName(header?.cells[at] ?? '') || `column_${at + 1}`;
    let name = wanted;
    for (let count = 2; taken.has(name.toLowerCase()); count++)
      name = `${wanted.slice(0, MAX_NAME_LENGTH - 5)}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** For each cell of a row, its column; undefined under an empty header. */
function matchColumns(
  { layout: { header, width, skipLines } }: CsvTable,
  { columns }: TableSchema,
): (ColumnSchema | undefined)[] {
  const names = columns.map(({ name }) => name).join(', ');
  if (!header) {
    if (width === columns.length) return columns;
    throw new ImportError(
      `Line ${skipLines + 1} has ${width} cells and is no header, but the table has ${columns.length} columns: ${names}`,
    );
  }
  const matched = header.cells.map((cell) => {
    const column =
      columns.find(({ name }) => name === cell) ?? columns.find(({ name }) => nameKey(name) === nameKey(cell));
    if (column || cell === '') return column;
    throw new ImportError(`Line ${header.line}: the table has no column "${cell}". Its columns are: ${names}`);
  });
  const twice = matched.find((column, at) => column && matched.indexOf(column) !== at);
  if (twice) throw new ImportError(`Line ${header.line} names the column ${twice.name} twice`);
  return matched;
}

function whenEmpty(column: ColumnSchema): PlannedColumn['whenEmpty'] {
  if (column.nullable) return 'NULL';
  if (column.autoIncrement || column.default.kind !== 'none') return 'DEFAULT';
  return familyOf(column.type) === 'string' && column.type.kind !== 'enum' ? "''" : 'refuse';
}

function profileFor(column: ColumnSchema | undefined): ColumnProfile {
  if (!column) return new ColumnProfile();
  return new ColumnProfile(
    isNumeric(column.type) ? 'numbers' : familyOf(column.type) === 'datetime' ? 'dates' : 'other',
  );
}

function definitionOf(columns: PlannedColumn[], keyed: boolean): string {
  return columns
    .map(({ name, type }, at) => `${quoteName(name)} ${typeName(type)}${keyed && at === 0 ? ' PRIMARY KEY' : ''}`)
    .join(', ');
}

/** Reads the rows, or the first `mostRows`, to learn their types and spellings. Asks about what they leave open. */
export async function planCsv(
  table: CsvTable,
  schema: TableSchema | undefined,
  options: ReadingOptions,
  control: Control,
  mostRows = Infinity,
): Promise<CsvPlan> {
  const { header, width, delimiter } = table.layout;
  if (width > MOST_COLUMNS) throw new ImportError(`The file has ${width} columns; a table can have ${MOST_COLUMNS}`);
  const targets = schema && matchColumns(table, schema);
  const names = targets?.map((column) => column?.name ?? '') ?? newNames(table);
  const profiles = names.map((_, at) => profileFor(targets?.[at]));
  const notes = new Findings();
  const rows = await survey(table, profiles, notes, control, mostRows);

  const decimalMark =
    options.decimalMark ?? commonChoice(profiles.filter((one) => one.holdsNumbers).map(({ marks }) => marks));
  const dateOrder =
    options.dateOrder ?? commonChoice(profiles.filter((one) => one.holdsDates).map(({ orders }) => orders));
  const questions = new Map<AskedOption, Question>();
  function settle<Choice extends string>(
    option: AskedOption,
    at: number,
    convention: Convention<Choice>,
    hint: Choice | undefined,
  ): Choice {
    const answer = (options[option] as Choice | undefined) ?? convention.settle(hint);
    if (typeof answer === 'string') return answer;
    // Where semicolons part the cells the decimal mark is often a comma; elsewhere 1.234 means what it means in SQL.
    if (
      option === 'decimalMark' &&
      delimiter !== ';' &&
      /^-?\d+\.\d{3}$/.test(answer.text) &&
      convention.possible.length > 0
    )
      return '.' as Choice;
    if (!questions.has(option)) questions.set(option, { option, column: names[at], ...answer });
    return answer.choices[0].answer as Choice;
  }

  let varcharBytes = 0;
  const columns = profiles.flatMap((profile, at): PlannedColumn[] => {
    const target = targets?.[at];
    if (header?.cells[at] === '' && profile.values === 0) return [];
    if (targets && !target) throw new ImportError(`Column ${at + 1} has values but no name in line ${header?.line}`);
    const mark = profile.holdsNumbers ? settle('decimalMark', at, profile.marks, decimalMark) : '.';
    const order = profile.holdsDates ? settle('dateOrder', at, profile.orders, dateOrder) : 'ymd';
    const remark = target ? undefined : profile.remark(names[at], mark);
    if (remark) notes.add(remark.line, remark.message, names[at]);
    let type = target?.type ?? profile.type(mark);
    if (!target && type.kind === 'varchar' && (varcharBytes += maxByteLength(type)) > VARCHAR_BUDGET)
      type = makeType('text');
    return [{ source: at, name: names[at], type, whenEmpty: target ? whenEmpty(target) : 'NULL', mark, order }];
  });
  if (questions.size > 0) throw new AmbiguousFileError([...questions.values()]);

  const [first] = profiles;
  const keyed = nameKey(names[0]) === 'id' && first.holdsNumbers && first.ascending && first.values === rows;
  return {
    columns,
    definition: schema ? undefined : definitionOf(columns, keyed),
    notes: notes.toPlain(),
    decimalMark,
    dateOrder,
  };
}
