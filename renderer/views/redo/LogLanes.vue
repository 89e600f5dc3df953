<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { RedoNeighbourhood, RedoRow } from '../../../engine/inspect/redo/log-records';
import { fitText } from '../../shared/text-fit';
import { useSize } from '../../shared/use-size';
import { PAGE_KINDS } from '../../shared/page-kinds';
import { t } from './messages';

const LEFT = 56;
const BLOCK_SIZE = 512;
const BLOCKS = 4;
const LANES = ['blocks', 'groups', 'recordsLane'] as const;
const LANE_PITCH = 23;

/** A few blocks of the log, the mini-transactions that run through them, and their records, on one scale. */
const props = defineProps<{ around: RedoNeighbourhood; selected?: RedoRow }>();
const emit = defineEmits<{ pick: [row: RedoRow] }>();
const size = useSize(useTemplateRef('frame'));

function span(from: number, to: number): { x: number; width: number } {
  const first = props.around.blocks[0].lsn;
  const at = (lsn: number): number =>
    LEFT + ((size.width - LEFT) * Math.max(0, Math.min(lsn - first, BLOCKS * BLOCK_SIZE))) / (BLOCKS * BLOCK_SIZE);
  return { x: at(from), width: Math.max(0.6, at(to) - at(from) - 1) };
}

const blocks = computed(() =>
  props.around.blocks.map((block) => ({
    ...block,
    box: span(block.lsn, block.lsn + BLOCK_SIZE),
    frames: block.parts
      .filter(({ tone }) => tone === 'frame')
      .map(({ start, end }) => span(block.lsn + start, block.lsn + end + 2)),
  })),
);
const groups = computed(() =>
  props.around.rows
    .filter((row, at, rows) => row.group.lsn !== rows[at - 1]?.group.lsn)
    .map((row) => ({ row, box: span(row.group.lsn, row.group.endLsn) })),
);
const records = computed(() =>
  props.around.rows.map((row) => ({
    row,
    box: span(row.lsn, row.endLsn),
    colour: row.kind ? PAGE_KINDS[row.kind].colour : 'var(--grey)',
  })),
);
</script>

<template>
  <div ref="frame" class="lanes">
    <svg
      v-if="size.width > 0 && around.blocks.length > 0"
      :width="size.width"
      :height="3 * LANE_PITCH"
      role="img"
      :aria-label="t('lanes')"
    >
      <text v-for="(lane, at) in LANES" :key="lane" class="lane" :y="at * LANE_PITCH + 14">{{ t(lane) }}</text>
      <g
        v-for="block in blocks"
        :key="block.lsn"
        :style="{ '--colour': block.sound ? 'var(--grey)' : 'var(--danger)' }"
      >
        <rect v-bind="block.box" class="block" />
        <rect v-for="(frame, at) in block.frames" :key="at" v-bind="frame" class="frame" />
        <text :x="block.box.x + block.box.width / 2" y="14">
          {{ fitText(`${t('block', { n: block.number })}${block.sound ? '' : ' !'}`, block.box.width) }}
        </text>
      </g>
      <g
        v-for="{ row, box } in groups"
        :key="row.lsn"
        class="item"
        :class="{ selected: row.group.lsn === selected?.group.lsn, incomplete: !row.group.complete }"
        @click="emit('pick', row)"
      >
        <title>{{ t('groupSize', { n: row.group.recordCount }) }}</title>
        <rect v-bind="box" :y="LANE_PITCH" />
        <text :x="box.x + box.width / 2" :y="LANE_PITCH + 14">
          {{ fitText(String(row.group.recordCount), box.width) }}
        </text>
      </g>
      <g
        v-for="{ row, box, colour } in records"
        :key="row.lsn"
        class="item record"
        :class="{ selected: row.lsn === selected?.lsn }"
        :style="{ '--colour': colour }"
        @click="emit('pick', row)"
      >
        <title>{{ row.type }} {{ row.summary }}</title>
        <rect v-bind="box" :y="2 * LANE_PITCH" />
        <text :x="box.x + box.width / 2" :y="2 * LANE_PITCH + 14">
          {{ fitText(row.kind ? PAGE_KINDS[row.kind].glyph : '', box.width) }}
        </text>
      </g>
    </svg>
  </div>
</template>

<style scoped>
.lanes {
  flex: none;
  height: 70px;
  overflow: hidden;
}
rect {
  height: 19px;
  rx: 2px;
  fill: color-mix(in srgb, var(--colour, var(--grey)) 24%, var(--surface));
}
.block {
  fill: color-mix(in srgb, var(--colour) 10%, var(--surface));
}
.frame,
.record rect {
  fill: color-mix(in srgb, var(--colour) 45%, var(--surface));
}
.incomplete {
  --colour: var(--danger);
}
.item {
  cursor: pointer;
}
.selected rect {
  stroke: var(--text);
  stroke-width: 1.5;
}
text {
  fill: var(--text);
  font: 11px var(--font-mono);
  text-anchor: middle;
}
.lane {
  fill: var(--text-faint);
  font-family: var(--font);
  text-anchor: start;
}
</style>
