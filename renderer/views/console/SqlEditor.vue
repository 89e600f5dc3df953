<script setup lang="ts">
import { editor, KeyCode, KeyMod, MarkerSeverity, Range } from 'monaco-editor/editor';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { keyLabel } from '../../shared/commands';
import { t } from './messages';
import { scopes } from './monaco';
import type { PaneRun, RunRequest } from './pane-run';
import type { SavedPane, Script } from './saved-panes';
import { useConsole } from './store';

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--font-mono'),
  fontSize: 12.5,
  lineHeight: 19,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 10,
  minimap: { enabled: false },
  overviewRulerLanes: 0,
  padding: { top: 6, bottom: 6 },
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 8, horizontalScrollbarSize: 8, useShadows: false },
  // Enter must always end a line: Tab takes a suggestion.
  acceptSuggestionOnEnter: 'off',
  wordBasedSuggestions: 'off',
  wordWrap: 'on',
};

const props = defineProps<{ pane: SavedPane; run: PaneRun }>();
const emit = defineEmits<{ run: [all: boolean] }>();
const store = useConsole();
const container = useTemplateRef('container');
const models = new Map<string, editor.ITextModel>();
let view: editor.IStandaloneCodeEditor;
let running: editor.IEditorDecorationsCollection;

function modelOf(script: Script): editor.ITextModel {
  let model = models.get(script.id);
  if (model) return model;
  models.set(script.id, (model = editor.createModel(script.text, 'mysql')));
  scopes.set(model, () => ({
    databases: store.databases ?? [],
    functions: store.functions ?? [],
    current: props.pane.database,
  }));
  model.updateOptions({ tabSize: 2 });
  model.onDidChangeContent(() => {
    script.text = model.getValue();
    editor.setModelMarkers(model, 'engine', []);
  });
  return model;
}

function showScript(): void {
  const { scripts, shown } = props.pane;
  view.setModel(modelOf(scripts.find(({ id }) => id === shown) ?? scripts[0]));
  for (const [id, model] of models) {
    if (!scripts.some((script) => script.id === id) && models.delete(id)) model.dispose();
  }
}

/** Marks the statement that is running, and the place of an error, while the script still reads as it did. */
function markRun(): void {
  const { request, report } = props.run;
  const model = models.get(request?.source?.script ?? '');
  running.clear();
  if (!model || !request?.source) return;
  editor.setModelMarkers(model, 'engine', []);
  const base = request.source.offset;
  if (!model.getValue().startsWith(request.text, base)) return;
  const rangeOf = (from: number, length: number): Range =>
    Range.fromPositions(model.getPositionAt(base + from), model.getPositionAt(base + from + length));
  if (report?.current && props.run.running && model === view.getModel()) {
    const range = rangeOf(report.current.offset, report.current.length);
    running.set([{ range, options: { isWholeLine: true, className: 'running-statement' } }]);
  }
  const last = report?.statements.at(-1);
  if (!last?.failure) return;
  const { position, message, errno } = last.failure;
  const from = last.offset + Math.min(position ?? 0, last.length - 1);
  const word = /^(?:[\p{L}\p{N}_$]+|[^])/u.exec(request.text.slice(from, from + 64))![0];
  const range = rangeOf(from, position === undefined ? last.length : word.length);
  editor.setModelMarkers(model, 'engine', [{ ...range, message, code: `${errno}`, severity: MarkerSeverity.Error }]);
  if (model === view.getModel()) view.revealRangeInCenterIfOutsideViewport(range);
}

function request(all: boolean): RunRequest {
  const model = view.getModel()!;
  const selection = view.getSelection()!;
  const offset = model.getOffsetAt(selection.getStartPosition());
  const script = props.pane.shown;
  if (all || selection.isEmpty()) {
    return { text: model.getValue(), cursor: all ? undefined : offset, source: { script, offset: 0 } };
  }
  return { text: model.getValueInRange(selection), source: { script, offset } };
}

function append(sql: string): void {
  const model = view.getModel()!;
  const end = model.getFullModelRange().getEndPosition();
  view.executeEdits(null, [{ range: Range.fromPositions(end), text: `${end.column > 1 ? '\n' : ''}${sql};` }]);
  view.setPosition(model.getFullModelRange().getEndPosition());
  view.revealLine(model.getLineCount());
  // After the dialog that chose it has closed.
  requestAnimationFrame(() => view.focus());
}

onMounted(() => {
  view = editor.create(container.value!, { ...OPTIONS, model: null });
  running = view.createDecorationsCollection();
  const keys = KeyMod.CtrlCmd | KeyCode.Enter;
  view.addAction({ id: 'run', label: t('runHint'), keybindings: [keys], run: () => emit('run', false) });
  view.addAction({
    id: 'runAll',
    label: t('runAllHint'),
    keybindings: [keys | KeyMod.Shift],
    run: () => emit('run', true),
  });
  watch(() => [props.pane.shown, props.pane.scripts.length], showScript, { immediate: true });
  watch(() => [props.run.report, props.run.running], markRun);
  watch(
    () => ({
      ariaLabel: t('editor', { name: props.pane.name }),
      placeholder: t('placeholder', { keys: keyLabel('Mod+Enter') }),
    }),
    (texts) => view.updateOptions(texts),
    { immediate: true },
  );
});
onBeforeUnmount(() => [view, ...models.values()].forEach((part) => part.dispose()));
defineExpose({ request, append, focus: () => view.focus() });
</script>

<template>
  <div ref="container" class="sql-editor" />
</template>

<style scoped>
.sql-editor {
  overflow: hidden;
}
:deep(.monaco-editor),
:deep(.monaco-editor *:focus-visible) {
  outline: none;
}
:deep(.running-statement) {
  background: color-mix(in srgb, var(--warning) 18%, transparent);
}
</style>
