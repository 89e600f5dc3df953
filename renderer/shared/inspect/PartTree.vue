<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, reactive, useTemplateRef, watch } from 'vue';
import type { Part } from '../../../engine/inspect/parts/part';
import { rowAfterKey } from '../list-keys';
import { useNavigation } from '../navigation';
import AddressLink from '../widgets/AddressLink.vue';
import { partTitle } from './glossary/glossary';
import { addressOf } from './links';
import { t } from './messages';
import { type ByteRange, overlaps, partKey, toneColour } from './parts';

const ROW_HEIGHT = 21;

/** The parts of a page as an outline. `path` leads to the selected one, and is kept open. */
const props = defineProps<{
  parts: readonly Part[];
  path: readonly Part[];
  colour: string;
  changed?: readonly ByteRange[];
}>();
const emit = defineEmits<{ pick: [part: Part] }>();
const navigation = useNavigation();

/** What the user opened or closed by hand. */
const toggled = reactive(new Map<string, boolean>());
const pathKeys = computed(() => props.path.map(partKey));

interface Row {
  part: Part;
  key: string;
  depth: number;
  opens: boolean;
  open: boolean;
}

function rowsOf(parts: readonly Part[], depth: number): Row[] {
  return parts.flatMap((part) => {
    const key = partKey(part);
    const byDefault = pathKeys.value.includes(key) || (props.path.length === 0 && part.tone === 'header');
    const open = !!part.parts?.length && (toggled.get(key) ?? byDefault);
    const row = { part, key, depth, open, opens: !!part.folded || !!part.parts?.length };
    return open ? [row, ...rowsOf(part.parts ?? [], depth + 1)] : [row];
  });
}

const rows = computed(() => rowsOf(props.parts, 0));
const selected = computed(() => rows.value.findLastIndex(({ key }) => pathKeys.value.includes(key)));
const scroller = useTemplateRef('scroller');
const virtual = useVirtualizer(
  computed(() => ({
    count: rows.value.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  })),
);
const visible = computed(() =>
  virtual.value.getVirtualItems().map(({ index, start }) => ({ ...rows.value[index], index, top: start })),
);

function setOpen(row: Row, open: boolean): void {
  toggled.set(row.key, open);
  if (open && row.part.folded) emit('pick', row.part);
}

function onKey(event: KeyboardEvent): void {
  const row = rows.value.at(Math.max(selected.value, 0));
  const next = rowAfterKey(event, selected.value, rows.value.length);
  if (next !== null) emit('pick', rows.value[next].part);
  else if (!row || event.altKey) return;
  else if (event.key === 'ArrowRight') setOpen(row, true);
  else if (event.key === 'ArrowLeft' && row.open) setOpen(row, false);
  else if (event.key === 'ArrowLeft' && row.depth > 0) emit('pick', props.path[row.depth - 1]);
  else if (event.key === 'Enter' && row.part.link) navigation.go(addressOf(row.part.link));
}

watch(
  () => pathKeys.value.join(),
  () => pathKeys.value.slice(0, -1).forEach((key) => toggled.delete(key)),
);
watch(
  [selected, () => rows.value[selected.value]?.open, scroller],
  ([at]) => {
    const box = scroller.value;
    if (!box || at < 0) return;
    const { open, part } = rows.value[at];
    const needed = Math.min((1 + (open ? (part.parts?.length ?? 0) : 0)) * ROW_HEIGHT, box.clientHeight / 1.5);
    const top = at * ROW_HEIGHT;
    if (top < box.scrollTop || top + needed > box.scrollTop + box.clientHeight) box.scrollTop = top - 2 * ROW_HEIGHT;
  },
  { flush: 'post' },
);
</script>

<template>
  <div ref="scroller" class="outline scroll" role="tree" tabindex="0" :aria-label="t('fields')" @keydown="onKey">
    <div :style="{ height: `${virtual.getTotalSize()}px` }">
      <div
        v-for="row in visible"
        :key="row.index"
        class="item"
        role="treeitem"
        :aria-level="row.depth + 1"
        :aria-selected="row.index === selected"
        :aria-expanded="row.opens ? row.open : undefined"
        :data-part="row.part.name === 'column' ? row.part.label : row.part.name"
        :style="{ top: `${row.top}px`, paddingLeft: `${4 + 12 * row.depth}px` }"
        @click="emit('pick', row.part)"
      >
        <span class="twist" @click.stop="setOpen(row, !row.open)"
          ><ChevronRight v-if="row.opens" aria-hidden="true"
        /></span>
        <i
          v-if="row.part.tone"
          class="swatch"
          :class="row.part.tone"
          :style="{ background: toneColour(row.part.tone, colour) }"
        />
        <span class="name ellipsis">
          <template v-if="row.part.name !== 'column'">{{ `${partTitle(row.part)} ` }}</template>
          <b v-if="row.part.label">{{ row.part.label }}</b>
        </span>
        <span v-if="changed?.some((range) => overlaps(range, row.part))" class="changed" :title="t('changed')">●</span>
        <span class="value mono ellipsis">
          <AddressLink v-if="row.part.link" :to="addressOf(row.part.link)" tabindex="-1">{{
            row.part.value
          }}</AddressLink>
          <template v-else-if="row.part.value !== undefined">{{ row.part.value }}</template>
          <span v-else class="faint">{{ row.part.end - row.part.start }} B</span>
        </span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.outline {
  position: relative;
  min-width: 0;
  min-height: 0;
  font-size: 12px;
}
.item {
  position: absolute;
  display: flex;
  align-items: center;
  gap: 4px;
  width: 100%;
  height: 21px;
  padding-right: 8px;
  cursor: default;
}
.item:hover {
  background: var(--hover);
}
.item[aria-selected='true'] {
  background: var(--selected);
}
.twist {
  display: flex;
  flex: 0 0 14px;
  color: var(--text-faint);
}
[aria-expanded='true'] .lucide {
  rotate: 90deg;
}
.swatch {
  flex: 0 0 8px;
  height: 8px;
  border-radius: 2px;
}
.swatch.free {
  border: 1px solid var(--border-strong);
}
.name {
  flex: 0 0 auto;
  max-width: 62%;
  color: var(--text-muted);
}
b {
  color: var(--text);
  font-weight: 500;
}
.changed {
  color: var(--orange);
  font-size: 9px;
}
.value {
  flex: 1;
  font-size: 11.5px;
  text-align: right;
}
</style>
