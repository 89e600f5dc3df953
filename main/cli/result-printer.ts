import stringWidth from 'string-width';
import { Signal } from '../../engine/common/steps';
import { cellFormatter, rowWriter } from '../../engine/reader/row-writers';
import type { ResultColumn, ResultSink } from '../../engine/sql/result';
import { isNumeric } from '../../engine/values/column-type';
import type { Value } from '../../engine/values/value';
import { printable } from './terminal';

export type OutputFormat = 'table' | 'tsv' | 'vertical' | 'csv' | 'jsonl';

/** Turns rows into text, of which some may be held back until the end. */
interface Layout {
  start(): string;
  row(values: Value[]): string;
  end(): string;
}

/** A table takes its widths from so many rows, so that a long result needs no more memory than a short one. */
const MEASURED_ROWS = 1000;
const OUTPUT_PIECE = 32 * 1024;
const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\0': '\\0', '\\': '\\\\' };

function cellsOf(columns: readonly ResultColumn[], escape: (text: string) => string): (values: Value[]) => string[] {
  const formatters = columns.map(({ type }) => cellFormatter(type));
  return (values) => formatters.map((format, at) => escape(format(values[at]) ?? 'NULL'));
}

function tableLayout(columns: readonly ResultColumn[]): Layout {
  const cells = cellsOf(columns, printable);
  const names = columns.map(({ name }) => printable(name));
  const held: string[][] = [];
  let widths: number[] | undefined;
  const rule = (): string => `+${widths!.map((width) => '-'.repeat(width + 2)).join('+')}+\n`;
  const line = (row: string[]): string => {
    const padded = row.map((cell, at) => {
      const padding = ' '.repeat(Math.max(0, widths![at] - stringWidth(cell)));
      return row !== names && isNumeric(columns[at].type) ? padding + cell : cell + padding;
    });
    return `| ${padded.join(' | ')} |\n`;
  };
  const release = (): string => {
    widths = names.map((name, at) => Math.max(stringWidth(name), ...held.map((row) => stringWidth(row[at]))));
    return rule() + line(names) + rule() + held.splice(0).map(line).join('');
  };
  return {
    start: () => '',
    row: (values) => (widths ? line(cells(values)) : held.push(cells(values)) < MEASURED_ROWS ? '' : release()),
    end: () => (widths ? rule() : held.length === 0 ? '' : release() + rule()),
  };
}

function verticalLayout(columns: readonly ResultColumn[]): Layout {
  const cells = cellsOf(columns, printable);
  const width = Math.max(...columns.map(({ name }) => stringWidth(name)));
  const labels = columns.map(({ name }) => ' '.repeat(width - stringWidth(name)) + printable(name));
  const stars = '*'.repeat(27);
  let count = 0;
  return {
    start: () => '',
    row: (values) =>
      `${stars} ${++count}. row ${stars}\n${cells(values)
        .map((cell, at) => `${labels[at]}: ${cell}\n`)
        .join('')}`,
    end: () => '',
  };
}

function tsvLayout(columns: readonly ResultColumn[]): Layout {
  const escape = (text: string): string => text.replace(/[\t\n\r\0\\]/g, (char) => TSV_ESCAPES[char]);
  const cells = cellsOf(columns, escape);
  return {
    start: () => `${columns.map(({ name }) => escape(name)).join('\t')}\n`,
    row: (values) => `${cells(values).join('\t')}\n`,
    end: () => '',
  };
}

function layoutFor(format: OutputFormat, columns: readonly ResultColumn[]): Layout {
  if (format === 'csv' || format === 'jsonl') return rowWriter(format, { table: '', columns: [...columns] });
  return { table: tableLayout, vertical: verticalLayout, tsv: tsvLayout }[format](columns);
}

/** Prints one statement's rows as they come, no faster than standard output takes them. */
export class ResultPrinter implements ResultSink {
  /** Undefined if the statement had no result set. */
  rowCount: number | undefined;
  private layout: Layout | undefined;
  private pending = '';

  constructor(private readonly format: OutputFormat) {}

  columns(columns: readonly ResultColumn[]): void {
    this.layout = layoutFor(this.format, columns);
    this.pending = this.layout.start();
    this.rowCount = 0;
  }

  row(values: readonly Value[]): Signal | undefined {
    this.rowCount!++;
    this.pending += this.layout!.row(values as Value[]);
    if (this.pending.length < OUTPUT_PIECE) return undefined;
    const written = new Signal();
    process.stdout.write(this.pending, () => written.fire());
    this.pending = '';
    return written;
  }

  /** After a failure, a heading without rows is left out. */
  finish(failed: boolean): void {
    if (this.layout && !(failed && this.rowCount === 0)) process.stdout.write(this.pending + this.layout.end());
  }
}
