export type ImportFormat = 'sql' | 'csv';
export type DateOrder = 'dmy' | 'mdy' | 'ymd';
export type DecimalMark = '.' | ',';

/** How to read a file. What is left out is detected, and asked for where the file leaves it open. */
export interface ReadingOptions {
  format?: ImportFormat;
  encoding?: string;
  delimiter?: string;
  /** Lines above the header, or above the first row. */
  skipLines?: number;
  header?: boolean;
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  /** Keep every text as it is: no trimming, no NULL for `NULL` or `\N`, no removal of a formula's guard or of totals. */
  verbatim?: boolean;
}

export interface ImportOptions extends ReadingOptions {
  /** Created if it is missing. A script may name its own. */
  database?: string;
  /** For CSV; created if it is missing. By default, the file's name. */
  table?: string;
  /** Go on after a bad row or a failed statement, and list it. */
  keepGoing?: boolean;
}

export type AskedOption = 'encoding' | 'delimiter' | 'header' | 'decimalMark' | 'dateOrder';

/** Something that the file can mean in several ways. */
export interface Question {
  option: AskedOption;
  line: number;
  column: string | null;
  /** The text that raises the question, and what each answer would make of it. */
  text: string;
  choices: { answer: string | boolean; reading: string }[];
}

/** Thrown before anything is changed. */
export class AmbiguousFileError extends Error {
  override name = 'AmbiguousFileError';

  constructor(readonly questions: Question[]) {
    super(questions.map(({ line, text }) => `Line ${line}: "${text}" can be read in more than one way`).join('\n'));
  }
}

/** The file cannot be imported at all. */
export class ImportError extends Error {
  override name = 'ImportError';
}
