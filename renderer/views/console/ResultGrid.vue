<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue';
import { rowAfterKey } from '../../shared/list-keys';
import { t } from './messages';
import type { ResultRows } from './result-rows';

/** The rows from `anchor` to `row`, which is the current one. */
export interface Selection {
  anchor: number;
  row: number;
}

const ROW_HEIGHT = 24;
/** Browsers limit an element's height, so past this a pixel of scrolling covers more than a pixel of rows. */
const TALLEST_SHEET = 8_000_000;
const CHARACTER_WIDTH = 7.3;
const WIDEST_COLUMN = 44;
const SAMPLED_ROWS = 100;

const { rows } = defineProps<{ rows: ResultRows }>();
const emit = defineEmits<{ activate: [row: number]; copy: [] }>();
const selection = defineModel<Selection | null>('selection', { required: true });
const { columns, keptRows } = rows.summary;
const scroller = useTemplateRef('scroller');
const top = ref(0);
const height = ref(0);
const widths = ref(columns.map(({ name }) => name.length + 1));

const fullHeight = (keptRows + 1) * ROW_HEIGHT;
const sheetHeight = Math.min(fullHeight, TALLEST_SHEET);
const scale = computed(() =>
  fullHeight > sheetHeight ? (fullHeight - height.value) / (sheetHeight - height.value) : 1,
);
const visible = computed(() => {
  const first = Math.floor((top.value * scale.value) / ROW_HEIGHT);
  const count = Math.min(Math.ceil(height.value / ROW_HEIGHT), keptRows - first);
  return Array.from({ length: Math.max(count, 0) }, (_, at) => first + at);
});
const tracks = computed(() =>
  [String(keptRows).length, ...widths.value].map((width) => `${Math.ceil(width * CHARACTER_WIDTH) + 18}px`).join(' '),
);

const offsetOf = (row: number): number => (row + 1) * ROW_HEIGHT - top.value * (scale.value - 1);

function isSelected(row: number): boolean {
  const { anchor, row: current } = selection.value ?? { anchor: -1, row: -1 };
  return row >= Math.min(anchor, current) && row <= Math.max(anchor, current);
}

function select(row: number, extend: boolean): void {
  selection.value = { anchor: extend ? (selection.value?.anchor ?? row) : row, row };
  const [lowest, highest] = [(row + 2) * ROW_HEIGHT - height.value, row * ROW_HEIGHT].map((at) => at / scale.value);
  scroller.value!.scrollTop = Math.min(Math.max(top.value, Math.ceil(lowest)), highest);
}

function onKey(event: KeyboardEvent): void {
  const next = rowAfterKey(event, selection.value?.row ?? -1, keptRows);
  const chord = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
  if (next !== null) select(next, event.shiftKey);
  else if (event.key === 'Enter' && selection.value) emit('activate', selection.value.row);
  else if (event.key === 'Escape') selection.value = null;
  else if (chord === 'c' && keptRows > 0) emit('copy');
  else if (chord === 'a' && keptRows > 0) {
    event.preventDefault();
    selection.value = { anchor: keptRows - 1, row: 0 };
  }
}

/** Columns only ever widen, so that they stay still while the user scrolls. */
function widenFor(first: number): void {
  for (let row = first; row < first + SAMPLED_ROWS; row++) {
    rows.row(row)?.forEach((cell, at) => {
      const width = (cell ?? 'NULL').slice(0, WIDEST_COLUMN).replace(/[^ -\u2e7f]/g, '  ').length;
      widths.value[at] = Math.max(widths.value[at], Math.min(width, WIDEST_COLUMN));
    });
  }
}

watch(visible, async (shown) => {
  if (shown.length === 0) return;
  await rows.want(shown[0], shown.at(-1));
  widenFor(shown[0]);
});

const resizes = new ResizeObserver(() => (height.value = scroller.value!.clientHeight));
onMounted(() => {
  height.value = scroller.value!.clientHeight;
  resizes.observe(scroller.value!);
});
onBeforeUnmount(() => resizes.disconnect());
</script>

<template>
  <div
    ref="scroller"
    class="grid"
    role="grid"
    tabindex="0"
    aria-multiselectable="true"
    :aria-label="t('output')"
    :aria-rowcount="keptRows + 1"
    @scroll="top = scroller!.scrollTop"
    @keydown="onKey"
  >
    <div class="sheet" :style="{ height: `${sheetHeight}px`, '--tracks': tracks }">
      <div class="grid-row grid-head" role="row">
        <div role="columnheader" />
        <div
          v-for="(column, at) in columns"
          :key="at"
          role="columnheader"
          :class="{ numeric: column.numeric }"
          :title="`${column.name} ${column.type}`"
        >
          {{ column.name }}
        </div>
      </div>
      <div
        v-for="row in visible"
        :key="row"
        class="grid-row mono"
        role="row"
        :aria-rowindex="row + 2"
        :aria-selected="isSelected(row)"
        :style="{ top: `${offsetOf(row)}px` }"
        @click="select(row, $event.shiftKey)"
        @dblclick="emit('activate', row)"
      >
        <div class="faint numeric" role="rowheader">{{ row + 1 }}</div>
        <div
          v-for="(cell, at) in rows.row(row)"
          :key="at"
          role="gridcell"
          :class="{ numeric: columns[at].numeric, null: cell === null }"
        >
          {{ cell ?? 'NULL' }}
        </div>
      </div>
    </div>
    <p v-if="keptRows === 0" class="faint padded">{{ t('noRows') }}</p>
  </div>
</template>

<style scoped>
.sheet {
  position: relative;
  min-width: min-content;
  overflow: clip;
  user-select: none;
}
.grid-row > * {
  border-right: 1px solid var(--border);
}
.null {
  color: var(--text-faint);
  font-style: italic;
}
</style>
