<script setup lang="ts" generic="Row">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, useTemplateRef, watch } from 'vue';
import { rowAfterKey } from '../list-keys';

export interface Column<Row> {
  /** Names the slot that draws the cell; without a slot, `text` or else `row[key]` is shown. */
  key: string;
  label: string;
  /** A grid track, such as `90px` or `2fr`. */
  width?: string;
  numeric?: boolean;
  mono?: boolean;
  text?(row: Row): string | number;
}

const ROW_HEIGHT = 24;

/** A virtual table that fills the height it is given. Arrow keys move the selection; Enter activates it. */
const props = defineProps<{ label: string; columns: Column<Row>[]; rows: readonly Row[]; selected?: number }>();
const emit = defineEmits<{ select: [row: Row, index: number]; activate: [row: Row, index: number] }>();
defineSlots<Record<string, (props: { row: Row; index: number }) => unknown>>();

const scroller = useTemplateRef('scroller');
const virtual = useVirtualizer(
  computed(() => ({
    count: props.rows.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 4,
  })),
);
const tracks = computed(() =>
  props.columns.map(({ width = '1fr' }) => (width.endsWith('fr') ? `minmax(80px, ${width})` : width)).join(' '),
);

function cellText(column: Column<Row>, row: Row): unknown {
  return column.text ? column.text(row) : (row as Record<string, unknown>)[column.key];
}

function onKey(event: KeyboardEvent): void {
  const at = props.selected ?? -1;
  const next = rowAfterKey(event, at, props.rows.length);
  if (next !== null) emit('select', props.rows[next], next);
  else if (event.key === 'Enter' && props.rows[at]) emit('activate', props.rows[at], at);
}

watch([() => props.selected, scroller], ([at]) => at !== undefined && at >= 0 && virtual.value.scrollToIndex(at), {
  flush: 'post',
});
</script>

<template>
  <div
    ref="scroller"
    class="grid"
    role="grid"
    tabindex="0"
    :aria-label="label"
    :aria-rowcount="rows.length + 1"
    @keydown="onKey"
  >
    <div class="sheet" :style="{ height: `${virtual.getTotalSize()}px`, '--tracks': tracks }">
      <div class="grid-row grid-head" role="row">
        <div v-for="column in columns" :key="column.key" role="columnheader" :class="{ numeric: column.numeric }">
          {{ column.label }}
        </div>
      </div>
      <div
        v-for="{ index, start } in virtual.getVirtualItems()"
        :key="index"
        class="grid-row"
        role="row"
        :aria-rowindex="index + 2"
        :aria-selected="index === selected"
        :style="{ top: `${start}px` }"
        @click="emit('select', rows[index], index)"
        @dblclick="emit('activate', rows[index], index)"
      >
        <div
          v-for="column in columns"
          :key="column.key"
          role="gridcell"
          :class="{ numeric: column.numeric, mono: column.mono || column.numeric }"
        >
          <slot :name="column.key" :row="rows[index]" :index="index">{{ cellText(column, rows[index]) }}</slot>
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.sheet {
  position: relative;
  min-width: min-content;
}
</style>
