<script setup lang="ts">
import { computed } from 'vue';
import type { Part } from '../../../engine/inspect/parts/part';
import FieldList from '../widgets/FieldList.vue';
import { explain, partTitle } from './glossary/glossary';
import { addressOf } from './links';

/** Decoded fields as a list, with `notes` each followed by its sentence. */
const props = defineProps<{ parts: readonly Pick<Part, 'name' | 'label' | 'value' | 'link'>[]; notes?: boolean }>();
const fields = computed(() =>
  props.parts.map((part) => ({
    label: part.label ?? partTitle(part),
    value: part.value ?? '',
    note: props.notes && part.label === undefined ? explain(part.name) : undefined,
    to: part.link && addressOf(part.link),
  })),
);
</script>

<template>
  <FieldList class="part-fields" :fields="fields" />
</template>

<style scoped>
dl.part-fields {
  grid-template-columns: fit-content(69%) minmax(0, 1fr);
  column-gap: 8px;
}
.part-fields :deep(dt) {
  font-size: 11.5px;
}
</style>
