// What a view gives: its data for --json, and the same as tables.
import type { Part } from '../../../engine/inspect/parts/part';
import { BIGINT, varchar } from '../../../engine/values/column-type';
import { printable } from '../terminal';
import { ResultPrinter } from '../result-printer';

export type Row = Record<string, string | number | null>;

/** A titled table, or lines of text. */
export type Section = { title: string; rows: Row[] } | string;

export interface Report {
  data: unknown;
  sections: Section[];
}

const TEXT = varchar(65535);

function printTable(title: string, rows: Row[]): void {
  console.log(printable(title) + (rows.length === 0 ? ': none' : ''));
  const names = [...new Set(rows.flatMap(Object.keys))];
  const numeric = names.map((name) => rows.every((row) => typeof row[name] === 'number'));
  const printer = new ResultPrinter('table');
  printer.columns(names.map((name, at) => ({ name, type: numeric[at] ? BIGINT : TEXT, nullable: false })));
  for (const row of rows) printer.row(names.map((name) => String(row[name] ?? '').replaceAll('\n', '\\n')));
  printer.finish(false);
}

function bytesAsHex(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  return original instanceof Uint8Array ? Buffer.from(original).toString('hex') : value;
}

export function printReport({ data, sections }: Report, json: boolean): void {
  if (json) return console.log(JSON.stringify(data, bytesAsHex, 2));
  sections.forEach((section, at) => {
    if (at > 0) console.log();
    if (typeof section === 'string') console.log(printable(section));
    else printTable(section.title, section.rows);
  });
}

export const problemLines = (problems: readonly string[]): Section[] =>
  problems.length > 0 ? [problems.map((problem) => `Problem: ${problem}`).join('\n')] : [];

/** Names of ours are in camel case; InnoDB's stay as they are. */
export const spaced = (name: string): string =>
  name.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

export function partRows(parts: readonly Part[], inside: (part: Part) => boolean = () => true, depth = 0): Row[] {
  return parts.flatMap((part) => [
    {
      offset: part.start,
      bytes: part.end - part.start,
      field: `${'  '.repeat(depth)}${spaced(part.name)} ${part.label ?? ''}`.trimEnd(),
      value: part.value ?? '',
    },
    ...(inside(part) ? partRows(part.parts ?? [], inside, depth + 1) : []),
  ]);
}
