// The first reading of a file's rows. It fills the columns' profiles, and finds the rows that are not data.
import type { Control, Findings } from '../report';
import type { ColumnProfile } from './column-profile';
import type { CsvTable } from './csv-table';
import { isData } from './layout';
import type { CsvRecord } from './records';

const TOTALS_LABEL = /^((grand )?totals?|sum|summe|gesamt|合计|总计|合計|總計)\s*[:：]?$/i;
const BRACKETED = /^[([].*[)\]]$/;
const UNIT = /^([kcm]?[gmls]|t|h|min|pcs|k?Wh?|USD|EUR|GBP|CNY|JPY|RMB|万?元|件|个|\S{0,4}[%$€£¥°℃²³µ]\S{0,4})$/;
const FEWEST_ROWS = 2;

const mayBeUnits = ({ cells }: CsvRecord): boolean =>
  !cells.some((cell) => /\d/.test(cell)) && cells.some((cell) => UNIT.test(cell) || BRACKETED.test(cell));

function mayBeTotals({ cells }: CsvRecord): boolean {
  const label = cells.findIndex(Boolean);
  return TOTALS_LABEL.test(cells[label] ?? '') && cells.slice(label + 1).every((cell) => cell === '' || isData(cell));
}

/** Every word in it stands over a column of numbers or dates, or is in brackets. */
function isUnits({ cells }: CsvRecord, profiles: ColumnProfile[]): boolean {
  const overFigures = profiles.map((one) => one.values >= FEWEST_ROWS && (one.holdsNumbers || one.holdsDates));
  return (
    cells.some((cell, at) => overFigures[at] && cell !== '') &&
    cells.every((cell, at) => overFigures[at] || /^-?$/.test(cell) || BRACKETED.test(cell))
  );
}

const addsUp = ({ cells }: CsvRecord, profiles: ColumnProfile[]): boolean =>
  profiles.some((profile, at) => profile.values >= FEWEST_ROWS && profile.sumsTo(cells[at]));

/** Returns the number of rows of data read. A row of units or totals is left out of the table, and noted. */
export async function survey(
  table: CsvTable,
  profiles: ColumnProfile[],
  notes: Findings,
  control: Control,
  mostRows: number,
): Promise<number> {
  let rows = 0;
  let units: CsvRecord | undefined;
  let totals: CsvRecord | undefined;
  let isFirst = table.layout.header !== undefined;

  function add(record: CsvRecord): void {
    for (let at = 0; at < profiles.length; at++) {
      const text = table.textOf(record, at);
      if (text) profiles[at].add(text, record.line);
    }
    rows++;
  }

  function leaveOut({ line }: CsvRecord, what: string): void {
    table.leftOut.add(line);
    notes.add(line, `This row holds the columns' ${what}, and is left out. A verbatim import keeps it`);
  }

  for await (const batch of table.batches()) {
    for (const record of batch) {
      // The cells of a row of the wrong width may be in the wrong columns.
      if (record.cells.length < profiles.length || record.cells.slice(profiles.length).some(Boolean)) continue;
      if (totals) add(totals);
      totals = undefined;
      if (table.verbatim) add(record);
      else if (isFirst && mayBeUnits(record)) units = record;
      else if (mayBeTotals(record)) totals = record;
      else add(record);
      isFirst = false;
    }
    control.onProgress?.({ phase: 'checking', share: table.file.share, rows });
    if (rows >= mostRows) break;
  }

  if (totals && addsUp(totals, profiles)) leaveOut(totals, 'totals');
  else if (totals) {
    add(totals);
    notes.add(totals.line, 'This looks like a row of totals, but the rows above do not add up to it, so it is kept');
  }
  if (units && isUnits(units, profiles)) leaveOut(units, 'units');
  else if (units) add(units);
  return rows;
}
