<script setup lang="ts">
import { X } from '@lucide/vue';
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue';
import { t } from '../shared-messages';
import IconButton from './IconButton.vue';

/** Open while it is mounted. The slot `actions` holds the buttons at its foot. */
const { width = 520 } = defineProps<{ title: string; width?: number }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');

onMounted(() => dialog.value?.showModal());
// Only a dialog that is closed, and not just removed, gives the keyboard back to what opened it.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :aria-label="title" :style="{ width: `${width}px` }" @cancel.prevent="emit('close')">
    <h2>{{ title }}</h2>
    <div class="body"><slot /></div>
    <footer v-if="$slots.actions" class="row"><slot name="actions" /></footer>
    <IconButton class="dismiss" :icon="X" :label="t('close')" @click="emit('close')" />
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  max-width: 94vw;
  max-height: 88vh;
  padding: 0;
  border: 1px solid var(--border-strong);
  border-radius: 8px;
  background: var(--surface);
  color: inherit;
  box-shadow: var(--shadow);
}
dialog::backdrop {
  background: rgb(0 0 0 / 35%);
}
h2 {
  padding: 14px 44px 6px 16px;
  font-size: 15px;
}
.body {
  display: flex;
  flex-direction: column;
  gap: 10px;
  padding: 6px 16px 16px;
  overflow: auto;
}
footer {
  justify-content: flex-end;
  padding: 10px 16px;
  border-top: 1px solid var(--border);
}
.dismiss {
  position: absolute;
  top: 10px;
  right: 10px;
}
</style>
