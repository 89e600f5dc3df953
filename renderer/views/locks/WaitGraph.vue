<script setup lang="ts">
import { computed, useId } from 'vue';
import { connectionColour } from '../../shared/connections';
import { t } from './messages';

export interface WaitEdge {
  from: string;
  to: string;
  label: string;
}

const NODE_RADIUS = 17;
const BEND = 30;
const WIDTH = 290;

/** An arrow runs from a transaction to the one that it waits for. */
const props = defineProps<{ edges: WaitEdge[]; names?: string[]; victim?: string }>();
const arrow = useId();
const names = computed(() => props.names ?? [...new Set(props.edges.flatMap(({ from, to }) => [from, to]))].sort());
const height = computed(() => (names.value.length > 2 ? Math.min(110 + 28 * names.value.length, 300) : 96));

function centreOf(name: string): [x: number, y: number] {
  const angle = Math.PI + (2 * Math.PI * names.value.indexOf(name)) / names.value.length;
  return [WIDTH / 2 + (WIDTH / 2 - 40) * Math.cos(angle), height.value / 2 + (height.value / 2 - 24) * Math.sin(angle)];
}

const outward = (name: string): number => (centreOf(name)[0] < WIDTH / 2 ? -1 : 1);

const arrows = computed(() =>
  props.edges.map((edge) => {
    const [[x1, y1], [x2, y2]] = [centreOf(edge.from), centreOf(edge.to)];
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const aside = (by: number): [number, number] => [
      (x1 + x2) / 2 + (by * (y2 - y1)) / length,
      (y1 + y2) / 2 - (by * (x2 - x1)) / length,
    ];
    const [cx, cy] = aside(BEND * 1.3);
    const rim = (x: number, y: number): string => {
      const share = (NODE_RADIUS + 4) / Math.hypot(cx - x, cy - y);
      return `${x + (cx - x) * share} ${y + (cy - y) * share}`;
    };
    return { ...edge, path: `M ${rim(x1, y1)} Q ${cx} ${cy} ${rim(x2, y2)}`, labelAt: aside(BEND + 3) };
  }),
);
</script>

<template>
  <svg :width="WIDTH" :height="height" role="img" :aria-label="t('waitsFor')">
    <marker :id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto">
      <path d="M0 0 8 4 0 8z" fill="context-stroke" />
    </marker>
    <g v-for="{ from, to, path, label, labelAt } in arrows" :key="`${from} ${to}`" :data-edge="`${from}>${to}`">
      <path class="edge" :d="path" :style="{ stroke: connectionColour(from) }" :marker-end="`url(#${arrow})`" />
      <text v-if="names.length <= 4" class="label mono" :x="labelAt[0]" :y="labelAt[1]">{{ label }}</text>
    </g>
    <g v-for="name in names" :key="name" :transform="`translate(${centreOf(name)})`">
      <circle :r="NODE_RADIUS" :style="{ fill: connectionColour(name) }" :opacity="name === victim ? 0.55 : 1" />
      <text class="name">{{ name }}</text>
      <text
        v-if="name === victim"
        class="label victim"
        :dx="outward(name) * 22"
        :dy="(centreOf(name)[1] < height / 2 - 1 ? -1 : 1) * (NODE_RADIUS + 11)"
      >
        ✕ {{ t('rolledBack') }}
      </text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  overflow: visible;
}
text {
  dominant-baseline: central;
  text-anchor: middle;
}
.edge {
  fill: none;
  stroke-width: 1.8;
}
.name {
  fill: var(--text-on-accent);
  font-weight: 600;
}
.label {
  fill: var(--text-muted);
  font-size: 11px;
  paint-order: stroke;
  stroke: var(--surface);
  stroke-width: 3;
}
.victim {
  fill: var(--danger);
}
</style>
