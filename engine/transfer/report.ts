import type { ImportFormat } from './options';

export interface Finding {
  line: number;
  /** The column's name, for a bad cell. */
  column: string | null;
  message: string;
}

const SHOWN_LENGTH = 40;

export const quotedCell = (text: string): string =>
  `"${text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text}"`;

/** Counts every finding, and keeps the first few. */
export class Findings {
  static readonly LISTED = 100;
  readonly listed: Finding[] = [];
  count = 0;

  add(line: number, message: string, column: string | null = null): void {
    if (this.count++ < Findings.LISTED) this.listed.push({ line, column, message });
  }

  toPlain(): FindingList {
    return { listed: this.listed.toSorted((a, b) => a.line - b.line), count: this.count };
  }
}

export interface FindingList {
  listed: Finding[];
  count: number;
}

export interface ImportReport {
  format: ImportFormat;
  encoding: string;
  /** If `stopped` or `cancelled`, no row of a CSV file was kept, and a script has run up to that point. */
  outcome: 'done' | 'stopped' | 'cancelled';
  rows: number;
  statements: number;
  /** Bad rows, or failed statements. */
  problems: FindingList;
  /** Of a script, what is not supported and was left out or changed. Of CSV, as in its plan. */
  notes: FindingList;
}

export interface Progress {
  /** What is going on: a first reading of the file, or the work itself. */
  phase: 'checking' | 'importing' | 'exporting';
  /** From 0 to 1; null where the whole is unknown. */
  share: number | null;
  rows: number;
}

export interface Control {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}
