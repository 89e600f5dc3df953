import { shallowReactive } from 'vue';
import type { RunReport, StatementReport } from '../../../main/host/api/console/reports';
import { errorText } from '../../shared/api';
import { consoleApi } from './client';
import { addToHistory } from './history';
import { ResultRows } from './result-rows';
import type { SavedPane } from './saved-panes';

const LOG_LINES = 200;

/** Text to run. With `cursor`, only the statement there. `source` tells where in which script the text begins. */
export interface RunRequest {
  text: string;
  cursor?: number;
  source?: { script: string; offset: number };
}

/** What one connection has run, and is running. */
export interface PaneRun {
  request: RunRequest | null;
  /** Of the latest run, as far as it has come. */
  report: RunReport | null;
  /** Why the latest run has no ending, such as a kill. */
  interruption: string | null;
  /** The statements of earlier runs. */
  earlier: StatementReport[];
  results: ResultRows[];
  /** Null unless a run is under way. */
  running: AbortController | null;
  finishedRuns: number;
  /** The engine has ended since the latest run. */
  outlived: boolean;
}

export function newPaneRun(): PaneRun {
  const run = { request: null, report: null, interruption: null, earlier: [], results: [], running: null };
  return shallowReactive({ ...run, finishedRuns: 0, outlived: false });
}

function show(run: PaneRun, report: RunReport): void {
  run.report = report;
  run.results = report.results.map(
    (summary) => run.results.find((known) => known.summary.id === summary.id) ?? new ResultRows(summary),
  );
}

/** Shows a run that ended before this page was loaded, unless the pane has run something since. */
export function restoreRun(run: PaneRun, report: RunReport): void {
  if (!run.request) show(run, report);
}

export async function runInPane(pane: SavedPane, run: PaneRun, request: RunRequest): Promise<void> {
  const running = new AbortController();
  const earlier = [...run.earlier, ...(run.report?.statements ?? [])].slice(-LOG_LINES);
  Object.assign(run, { request, running, earlier, report: null, interruption: null, outlived: false });
  try {
    const { text: script, cursor } = request;
    const report = await consoleApi.run(
      { connection: pane.name, database: pane.database, script, cursor },
      { signal: running.signal, onProgress: (progress) => show(run, progress) },
    );
    show(run, report);
    pane.database = report.database;
    addToHistory(
      pane.name,
      report.statements.map(({ offset, length }) => script.slice(offset, offset + length)),
    );
    await run.results.at(-1)?.want(0);
  } catch (error) {
    run.interruption = errorText(error);
  } finally {
    run.running = null;
    run.finishedRuns++;
  }
}
