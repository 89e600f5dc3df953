<script setup lang="ts">
import { computed, ref, useTemplateRef, watch, watchEffect } from 'vue';
import type { IndexPageView, RecordView } from '../../../engine/inspect/parts/index-parts';
import { t } from './messages';
import { covers } from './parts';

const GARBAGE_GROUP = 16;

/** An index page's records in key order, boxed by directory group, and then its garbage list. */
const props = defineProps<{
  index: IndexPageView;
  /** How many groups of a crowded page are drawn at a time. */
  stretch: number;
  offset?: number | null;
  compared?: readonly number[];
}>();
const emit = defineEmits<{ pick: [record: RecordView] }>();
const list = useTemplateRef('list');

/** A slot of null is the garbage list. */
const allGroups = computed(() => {
  const { records, garbage, slots } = props.index;
  const slotOf = new Map(slots.map((origin, slot) => [origin, slot]));
  const found: { slot: number | '?' | null; records: RecordView[] }[] = [];
  let members: RecordView[] = [];
  for (const record of records) {
    members.push(record);
    if (record.owned === 0 && record !== records.at(-1)) continue;
    found.push({ slot: slotOf.get(record.origin) ?? '?', records: members });
    members = [];
  }
  for (let at = 0; at < garbage.length; at += GARBAGE_GROUP)
    found.push({ slot: null, records: garbage.slice(at, at + GARBAGE_GROUP) });
  return found;
});
const inOrder = computed(() => allGroups.value.flatMap((group) => group.records));
const selected = computed(() => inOrder.value.find((record) => covers(record, props.offset ?? -1)));

// Only a stretch of a crowded page is drawn at first: the one around the selection.
const first = ref(0);
const last = ref(props.stretch);
watchEffect(() => {
  const at = Math.max(
    0,
    allGroups.value.findIndex(({ records }) => records.some((record) => record === selected.value)),
  );
  const { length } = allGroups.value;
  if (first.value < length && (!selected.value || (at >= first.value && at < last.value))) return;
  first.value = Math.max(0, Math.min(at - props.stretch / 2, length - props.stretch));
  last.value = first.value + props.stretch;
});
const groups = computed(() =>
  allGroups.value.slice(first.value, last.value).map(({ slot, records }) => ({
    records,
    garbage: slot === null,
    title: slot === null ? t('garbageList') : t('slot', { n: slot }),
    hint: slot === null ? undefined : t('owns', { slot, n: records[records.length - 1].owned }),
  })),
);
const countIn = (from: number, to?: number): number =>
  allGroups.value.slice(from, to).reduce((sum, { records }) => sum + records.length, 0);

function onScroll(): void {
  const box = list.value;
  if (box && box.scrollTop + 2 * box.clientHeight > box.scrollHeight && last.value < allGroups.value.length)
    last.value += props.stretch;
}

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
    @scroll="onScroll"
  >
    <span v-if="first > 0" class="link more" aria-hidden="true" @click="first = Math.max(0, first - stretch)"
      >+{{ countIn(0, first) }}</span
    >
    <div
      v-for="(group, at) in groups"
      :key="at"
      class="group"
      :class="{ garbage: group.garbage }"
      role="group"
      :aria-label="group.title"
    >
      <span
        v-for="record in group.records"
        :key="record.origin"
        class="record mono ellipsis"
        :class="{
          deleted: record.deleted && !group.garbage,
          fixed: record.heapNo < 2,
          compared: compared?.includes(record.origin),
        }"
        role="option"
        :aria-selected="record === selected"
        :title="`${record.key} · heap_no ${record.heapNo} · @${record.origin}${record.deleted ? ` · ${t('deleteMarked')}` : ''}`"
        @click="emit('pick', record)"
        >{{ record.key }}<small v-if="record.child !== null" class="muted"> ↓{{ record.child }}</small></span
      >
      <span class="title" :title="group.hint">{{ group.title }}</span>
    </div>
    <span v-if="last < allGroups.length" class="link more" aria-hidden="true" @click="last += stretch"
      >+{{ countIn(last) }}</span
    >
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
.more {
  padding: 2px 4px;
  cursor: pointer;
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
  scroll-margin: 5px;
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
