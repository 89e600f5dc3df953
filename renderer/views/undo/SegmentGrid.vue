<script setup lang="ts">
import type { RollbackSegmentSummary } from '../../../engine/inspect/undo/undo-overview';
import { t } from './messages';

const COLUMNS = 16;

const props = defineProps<{ segments: RollbackSegmentSummary[]; selected?: RollbackSegmentSummary }>();
const emit = defineEmits<{ pick: [segment: RollbackSegmentSummary] }>();

function step(by: number): void {
  const next = props.segments[props.selected ? props.segments.indexOf(props.selected) + by : 0];
  if (next) emit('pick', next);
}
</script>

<template>
  <section>
    <div class="row heading">
      <h3 class="caption grow">{{ t('segments') }}</h3>
      <span class="key"><i class="cell active" />{{ t('active') }}</span>
      <span class="key"><i class="cell cached" />{{ t('cached') }}</span>
      <span class="key"><i class="cell history" />{{ t('inHistory') }}</span>
    </div>
    <div
      class="cells scroll"
      role="listbox"
      tabindex="0"
      :aria-label="t('segments')"
      :style="{ gridTemplateColumns: `repeat(${COLUMNS}, 24px)` }"
      @keydown.left.exact.prevent="step(-1)"
      @keydown.right.exact.prevent="step(1)"
      @keydown.up.exact.prevent="step(-COLUMNS)"
      @keydown.down.exact.prevent="step(COLUMNS)"
    >
      <span
        v-for="segment in segments"
        :key="`${segment.space}:${segment.page}`"
        class="cell"
        :class="{ active: segment.active, cached: segment.cached, history: segment.history, damaged: segment.damaged }"
        role="option"
        :aria-selected="segment === selected"
        :title="t('segmentHint', { ...segment, file: segment.spaceName })"
        @click="emit('pick', segment)"
        >{{ segment.damaged ? '!' : segment.id }}</span
      >
    </div>
  </section>
</template>

<style scoped>
.heading {
  gap: 10px;
  margin-bottom: 3px;
}
.key {
  color: var(--text-muted);
  font-size: 12px;
}
.key .cell {
  display: inline-block;
  width: 11px;
  height: 11px;
  margin-right: 4px;
  vertical-align: -1px;
}
.cells {
  display: grid;
  gap: 2px;
  max-height: 176px;
  padding: 2px;
}
.cell {
  height: 17px;
  border: 1px solid transparent;
  border-radius: 3px;
  background: var(--surface-chrome);
  color: var(--text-faint);
  font: 10px/15px var(--font-mono);
  text-align: center;
  cursor: pointer;
}
.cached {
  border: 1px dashed var(--text-faint);
  color: var(--text);
}
.history {
  box-shadow: inset 0 -3px var(--purple);
  color: var(--text);
}
.active {
  border-color: transparent;
  background: var(--orange);
  color: var(--text-on-accent);
  font-weight: 700;
}
.damaged {
  color: var(--danger);
}
.cell[aria-selected='true'] {
  outline: 2px solid var(--text);
}
</style>
