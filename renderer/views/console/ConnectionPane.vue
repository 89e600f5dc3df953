<script setup lang="ts">
import { Check, ListEnd, Play, Square, Undo2 } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { keyLabel } from '../../shared/commands';
import { useHost } from '../../shared/host-store';
import { appearance } from '../../shared/preferences';
import SplitHandle from '../../shared/widgets/SplitHandle.vue';
import ViewSlot from '../../shared/widgets/ViewSlot.vue';
import { consoleApi } from './client';
import HistoryDialog from './HistoryDialog.vue';
import { t } from './messages';
import PaneHeader from './PaneHeader.vue';
import PaneMenu from './PaneMenu.vue';
import PaneOutput from './PaneOutput.vue';
import type { SavedPane } from './saved-panes';
import ScriptTabs from './ScriptTabs.vue';
import SqlEditor from './SqlEditor.vue';
import { useConsole } from './store';

const props = defineProps<{ pane: SavedPane }>();
const host = useHost();
const store = useConsole();
const editor = useTemplateRef('editor');
const showsHistory = ref(false);
const run = computed(() => store.runOf(props.pane.name));
const info = computed(() => store.connections?.find(({ name }) => name === props.pane.name));
const ready = computed(() => host.running && !run.value.running);
const canEnd = computed(() => ready.value && info.value?.inTransaction === true);

const runEditor = (all: boolean): Promise<unknown> => store.run(props.pane.name, editor.value!.request(all));
const runText = (text: string): Promise<unknown> => store.run(props.pane.name, { text });

/** The button that was pressed is about to be disabled, and would take the keyboard's focus with it. */
function end(statement: string): Promise<unknown> {
  editor.value?.focus();
  return runText(statement);
}

async function statement(): Promise<string> {
  const { text, cursor } = editor.value!.request(false);
  return cursor === undefined ? text : consoleApi.statementAt({ script: text, cursor });
}

defineExpose({ focus: () => editor.value?.focus() });
</script>

<template>
  <section
    class="connection column"
    :aria-label="t('connection', { name: pane.name })"
    :data-connection="pane.name"
    :data-runs="run.finishedRuns"
    @focusin="store.focused = pane.name"
  >
    <PaneHeader :pane="pane" :info="info" :ready="ready" @run="runText">
      <PaneMenu :pane="pane" @history="showsHistory = true" />
    </PaneHeader>
    <div class="toolbar">
      <button
        class="run"
        :class="run.running ? 'danger' : 'primary'"
        :disabled="!host.running"
        :title="run.running ? undefined : `${t('runHint')} (${keyLabel('Mod+Enter')})`"
        @click="run.running ? run.running.abort() : runEditor(false)"
      >
        <component :is="run.running ? Square : Play" />{{ t(run.running ? 'cancel' : 'run') }}
      </button>
      <button
        class="quiet"
        :disabled="!ready"
        :title="`${t('runAllHint')} (${keyLabel('Mod+Shift+Enter')})`"
        @click="runEditor(true)"
      >
        <ListEnd />{{ t('runAll') }}
      </button>
      <ViewSlot name="consoleToolbar" :given="{ connection: pane.name, statement }" />
      <span class="grow" />
      <button class="quiet" :disabled="!canEnd" @click="end('COMMIT')"><Check />{{ t('commit') }}</button>
      <button class="quiet" :disabled="!canEnd" @click="end('ROLLBACK')"><Undo2 />{{ t('rollback') }}</button>
    </div>
    <ScriptTabs v-if="pane.scripts.length > 1" :pane="pane" />
    <SqlEditor
      ref="editor"
      :pane="pane"
      :run="run"
      :style="{ flex: `0 1 ${appearance.editorHeight}px` }"
      @run="runEditor"
    />
    <SplitHandle v-model="appearance.editorHeight" :label="t('editorHeight')" :min="60" :max="900" horizontal />
    <PaneOutput :run="run" :connection="pane.name" />
    <HistoryDialog v-if="showsHistory" @close="showsHistory = false" @choose="editor?.append($event)" />
  </section>
</template>

<style scoped>
.connection {
  overflow: hidden;
  background: var(--surface);
}
.toolbar {
  gap: 2px;
  min-height: 32px;
  padding: 3px 8px;
}
.sql-editor {
  min-height: 60px;
}
.run {
  min-width: 72px;
}
</style>
