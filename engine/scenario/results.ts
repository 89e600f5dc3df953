import type { Action, Step } from './scenario';

/** How a statement ended. Values are the text that a client gets, with bytes as `0x…`. */
export type Outcome =
  | { kind: 'rows'; columns: string[]; rows: (string | null)[][] }
  | { kind: 'ok'; affectedRows: number }
  | { kind: 'error'; errno: number; message: string };

export const LOST_CONNECTION: Outcome = { kind: 'error', errno: 2013, message: 'Lost connection to the server' };
export const NO_SERVER: Outcome = { kind: 'error', errno: 2002, message: "Can't connect: the engine is not running" };

const WAITS = 'waits';
const OK = 'ok';
/** Text that would read as something else, or lose its edges, goes in quotes. */
const NEEDS_QUOTES = /^$|^NULL$|^[\s"]|\s$|[|\p{Cc}\u2028\u2029]/u;
const WIDEST_PADDING = 40;
const ERROR_LINE = /^((?:\S+: )?error \d+)\b.*/;

function cellText(value: string | null): string {
  if (value === null) return 'NULL';
  if (!NEEDS_QUOTES.test(value)) return value;
  return JSON.stringify(value).replace(
    /[|\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function tableLines(table: (string | null)[][]): string[] {
  const cells = table.map((row) => row.map(cellText));
  const widths = cells[0].map((_, at) => cells.reduce((widest, row) => Math.max(widest, row[at].length), 0));
  return cells.map(
    (row) => `| ${row.map((cell, at) => cell.padEnd(Math.min(widths[at], WIDEST_PADDING))).join(' | ')} |`,
  );
}

function outcomeLines(outcome: Outcome): string[] {
  if (outcome.kind === 'error') return [`error ${outcome.errno}: ${outcome.message.replace(/\s+/g, ' ').trim()}`];
  if (outcome.kind === 'rows')
    return outcome.rows.length > 0 ? tableLines([outcome.columns, ...outcome.rows]) : ['no rows'];
  const { affectedRows } = outcome;
  return [affectedRows === 0 ? OK : `${affectedRows} ${affectedRows === 1 ? 'row' : 'rows'} affected`];
}

/** A step's result: first its own statement's, then those of the waiting statements that it let finish, by name. */
export function resultLines(action: Action, ended: ReadonlyMap<string, Outcome>): string[] {
  const own = action.kind === 'sql' ? action.connection : undefined;
  const lines: string[] = [];
  if (own !== undefined) {
    const outcome = ended.get(own);
    lines.push(...(outcome ? outcomeLines(outcome).filter((line) => line !== OK) : [WAITS]));
  }
  for (const name of [...ended.keys()].sort()) {
    if (name !== own) lines.push(...outcomeLines(ended.get(name)!).map((line) => `${name}: ${line}`));
  }
  return lines;
}

/** Leaves out what may differ between two right answers: padding and the wording of errors. */
function essence(lines: readonly string[], varies: boolean): string {
  const bare = lines.map((line) => line.replace(ERROR_LINE, '$1').replace(/\s*\|\s*/g, '|'));
  const kept = varies ? bare.filter((line, at) => at === 0 || !line.startsWith('|')) : bare;
  return kept.filter((line) => line !== OK).join('\n');
}

export function matchesRecord({ action, recorded }: Step, results: readonly string[]): boolean {
  const varies = action.kind === 'sql' && action.varies;
  return essence(recorded, varies) === essence(results, varies);
}
