import { reactive } from 'vue';

const ENTRIES_KEPT = 500;
const LONGEST_ENTRY = 20_000;

export interface HistoryEntry {
  sql: string;
  connection: string;
  time: number;
}

/** The latest first. */
export const history = reactive({ entries: [] as HistoryEntry[] });

export function addToHistory(connection: string, statements: string[]): void {
  const time = Date.now();
  const added = statements.filter((sql) => sql.length <= LONGEST_ENTRY).map((sql) => ({ sql, connection, time }));
  const seen = new Set<string>();
  history.entries = [...added.reverse(), ...history.entries]
    .filter(({ sql }) => !seen.has(sql) && seen.add(sql))
    .slice(0, ENTRIES_KEPT);
}

/** For scripts that are being closed, so that a slip of the mouse does not lose them. */
export function keepInHistory(connection: string, scripts: { text: string }[]): void {
  addToHistory(connection, scripts.map(({ text }) => text.trim()).filter(Boolean));
}
