// What a .frm file or a CREATE TABLE statement leaves unsaid about the records, and so has to be tried.
import { collationByName } from '../../values/collation';
import { type ColumnType, DEFAULT_COLLATION, isText } from '../../values/column-type';
import { type TableDescription, withDocumentId } from './description';

export interface Guess {
  table: TableDescription;
  /** What the user should be told if this guess is taken. */
  notes: string[];
}

function withTypes(
  table: TableDescription,
  change: (type: ColumnType) => Partial<ColumnType> | false,
): TableDescription {
  const columns = table.columns.map((column) => {
    const changes = change(column.type);
    if (!changes) return column;
    // A constant default is in the stored form of the type that it was declared with.
    const kept = column.default.kind === 'constant' ? ({ kind: 'none' } as const) : column.default;
    return { ...column, type: { ...column.type, ...changes }, default: kept };
  });
  return { ...table, columns, schema: { ...table.schema, columns: columns.slice(0, table.schema.columns.length) } };
}

const hasOldForm = ({ kind }: ColumnType): boolean => kind === 'datetime' || kind === 'time' || kind === 'timestamp';
const hasDefaultCharset = (type: ColumnType): boolean => isText(type) && type.collation === DEFAULT_COLLATION;

function temporalGuesses(guess: Guess, fileIsOld: boolean): Guess[] {
  if (!guess.table.columns.some(({ type }) => hasOldForm(type))) return [guess];
  const old = {
    table: withTypes(guess.table, (type) => hasOldForm(type) && { oldTemporal: true }),
    notes: [...guess.notes, 'Dates and times are in the format from before MySQL 5.6.4.'],
  };
  return fileIsOld ? [old, guess] : [guess, old];
}

function charsetGuesses(guess: Guess): Guess[] {
  if (!guess.table.charsetAssumed || !guess.table.columns.some(({ type }) => hasDefaultCharset(type))) return [guess];
  const others = ['utf8_general_ci', 'latin1_swedish_ci'].map((name) => collationByName(name)!);
  return [
    guess,
    ...others.map(({ id, charset }) => {
      const table = withTypes(guess.table, (type) => hasDefaultCharset(type) && { collation: id });
      const schema = { ...table.schema, options: { ...table.schema.options, collationId: id } };
      const note = `The definition names no character set; the rows fit ${charset.name}, and not utf8mb4.`;
      return { table: { ...table, schema }, notes: [...guess.notes, note] };
    }),
  ];
}

/** The likeliest first. */
export function guessesFor(table: TableDescription, fileIsOld: boolean): Guess[] {
  let guesses: Guess[] = [{ table, notes: [] }];
  if (table.source === 'sdi') return guesses;
  if (table.source === 'ddl') guesses = guesses.flatMap((it) => temporalGuesses(it, fileIsOld)).flatMap(charsetGuesses);
  // Only a table with text can once have had a FULLTEXT index.
  if (!table.columns.some(({ type }) => isText(type))) return guesses;
  return [...guesses, ...guesses.map((guess) => ({ ...guess, table: withDocumentId(guess.table) }))];
}
