<script setup lang="ts">
const KEY_STEP = 24;

/** Resizes the pane before it, or with `reverse` the pane after it, by pointer or by arrow keys. */
const props = defineProps<{ label: string; min: number; max: number; horizontal?: boolean; reverse?: boolean }>();
const size = defineModel<number>({ required: true });
let start: { size: number; at: number } | null = null;

const position = (event: PointerEvent): number => (props.horizontal ? event.clientY : event.clientX);

function resize(from: number, distance: number): void {
  size.value = Math.round(Math.max(props.min, Math.min(props.max, from + (props.reverse ? -distance : distance))));
}

function grab(event: PointerEvent): void {
  (event.target as Element).setPointerCapture(event.pointerId);
  start = { size: size.value, at: position(event) };
}
</script>

<template>
  <div
    class="split-handle"
    :class="{ horizontal }"
    role="separator"
    tabindex="0"
    :aria-label="label"
    :aria-orientation="horizontal ? 'horizontal' : 'vertical'"
    :aria-valuenow="size"
    :aria-valuemin="min"
    :aria-valuemax="max"
    @pointerdown.prevent="grab"
    @pointermove="start && resize(start.size, position($event) - start.at)"
    @lostpointercapture="start = null"
    @keydown.left.up.exact.prevent="resize(size, -KEY_STEP)"
    @keydown.right.down.exact.prevent="resize(size, KEY_STEP)"
  />
</template>

<style scoped>
.split-handle {
  position: relative;
  z-index: 3;
  flex: 0 0 1px;
  background: var(--border);
  cursor: col-resize;
}
.split-handle::after {
  content: '';
  position: absolute;
  inset: -2px;
}
.horizontal {
  cursor: row-resize;
}
.split-handle:hover {
  background: var(--accent);
}
</style>
