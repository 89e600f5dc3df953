<script setup lang="ts">
import { computed } from 'vue';
import type { Part } from '../../../engine/inspect/parts/part';
import { explain, partTitle } from './glossary/glossary';
import { t } from './messages';
import { partKey } from './parts';

const BYTES_SHOWN = 7;

/** One record, taken apart from left to right: each field's name, bytes and value. `origin` is marked. */
const props = defineProps<{ part: Part; bytes: Uint8Array; colour: string; origin?: number; path: readonly Part[] }>();
const emit = defineEmits<{ pick: [part: Part] }>();

function hexOf({ start, end }: Part): string {
  const shown = [...props.bytes.subarray(start, Math.min(end, start + BYTES_SHOWN))];
  return shown.map((byte) => byte.toString(16).padStart(2, '0')).join(' ') + (end - start > BYTES_SHOWN ? '…' : '');
}

function colourOf({ name, end }: Part): string {
  if (name.startsWith('DB_')) return 'var(--orange)';
  return props.origin !== undefined && end <= props.origin && name !== 'column' ? 'var(--green)' : props.colour;
}

const atOrigin = computed(() => props.part.parts?.find(({ start }) => start === props.origin));
</script>

<template>
  <div class="anatomy scroll" role="group" :aria-label="partTitle(part)">
    <div
      v-for="field in part.parts"
      :key="partKey(field)"
      class="field"
      :class="{
        origin: field === atOrigin,
        selected: path.includes(field),
        whole: colourOf(field) !== colour,
      }"
      :style="{ '--colour': colourOf(field) }"
      :title="field === atOrigin ? t('origin', { n: origin }) : explain(field.name)"
      @click="emit('pick', field)"
    >
      <span class="name ellipsis">{{ field.label ?? partTitle(field) }}</span>
      <span class="bytes mono ellipsis">{{ hexOf(field) || '∅' }}</span>
      <span class="value mono ellipsis">{{ field.value }}</span>
    </div>
  </div>
</template>

<style scoped>
.anatomy {
  display: flex;
  flex: none;
  gap: 2px;
  padding-bottom: 2px;
}
.field {
  display: grid;
  flex: 0 1 auto;
  min-width: 62px;
  max-width: 180px;
  font-size: 11px;
  cursor: pointer;
}
/* Short of room, the table's columns give some up, and InnoDB's own fields do not. */
.whole {
  flex-shrink: 0;
}
.field > * {
  padding: 0 5px;
  font-size: inherit;
}
.name {
  color: var(--text-muted);
}
.bytes {
  border-radius: 2px;
  background: color-mix(in srgb, var(--colour) 22%, var(--surface));
  line-height: 20px;
}
.value {
  min-height: 16px;
}
.origin {
  padding-left: 2px;
  border-left: 2px solid var(--text);
}
.selected .bytes {
  outline: 1.5px solid var(--text);
  outline-offset: -1px;
}
</style>
