<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import type { IndexPageView, RecordView } from '../../../engine/inspect/parts/index-parts';
import { t } from './messages';
import { covers } from './parts';

/** An index page's records in key order, boxed by directory group, and then its garbage list. */
const props = defineProps<{ index: IndexPageView; offset?: number | null; compared?: readonly number[] }>();
const emit = defineEmits<{ pick: [record: RecordView] }>();
const list = useTemplateRef('list');

const groups = computed(() => {
  const { records, garbage, slots } = props.index;
  const found: { title: string; hint?: string; garbage?: boolean; records: RecordView[] }[] = [];
  let members: RecordView[] = [];
  for (const record of records) {
    members.push(record);
    if (record.owned === 0 && record !== records.at(-1)) continue;
    const slot = slots.indexOf(record.origin);
    found.push({ title: t('slot', { n: slot < 0 ? '?' : slot }), hint: t('owns', { slot, n: record.owned }), records: members });
    members = [];
  }
  return garbage.length > 0 ? [...found, { title: t('garbageList'), garbage: true, records: garbage }] : found;
});
const inOrder = computed(() => groups.value.flatMap((group) => group.records));
const selected = computed(() => inOrder.value.find((record) => covers(record, props.offset ?? -1)));

function step(by: number): void {
  const next = inOrder.value[selected.value ? inOrder.value.indexOf(selected.value) + by : 0];
  if (next) emit('pick', next);
}

watch(
  [() => selected.value?.origin, list],
  () => list.value?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <div
    ref="list"
    class="chain scroll"
    role="listbox"
    aria-orientation="horizontal"
    tabindex="0"
    :aria-label="t('chain')"
    @keydown.left.exact.prevent="step(-1)"
    @keydown.right.exact.prevent="step(1)"
  >
    <div v-for="(group, at) in groups" :key="at" class="group" :class="{ garbage: group.garbage }" role="group" :aria-label="group.title">
      <span
        v-for="record in group.records"
        :key="record.origin"
        class="record mono ellipsis"
        :class="{ deleted: record.deleted && !group.garbage, fixed: record.heapNo < 2, compared: compared?.includes(record.origin) }"
        role="option"
        :aria-selected="record === selected"
        :title="`${record.key} · heap_no ${record.heapNo} · @${record.origin}${record.deleted ? ` · ${t('deleteMarked')}` : ''}`"
        @click="emit('pick', record)"
        >{{ record.key }}<small v-if="record.child !== null" class="muted"> ↓{{ record.child }}</small></span
      >
      <span class="title" :title="group.hint">{{ group.title }}</span>
    </div>
  </div>
</template>

<style scoped>
.chain {
  display: flex;
  flex-wrap: wrap;
  align-content: flex-start;
  gap: 4px 6px;
  padding: 2px;
}
.group {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px;
  max-width: 100%;
  padding: 2px 0 2px 2px;
  border: 1px solid color-mix(in srgb, var(--yellow) 45%, var(--surface));
  border-radius: 4px;
}
.title {
  padding: 0 5px 0 3px;
  color: color-mix(in srgb, var(--yellow) 70%, var(--text));
  font-size: 11px;
}
.record {
  max-width: 130px;
  padding: 0 5px;
  border-radius: 2px;
  background: color-mix(in srgb, var(--colour, var(--blue)) 20%, var(--surface));
  font-size: 11px;
  line-height: 18px;
  cursor: pointer;
}
.fixed {
  --colour: var(--brown);
}
.deleted {
  --colour: var(--red);
  text-decoration: line-through;
}
.garbage {
  --colour: var(--grey);
  border: 1px dashed var(--border-strong);
}
.garbage .title {
  color: var(--text-muted);
}
.compared {
  box-shadow: inset 0 -3px var(--orange);
}
.record[aria-selected='true'] {
  outline: 1.5px solid var(--text);
}
</style>
