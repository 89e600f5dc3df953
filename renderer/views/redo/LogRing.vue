<script setup lang="ts">
import { computed } from 'vue';
import type { RingView } from '../../../engine/inspect/redo/log-headers';
import { formatBytes, formatPercent } from '../../shared/format';
import { t } from './messages';
import { markersOf } from './markers';

const RADIUS = 56;
const FILE_GAP = 0.006;

/** Clockwise from the top: what is still readable, and on it what recovery needs. */
const props = defineProps<{ ring: RingView; fileCount: number; selected?: number }>();
const emit = defineEmits<{ pick: [lsn: number] }>();

const turnOf = (lsn: number): number =>
  (props.ring.checkpointOffset + lsn - props.ring.positions.checkpoint) / props.ring.capacity;

/** On a circle whose length is 1. */
function arc(from: number, length: number): Record<string, string | number> {
  const shown = Math.min(1, Math.max(0, length));
  return {
    r: RADIUS,
    pathLength: 1,
    'stroke-dasharray': `${shown} ${1 - shown}`,
    'stroke-dashoffset': -(((from % 1) + 1) % 1),
  };
}

const between = (from: number, to: number): ReturnType<typeof arc> =>
  arc(turnOf(from), (to - from) / props.ring.capacity);
const age = computed(() => props.ring.positions.current - props.ring.positions.checkpoint);

function onClick(event: MouseEvent): void {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const turn =
    Math.atan2(event.clientX - box.x - box.width / 2, box.y + box.height / 2 - event.clientY) / (2 * Math.PI);
  const { current, oldest } = props.ring.positions;
  const back = (((turnOf(current) - turn) % 1) + 1) % 1;
  emit('pick', Math.max(oldest + 1, Math.round(current - back * props.ring.capacity)));
}
</script>

<template>
  <svg viewBox="-84 -84 168 168" width="168" height="168" role="img" :aria-label="t('ring')" @click="onClick">
    <title>{{ t('ring') }}</title>
    <g transform="rotate(-90)">
      <circle class="band" :r="RADIUS" />
      <circle class="band kept" v-bind="between(ring.positions.oldest, ring.positions.current)" />
      <circle class="band needed" v-bind="between(ring.positions.checkpoint, ring.positions.current)" />
      <circle class="band unflushed" v-bind="between(ring.positions.flushed, ring.positions.current)" />
      <circle
        v-for="file in fileCount"
        :key="file"
        class="band seam"
        v-bind="arc((file - 1) / fileCount - FILE_GAP / 2, FILE_GAP)"
      />
    </g>
    <text
      v-for="file in Math.min(fileCount, 8)"
      :key="file"
      class="file"
      :x="RADIUS * Math.sin((2 * Math.PI * (file - 0.5)) / fileCount)"
      :y="3.5 - RADIUS * Math.cos((2 * Math.PI * (file - 0.5)) / fileCount)"
    >
      {{ file - 1 }}
    </text>
    <g
      v-for="marker in markersOf(ring.positions).filter(({ shape }) => shape)"
      :key="marker.name"
      :transform="`rotate(${360 * turnOf(marker.lsn)}) translate(0 ${-marker.radius})`"
    >
      <path :d="marker.shape" :fill="marker.colour" />
    </g>
    <path
      v-if="selected !== undefined"
      class="selected"
      :transform="`rotate(${360 * turnOf(selected)})`"
      d="M0-47v-18"
    />
    <text class="figure" y="-4">{{ formatBytes(age) }}</text>
    <text y="9">{{ t('toRecover') }}</text>
    <text y="21" class="share">{{ formatPercent(age / ring.capacity) }}</text>
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  cursor: pointer;
}
.band {
  fill: none;
  stroke: color-mix(in srgb, var(--grey) 16%, var(--surface));
  stroke-width: 16;
}
.kept {
  stroke: color-mix(in srgb, var(--blue) 24%, var(--surface));
}
.needed {
  stroke: var(--blue);
}
.unflushed {
  stroke: var(--orange);
}
.seam {
  stroke: var(--surface);
  stroke-width: 18;
}
.selected {
  stroke: var(--text);
  stroke-width: 1.5;
}
text {
  fill: var(--text-muted);
  font-size: 10px;
  text-anchor: middle;
}
.file {
  fill: var(--text);
}
.figure {
  fill: var(--text);
  font-size: 14px;
  font-weight: 600;
}
</style>
