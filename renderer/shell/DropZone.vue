<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { onMounted, ref } from 'vue';
import { uploadFile } from '../shared/files';
import { desktop } from '../shared/transport';
import EmptyState from '../shared/widgets/EmptyState.vue';
import { useConsole } from '../views/console/store';
import { t } from './messages';
import { openFiles } from './open-files';

const dragging = ref(false);
const consoles = useConsole();

async function drop({ dataTransfer }: DragEvent): Promise<void> {
  dragging.value = false;
  const files = [...(dataTransfer?.files ?? [])];
  if (!desktop && dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory) throw new Error(t('dropFolder'));
  if (files.length === 1 && /\.sql$/i.test(files[0].name)) await consoles.openScript(await uploadFile(files[0]));
  else await openFiles(files);
}

onMounted(() =>
  addEventListener(
    'dragenter',
    (event) => (dragging.value = event.dataTransfer?.types.includes('Files') ?? false),
    true,
  ),
);
</script>

<template>
  <div v-if="dragging" class="drop-zone column" @dragover.prevent @dragleave="dragging = false" @drop.prevent="drop">
    <EmptyState :icon="FileDown" :title="t('dropHere')" :hint="t('dropHint')" />
  </div>
</template>

<style scoped>
.drop-zone {
  position: fixed;
  inset: 0;
  z-index: 30;
  outline: 2px dashed var(--accent);
  outline-offset: -14px;
  background: color-mix(in srgb, var(--surface) 92%, transparent);
}
.drop-zone > * {
  pointer-events: none;
}
</style>
