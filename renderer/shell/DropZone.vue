<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { onMounted, ref } from 'vue';
import { onCommands } from '../shared/commands';
import { uploadFile } from '../shared/files';
import { useHost } from '../shared/host-store';
import { desktop } from '../shared/transport';
import EmptyState from '../shared/widgets/EmptyState.vue';
import { useConsole } from '../views/console/store';
import { useTransfer } from '../views/transfer/store';
import { t } from './messages';
import { openFiles } from './open-files';

const IMPORTABLE = /\.(sql|csv|tsv|txt|gz)$/i;
/** A larger one is taken for a dump. */
const LARGEST_DROPPED_SCRIPT = 256 * 1024;

const host = useHost();
const transfer = useTransfer();
const dragging = ref(false);
const consoles = useConsole();

async function drop({ dataTransfer }: DragEvent): Promise<void> {
  dragging.value = false;
  const files = [...(dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  if (!desktop && dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory) throw new Error(t('dropFolder'));
  const [{ name, size }] = files;
  if (files.length > 1 || !IMPORTABLE.test(name)) return openFiles(files);
  if (!host.running) throw new Error(t('dropNeedsEngine'));
  const file = await uploadFile(files[0]);
  if (/\.sql$/i.test(name) && size <= LARGEST_DROPPED_SCRIPT) await consoles.openScript(file);
  else transfer.importing = { file };
}

onCommands({ importFile: () => transfer.chooseImport({}) });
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
