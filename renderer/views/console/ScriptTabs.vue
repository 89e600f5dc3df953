<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import { keepInHistory } from './history';
import { t } from './messages';
import type { SavedPane } from './saved-panes';

const pane = defineModel<SavedPane>('pane', { required: true });

function close(at: number): void {
  const { scripts } = pane.value;
  const [closed] = scripts.splice(at, 1);
  keepInHistory(pane.value.name, [closed]);
  if (pane.value.shown === closed.id) pane.value.shown = scripts[Math.max(at - 1, 0)].id;
}
</script>

<template>
  <div class="scripts">
    <span v-for="(script, at) in pane.scripts" :key="script.id" :class="{ shown: script.id === pane.shown }">
      <button class="quiet" :aria-current="script.id === pane.shown" @click="pane.shown = script.id">
        {{ script.name }}
      </button>
      <IconButton :icon="X" :label="t('closeScript', { name: script.name })" @click="close(at)" />
    </span>
  </div>
</template>

<style scoped>
.scripts {
  display: flex;
  flex: none;
  overflow-x: auto;
  background: var(--surface-sunken);
  color: var(--text-muted);
  font-size: 12px;
}
span {
  display: flex;
}
.shown {
  background: var(--surface);
  color: var(--text);
}
</style>
