<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch, watchEffect } from 'vue';
import { useSize } from '../../shared/use-size';
import { language } from '../../shared/messages';
import { kindName } from '../../shared/page-kinds';
import { theme } from '../../shared/preferences';
import { drawMap } from './draw-map';
import type { Colouring } from './map-colours';
import { fittingPitch, MapLayout, PITCHES, type Point } from './map-layout';
import { t } from './messages';
import { RUN_PAGES, type SpaceMap } from './use-space-map';

/** Browsers cannot scroll much further than this many pixels. */
const TALLEST = 16_000_000;

const props = defineProps<{
  map: SpaceMap;
  pageCount: number;
  extentPages: number;
  maxHeight: number;
  colouring: Colouring;
  damaged: ReadonlySet<number | null>;
  page?: number;
  extent?: number;
}>();
const emit = defineEmits<{ pick: [place: { extent: number; page?: number }]; open: [page: number] }>();

const scroller = useTemplateRef('scroller');
const canvas = useTemplateRef('canvas');
const size = useSize(scroller);
const top = ref(0);
const hint = ref('');
/** Null while the map is fitted to its room. */
const chosenPitch = ref<number | null>(null);
const pitch = computed(
  () => chosenPitch.value ?? fittingPitch(props.pageCount, props.extentPages, size.width, props.maxHeight),
);
const layout = computed(() => new MapLayout(props.pageCount, props.extentPages, pitch.value, size.width));
const height = computed(() => Math.min(layout.value.height, props.maxHeight));

let frame = 0;
watchEffect(() => {
  const { map, colouring, damaged, page, extent } = props;
  const scene = { layout: layout.value, map, colouring, damaged, page, extent };
  const [element, from, to] = [canvas.value, top.value, top.value + height.value];
  void [map.version.value, theme.value, language.value];
  if (!element || size.width === 0) return;
  const { first, last } = scene.layout.extentsBetween(from, to);
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => {
    map.show(first * props.extentPages, last * props.extentPages);
    element.width = size.width * devicePixelRatio;
    element.height = (to - from) * devicePixelRatio;
    const context = element.getContext('2d') as CanvasRenderingContext2D;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, -from * devicePixelRatio);
    drawMap(context, scene, from, to);
    if (map.runOf(first * props.extentPages)) element.dataset.painted = String(map.totals.value.progress);
  });
});

const pointOf = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY + top.value });
const target = computed(
  () => props.page ?? (props.extent === undefined ? undefined : props.extent * props.extentPages),
);

function reveal(): void {
  if (target.value === undefined || !scroller.value) return;
  const { y } = layout.value.pageCorner(target.value);
  if (y < top.value || y + pitch.value > top.value + height.value) scroller.value.scrollTop = y - height.value / 2;
}
watch([target, () => size.width > 0], reveal, { flush: 'post' });

/** Keeps the page under the pointer, or else the selected one, where it is. */
async function zoom(by: number | null, around?: Point): Promise<void> {
  const anchor =
    (around && layout.value.at(around)?.page) ??
    target.value ??
    layout.value.extentsBetween(top.value, Infinity).first * props.extentPages;
  const below = Math.max(0, Math.min(height.value, layout.value.pageCorner(anchor).y - top.value));
  const possible = PITCHES.filter(
    (each) => new MapLayout(props.pageCount, props.extentPages, each, size.width).height < TALLEST,
  );
  chosenPitch.value = by === null ? null : (possible[possible.indexOf(pitch.value) + by] ?? pitch.value);
  await nextTick();
  if (scroller.value) scroller.value.scrollTop = layout.value.pageCorner(anchor).y - below;
}
defineExpose({ zoom });

function onClick(event: MouseEvent): void {
  const place = layout.value.at(pointOf(event));
  if (event.detail === 2 && props.page !== undefined) emit('open', props.page);
  else if (place) emit('pick', place);
}

function onHover(event: MouseEvent): void {
  const page = layout.value.at(pointOf(event))?.page;
  const run = page === undefined ? undefined : props.map.runOf(page);
  if (page === undefined || !run) return void (hint.value = '');
  const at = page % RUN_PAGES;
  const kind = run.used[at] ? kindName(run.kindNames[run.kinds[at]]) : t('freePage');
  const segment = run.segments[at] && t('segmentNo', { n: run.segments[at] });
  hint.value = [t('pageNo', { n: page }), kind, segment, run.fills[at] && `${run.fills[at]}%`]
    .filter(Boolean)
    .join(' · ');
}

function onKey(event: KeyboardEvent): void {
  const { columns, perLine } = layout.value;
  const line = perLine * props.extentPages;
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -columns,
    ArrowDown: columns,
    PageUp: -line,
    PageDown: line,
    Home: -Infinity,
    End: Infinity,
  };
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === 'Enter' && props.page !== undefined) emit('open', props.page);
  else if (['+', '=', '-'].includes(event.key)) void zoom(event.key === '-' ? -1 : 1);
  else if (steps[event.key]) {
    const page = Math.max(0, Math.min(props.pageCount - 1, (target.value ?? -1) + steps[event.key]));
    emit('pick', { page, extent: Math.floor(page / props.extentPages) });
    event.preventDefault();
  }
}
</script>

<template>
  <div
    ref="scroller"
    class="map"
    role="application"
    tabindex="0"
    :aria-label="t('map')"
    :style="{ height: `${height}px` }"
    @scroll="top = scroller?.scrollTop ?? 0"
    @keydown="onKey"
  >
    <div :style="{ height: `${layout.height}px` }">
      <canvas
        ref="canvas"
        :title="hint"
        :style="{ width: `${size.width}px`, height: `${height}px` }"
        @click="onClick"
        @mousemove="onHover"
        @wheel.ctrl.prevent="zoom($event.deltaY < 0 ? 1 : -1, pointOf($event))"
      />
    </div>
  </div>
</template>

<style scoped>
.map {
  flex: none;
  overflow: hidden auto;
  scrollbar-gutter: stable;
}
canvas {
  position: sticky;
  top: 0;
  display: block;
  cursor: pointer;
}
</style>
