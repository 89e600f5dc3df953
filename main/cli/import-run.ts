import { statSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import type { SqlServer } from '../../engine/sql/server';
import type { CsvPreview, CsvReading } from '../../engine/transfer/csv/preview';
import { importFile, previewImport } from '../../engine/transfer/import';
import { InputFile } from '../../engine/transfer/input-file';
import { AmbiguousFileError, type ImportOptions, type Question } from '../../engine/transfer/options';
import type { FindingList } from '../../engine/transfer/report';
import { varchar } from '../../engine/values/column-type';
import { type EngineOptions, ExitCode } from './options';
import { ResultPrinter } from './result-printer';
import { counted, printable, ProgressLine } from './terminal';
import { withTerminalControl } from './transfer-control';
import { withEngine } from './with-engine';

export interface ImportFlags extends ImportOptions {
  preview?: boolean;
}

const SHOWN_ROWS = 10;
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

const say = (line: string): void => console.error(printable(line));

function flagFor({ option }: Question, answer: string | boolean): string {
  if (typeof answer === 'boolean') return answer ? '--header' : '--no-header';
  const value = answer === '\t' ? 'tab' : /^[\w-]+$/.test(answer) ? answer : `'${answer}'`;
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}=${value}`;
}

function pose(question: Question, numbered: boolean): void {
  const { line, column, text, choices } = question;
  say(
    `Line ${line}${column === null ? '' : `, column ${column}`}: "${text}" is ambiguous. ${numbered ? 'Which is it?' : 'Run again with one of:'}`,
  );
  choices.forEach(({ answer, reading }, at) =>
    say(`  ${numbered ? `${at + 1}) ` : ''}${flagFor(question, answer).padEnd(26)} ${reading}`),
  );
}

/** Undefined if there is nobody to ask, or they give up. */
async function ask(questions: Question[]): Promise<ImportOptions | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return void questions.forEach((question) => pose(question, false));
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answers: Record<string, string | boolean> = {};
  try {
    for (const question of questions) {
      pose(question, true);
      const choice = question.choices[Number(await terminal.question('Number, or Enter to stop: ')) - 1];
      if (!choice) return undefined;
      answers[question.option] = choice.answer;
    }
    return answers;
  } finally {
    terminal.close();
  }
}

function describeReading({ encoding, delimiter, skipLines, header, decimalMark, dateOrder }: CsvReading): string {
  const facts = [
    encoding,
    delimiter === '\t' ? 'tabs between cells' : `"${delimiter}" between cells`,
    skipLines > 0 && `${counted(skipLines, 'line')} above the table skipped`,
    !header && 'no header',
    decimalMark === ',' && 'decimal commas',
    dateOrder && `dates with the ${ORDER_NAMES[dateOrder]}`,
  ];
  return `Read as ${facts.filter(Boolean).join(', ')}.`;
}

function list({ listed, count }: FindingList, prefix = ''): void {
  for (const { line, column, message } of listed)
    say(`${prefix}Line ${line}${column === null ? '' : `, column ${column}`}: ${message}`);
  if (count > listed.length) say(`… and ${count - listed.length} more.`);
}

function showCsv({ table, createsTable, reading, columns, rows, problems, notes }: CsvPreview): void {
  console.log(
    printable(
      `${describeReading(reading)} The rows would go into ${createsTable ? 'a new table' : 'the table'} ${table}:`,
    ),
  );
  const printer = new ResultPrinter('table');
  printer.columns(columns.map(({ name, type }) => ({ name: `${name} ${type}`, type: varchar(0), nullable: true })));
  for (const { cells } of rows.slice(0, SHOWN_ROWS)) printer.row(cells);
  printer.finish(false);
  list(notes, 'Note. ');
  list(problems);
}

async function attempt(server: SqlServer, path: string, flags: ImportFlags): Promise<void> {
  if (flags.preview) {
    const preview = await previewImport(server, path, flags);
    if (preview.format === 'csv') return showCsv(preview);
    return console.log(
      `A SQL script in ${preview.encoding}. It starts:\n${preview.text.split('\n').map(printable).join('\n')}`,
    );
  }
  const report = await withTerminalControl(new ProgressLine(), (control) => importFile(server, path, flags, control));
  const { outcome, problems, reading, rows, statements } = report;
  if (reading) say(describeReading(reading));
  else if (!report.encoding.startsWith('utf')) say(`Read as ${report.encoding}.`);
  list(report.notes, reading ? 'Note. ' : 'Skipped. ');
  list(problems);
  if (problems.count > 0) process.exitCode ??= ExitCode.Failed;

  const ran = `${counted(statements, 'statement')} ran and inserted ${counted(rows, 'row')}.`;
  const hint = outcome === 'stopped' ? ' --keep-going imports all but what fails.' : '';
  if (outcome === 'done')
    console.log(reading ? printable(`Imported ${counted(rows, 'row')} into ${flags.database}.${report.table}.`) : ran);
  else say(reading ? `Nothing was imported.${hint}` : `The import ended early. Before that, ${ran}${hint}`);
  if (flags.database === undefined && problems.listed[0]?.message.startsWith('Error 1046'))
    say('Name a database with -D.');
}

export async function runImport(
  directory: string,
  engine: EngineOptions,
  path: string,
  flags: ImportFlags,
): Promise<void> {
  // A file that cannot be imported should not leave a new data directory behind.
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${path} is a directory. Name the data directory first, and then the file to import.`);
  const file = new InputFile(path);
  if ((flags.format ?? (await file.format())) === 'csv' && flags.database === undefined && !flags.preview) {
    throw new Error('A CSV file needs a database to go into. Name one with -D.');
  }
  await withEngine(directory, engine, async (server) => {
    for (;;) {
      try {
        return await attempt(server, path, flags);
      } catch (error) {
        if (!(error instanceof AmbiguousFileError)) throw error;
        const answers = await ask(error.questions);
        if (!answers) return void (process.exitCode = ExitCode.Found);
        flags = { ...flags, ...answers };
      }
    }
  });
}
