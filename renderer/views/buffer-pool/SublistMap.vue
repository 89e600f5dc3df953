<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import type { PageKind } from '../../../engine/inspect/page-kind';
import { canvasColour } from '../../shared/canvas-colour';
import { PAGE_KINDS } from '../../shared/page-kinds';
import { theme } from '../../shared/preferences';
import { useSize } from '../../shared/use-size';

const SMALLEST_WITH_GLYPH = 14;
const FADED_OPACITY = 0.2;

const props = defineProps<{
  label: string;
  /** One cell a page: twice the place of its kind in `kinds`, plus 1 if it is dirty. */
  cells: Uint8Array;
  /** The first cell's place in the whole list. */
  first: number;
  total: number;
  kinds: PageKind[];
  /** For each cell of the whole list, whether it steps back so that others stand out. */
  faded: readonly boolean[];
}>();
const selected = defineModel<number | null>('selected', { required: true });
const canvas = useTemplateRef('canvas');
const room = useSize(canvas);
const size = computed(() => Math.max(7, Math.min(18, Math.floor(Math.sqrt((room.width * 260) / props.total)))));
const columns = computed(() => Math.max(1, Math.floor(room.width / size.value)));
const height = computed(() => Math.ceil(props.cells.length / columns.value) * size.value);
const palette = computed(() => ({
  theme: theme.value,
  kinds: props.kinds.map((kind) => canvasColour(PAGE_KINDS[kind].colour)),
  ink: canvasColour('--text'),
}));

function drawCell(context: CanvasRenderingContext2D, cell: number, at: number): void {
  const side = size.value - 1;
  const [x, y] = [(at % columns.value) * size.value, Math.floor(at / columns.value) * size.value];
  context.fillStyle = palette.value.kinds[cell >> 1];
  const opacity = props.faded[at + props.first] ? FADED_OPACITY : 1;
  context.globalAlpha = opacity * (side >= SMALLEST_WITH_GLYPH ? 0.3 : 0.8);
  context.fillRect(x, y, side, side);
  context.globalAlpha = opacity;
  context.fillStyle = context.strokeStyle = palette.value.ink;
  if (side >= SMALLEST_WITH_GLYPH)
    context.fillText(PAGE_KINDS[props.kinds[cell >> 1]].glyph, x + side / 2, y + side / 2 + 1);
  const corner = Math.max(5, side / 2.2);
  if (cell & 1) context.fill(new Path2D(`M${x} ${y}h${corner}L${x} ${y + corner}z`));
  context.globalAlpha = 1;
  if (at + props.first === selected.value) context.strokeRect(x + 1, y + 1, side - 2, side - 2);
}

watchPostEffect(() => {
  if (!canvas.value) return;
  canvas.value.width = room.width * devicePixelRatio;
  canvas.value.height = height.value * devicePixelRatio;
  const context = canvas.value.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { font: '10px sans-serif', textAlign: 'center', textBaseline: 'middle', lineWidth: 2 });
  props.cells.forEach((cell, at) => drawCell(context, cell, at));
});

function onClick({ offsetX, offsetY }: MouseEvent): void {
  const at = Math.floor(offsetY / size.value) * columns.value + Math.floor(offsetX / size.value);
  selected.value = at < props.cells.length && at + props.first !== selected.value ? at + props.first : null;
}

function onKey(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns.value, ArrowDown: columns.value }[event.key];
  if (event.key === 'Escape') selected.value = null;
  if (!step) return;
  event.preventDefault();
  selected.value =
    selected.value === null ? props.first : Math.max(0, Math.min(props.total - 1, selected.value + step));
}
</script>

<template>
  <canvas
    ref="canvas"
    tabindex="0"
    role="img"
    :aria-label="label"
    :style="{ height: `${height}px` }"
    @click="onClick"
    @keydown="onKey"
  />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  outline-offset: 2px;
  cursor: pointer;
}
</style>
