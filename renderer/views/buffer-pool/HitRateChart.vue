<script setup lang="ts">
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { PoolSample } from '../../../engine/inspect/pool-history';
import { canvasColour } from '../../shared/canvas-colour';
import { formatCount } from '../../shared/format';
import { appearance, theme } from '../../shared/preferences';
import { useSize } from '../../shared/use-size';
import { t } from './messages';

const HEIGHT = 130;
const SHORTEST_SPAN_S = 30;

const props = defineProps<{ samples: PoolSample[] }>();
const holder = useTemplateRef('holder');
let plot: UPlot | undefined;

/** A second in which no page was asked for has no rate. */
const series = (): UPlot.AlignedData => [
  props.samples.map((_, at) => at + 1 - props.samples.length),
  props.samples.map(({ gets, reads }) => (gets > 0 ? 100 * (1 - reads / gets) : null)),
  props.samples.map(({ dirtyPages }) => dirtyPages),
];

function draw(): void {
  const line = { stroke: canvasColour('--border'), width: 1 };
  const axis = { stroke: canvasColour('--text-faint'), grid: line, ticks: { show: false }, font: '11px sans-serif' };
  plot?.destroy();
  plot = new UPlot(
    {
      width: holder.value!.clientWidth,
      height: HEIGHT,
      cursor: { drag: { x: false }, y: false },
      scales: {
        x: { time: false, range: (_, min) => [Math.min(min, -SHORTEST_SPAN_S), 0] },
        rate: { range: [0, 100] },
        pages: { range: (_, __, max) => [0, Math.max(max, 10)] },
      },
      axes: [
        { ...axis, size: 22, grid: { show: false }, values: (_, ticks) => ticks.map((tick) => `${tick} s`) },
        { ...axis, size: 42, scale: 'rate', splits: [0, 50, 100], values: ['0%', '50%', '100%'] },
        { ...axis, size: 44, scale: 'pages', side: 1, grid: { show: false } },
      ],
      series: [
        { label: t('seconds') },
        {
          label: t('hitRate'),
          scale: 'rate',
          stroke: canvasColour('--green'),
          width: 2,
          points: { show: true, size: 4, fill: canvasColour('--green') },
          value: (_, rate) => (rate === null ? '–' : `${rate.toFixed(1)}%`),
        },
        {
          label: t('dirty'),
          scale: 'pages',
          stroke: canvasColour('--orange'),
          dash: [4, 3],
          points: { show: false },
          value: (_, pages) => (pages === null ? '–' : formatCount(pages)),
        },
      ],
    },
    series(),
    holder.value!,
  );
}

const room = useSize(holder);
watch(room, ({ width }) => plot?.setSize({ width, height: HEIGHT }));
watch([theme, () => appearance.language], draw, { flush: 'post' });
watch(
  () => props.samples,
  () => plot?.setData(series()),
);
onMounted(draw);
onBeforeUnmount(() => plot?.destroy());
</script>

<template>
  <div ref="holder" class="chart" role="img" :aria-label="t('hitRateOverTime')" />
</template>

<style scoped>
.chart {
  overflow: hidden;
}
:deep(.uplot),
:deep(.u-legend) {
  font: inherit;
  font-size: 12px;
}
:deep(.u-legend th) {
  font-weight: 400;
}
</style>
