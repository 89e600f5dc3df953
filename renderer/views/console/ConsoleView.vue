<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import type { Places } from '../../shared/address';
import { onCommands } from '../../shared/commands';
import { pickFile } from '../../shared/files';
import { useHost } from '../../shared/host-store';
import ConnectionPane from './ConnectionPane.vue';
import { useConsole } from './store';

const props = defineProps<{ place: Places['console'] }>();
const host = useHost();
const store = useConsole();
const panes = useTemplateRef('panes');

function focusPane(name: string | undefined): void {
  panes.value?.find((pane) => pane?.$props.pane.name === name)?.focus();
}

function focusNext(): void {
  focusPane(store.panes[(store.panes.indexOf(store.active) + 1) % store.panes.length].name);
}

watch(
  () => props.place,
  ({ connection }) => focusPane(connection),
  { flush: 'post' },
);
onCommands({
  saveScript: store.saveScript,
  async openScript() {
    const file = await pickFile(['sql', 'txt']);
    if (file) await store.openScript(file);
  },
});
</script>

<template>
  <div class="connections grow scroll" @keydown.f6.capture.prevent="focusNext">
    <ConnectionPane
      v-for="pane in store.panes"
      ref="panes"
      :key="`${host.status.target?.path} ${pane.name}`"
      :pane="pane"
    />
  </div>
</template>

<style scoped>
.connections {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(370px, 100%), 1fr));
  grid-auto-rows: minmax(290px, 1fr);
  gap: 1px;
}
.connections > * {
  box-shadow: 0 0 0 1px var(--border-strong);
}
</style>
