import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { GrantedFile } from '../../../main/host/protocol';
import { CONNECTION_NAMES } from '../../shared/connections';
import { saveText } from '../../shared/files';
import { formatBytes } from '../../shared/format';
import { useHost } from '../../shared/host-store';
import { useNavigation } from '../../shared/navigation';
import { dismiss } from '../../shared/notices';
import { appearance } from '../../shared/preferences';
import { remember } from '../../shared/remembered';
import { useLive } from '../../shared/use-live';
import { consoleApi, schemaApi } from './client';
import { history, keepInHistory } from './history';
import { t } from './messages';
import { newPaneRun, restoreRun, runInPane, type PaneRun, type RunRequest } from './pane-run';
import { newPane, newScript, panesOf, saved, type SavedPane } from './saved-panes';

const LARGEST_SCRIPT = 4 * 1024 * 1024;

/** The open directory's connections, their scripts and their output. */
export const useConsole = defineStore('console', () => {
  const host = useHost();
  const navigation = useNavigation();
  const panes = shallowRef<SavedPane[]>([]);
  const runs = new Map<string, PaneRun>();
  const focused = ref('A');
  const active = computed(() => panes.value.find(({ name }) => name === focused.value) ?? panes.value[0]);

  const whileRunning = (): undefined | null => (host.running ? undefined : null);
  const connections = useLive(whileRunning, consoleApi.connections);
  const schemas = useLive(whileRunning, schemaApi.databases, { follow: () => host.pulse?.schemaVersion });

  const functions = useLive(whileRunning, schemaApi.functions, { follow: () => null });

  const restored = Promise.all([remember('console', saved), remember('history', history)]);
  watch(
    () => host.status.target?.path,
    async () => {
      await restored;
      const { target, scratch } = host.status;
      runs.clear();
      panes.value = target?.kind === 'directory' ? panesOf(scratch ? null : target.path, target.name === 'sample') : [];
      if (host.running) await restoreRuns();
    },
    { immediate: true },
  );

  watch(
    () => host.running,
    (running) => running || runs.forEach((state) => (state.outlived = true)),
  );

  function runOf(name: string): PaneRun {
    if (!runs.has(name)) runs.set(name, newPaneRun());
    return runs.get(name)!;
  }

  /** Connections belong to the engine, and so do their results, which a reload of the page therefore finds again. */
  async function restoreRuns(): Promise<void> {
    const { generation } = host.status;
    const latest = await consoleApi.latestRuns().catch(() => []);
    if (generation === host.status.generation) for (const { name, report } of latest) restoreRun(runOf(name), report);
  }

  /** The pane of that name, or by default of the first unused one; added if need be. */
  function paneNamed(
    name = CONNECTION_NAMES.find((free) => !panes.value.some((pane) => pane.name === free))!,
  ): SavedPane {
    if (!panes.value.some((pane) => pane.name === name)) {
      panes.value.push(newPane(name, active.value?.database));
      panes.value.sort((a, b) => a.name.localeCompare(b.name));
    }
    return panes.value.find((pane) => pane.name === name)!;
  }

  async function closePane(name: string): Promise<void> {
    const [{ scripts }] = panes.value.splice(panes.value.indexOf(paneNamed(name)), 1);
    keepInHistory(name, scripts);
    runs.delete(name);
    if (host.running) await consoleApi.disconnect({ connection: name });
  }

  /** Runs SQL on a connection as if it were typed there. The answer tells how it went. */
  async function run(name: string, request: RunRequest): Promise<PaneRun> {
    if (!host.running) throw new Error(t('notRunning'));
    const state = runOf(name);
    if (state.running) throw new Error(t('stillRunning', { name }));
    await runInPane(paneNamed(name), state, request);
    host.noteUserChange();
    return state;
  }

  /** For whatever leaves the user's directory for a scratch one, which would roll their work back unasked. */
  async function expectNoTransaction(): Promise<void> {
    const open = host.running && !host.status.scratch ? await consoleApi.connections() : [];
    const unfinished = open.find(({ inTransaction }) => inTransaction);
    if (unfinished) throw new Error(t('openTransaction', { name: unfinished.name }));
    for (const name of CONNECTION_NAMES) dismiss(t('openTransaction', { name }));
  }

  function reveal(): void {
    if (!appearance.beside) navigation.show('console');
  }

  function addScript(pane: SavedPane, name?: string, text?: string): void {
    let n = 1;
    while (pane.scripts.some((script) => script.name === t('scriptName', { n }))) n++;
    const script = newScript(name ?? t('scriptName', { n }), text);
    pane.scripts.push(script);
    pane.shown = script.id;
  }

  async function openScript({ name, size, grant }: GrantedFile): Promise<void> {
    if (!active.value) throw new Error(t('notRunning'));
    if (size > LARGEST_SCRIPT) throw new Error(t('scriptTooLarge', { name, limit: formatBytes(LARGEST_SCRIPT) }));
    addScript(active.value, name, await consoleApi.readScript({ grant }));
    reveal();
  }

  async function saveScript(): Promise<void> {
    const script = active.value?.scripts.find(({ id }) => id === active.value.shown);
    if (script) await saveText(script.name.replace(/(\.sql)?$/i, '.sql'), script.text);
  }

  return {
    panes,
    focused,
    active,
    connections: connections.data,
    databases: schemas.data,
    functions: functions.data,
    runOf,
    paneNamed,
    closePane,
    run,
    expectNoTransaction,
    reveal,
    addScript,
    openScript,
    saveScript,
  };
});
