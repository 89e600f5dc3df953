<script setup lang="ts">
import { computed, shallowRef, useId, useTemplateRef, watch } from 'vue';
import type { PageView } from '../../../engine/inspect/page-view';
import type { Part } from '../../../engine/inspect/parts/part';
import { formatBytes } from '../format';
import { PAGE_KINDS } from '../page-kinds';
import { arrowsOf } from './diagram-arrows';
import {
  type Block,
  blockAt,
  cornerOf,
  labelOf,
  layOutDiagram,
  outlineOf,
  type Piece,
  ROW_HEIGHT,
} from './diagram-layout';
import { partTitle } from './glossary/glossary';
import { t } from './messages';
import { type ByteRange, overlaps, toneColour } from './parts';
import { useSize } from '../use-size';

/** A page's parts in order of position. Arrows are the records' next pointers; `changed` ranges are underlined. A `bare` one takes little height. */
const props = defineProps<{ page: PageView; offset?: number | null; changed?: readonly ByteRange[]; bare?: boolean }>();
const emit = defineEmits<{ pick: [part: Part] }>();

const size = useSize(useTemplateRef('frame'));
const id = useId();
const layout = computed(() => layOutDiagram(props.page.parts, Math.max(size.width - 2, 200), props.bare));
const selected = computed(() => blockAt(layout.value.blocks, props.offset ?? -1));
const colourOf = ({ tone }: Pick<Block, 'tone'>): string => toneColour(tone, PAGE_KINDS[props.page.kind].colour);

// A page may have over a thousand records, so all blocks of a tone are one path.
const shapes = computed(() => {
  const { blocks } = layout.value;
  const owners = new Set(props.page.index?.records.filter(({ owned }) => owned > 0).map(({ start }) => start));
  const changed = blocks.filter(({ part }) => props.changed?.some((range) => overlaps(range, part)));
  return {
    bodies: [...new Set(blocks.map(({ tone }) => tone))].map((tone) => ({
      tone,
      path: outlineOf(blocks.filter((block) => block.tone === tone)),
    })),
    owners: blocks
      .filter(({ part }) => owners.has(part.start))
      .map(cornerOf)
      .join(''),
    changed: outlineOf(changed, ROW_HEIGHT, 3),
    labels: blocks.flatMap((block) => labelOf(block, props.page.index === null) ?? []),
  };
});

const hovered = shallowRef<Block>();
watch(layout, () => (hovered.value = undefined));
const hint = computed(() => {
  const part = hovered.value?.part;
  return part ? `${partTitle(part)} ${part.label ?? ''} · ${formatBytes(part.end - part.start)} @${part.start}` : '';
});

function blockUnder({ clientX, clientY, currentTarget }: MouseEvent): Block | undefined {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  const [x, y] = [clientX - left, clientY - top];
  const holds = (piece: Piece): boolean =>
    x >= piece.x && x < piece.x + piece.width && y >= piece.y && y < piece.y + ROW_HEIGHT;
  return layout.value.blocks.find(({ pieces }) => pieces.some(holds));
}

function onClick(event: MouseEvent): void {
  const block = blockUnder(event);
  if (block) emit('pick', block.part);
}

const arrows = computed(() => arrowsOf(props.page, layout.value.blocks, props.offset ?? -1));

function step(by: number): void {
  const { blocks } = layout.value;
  const next = blocks[selected.value ? blocks.indexOf(selected.value) + by : 0];
  if (next) emit('pick', next.part);
}
</script>

<template>
  <div ref="frame" class="diagram">
    <svg
      v-if="size.width > 0"
      :width="size.width"
      :height="layout.height"
      role="group"
      tabindex="0"
      :aria-label="t('diagram')"
      @click="onClick"
      @mousemove="hovered = blockUnder($event)"
      @mouseleave="hovered = undefined"
      @keydown.left.exact.prevent="step(-1)"
      @keydown.right.exact.prevent="step(1)"
    >
      <defs>
        <pattern :id="`${id}-hatch`" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
          <path d="M0 0v5" class="hatch" />
        </pattern>
        <marker
          :id="`${id}-tip`"
          viewBox="0 0 6 6"
          refX="5"
          refY="3"
          markerWidth="5"
          markerHeight="5"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0 0 6 3 0 6z" fill="context-stroke" />
        </marker>
      </defs>
      <title>{{ hint }}</title>
      <g transform="translate(1)">
        <template v-for="{ tone, path } in shapes.bodies" :key="tone">
          <path class="body" :class="tone" :style="{ '--colour': colourOf({ tone }) }" :d="path" />
          <path v-if="tone === 'garbage'" :d="path" :fill="`url(#${id}-hatch)`" />
        </template>
        <path class="owner" :d="shapes.owners" />
        <path class="changed" :d="shapes.changed" />
        <path v-if="hovered" class="hovered" :d="outlineOf([hovered])" />
        <text v-for="{ x, y, text, tone } in shapes.labels" :key="`${x} ${y}`" :class="tone" :x="x" :y="y">
          {{ text }}
        </text>
        <path
          v-for="(arrow, at) in arrows"
          :key="at"
          class="arrow"
          :class="{ strong: arrow.strong }"
          :d="arrow.path"
          :marker-end="`url(#${id}-tip)`"
        />
        <path v-if="selected" class="selection" :d="outlineOf([selected])" />
      </g>
    </svg>
    <div v-if="!bare" class="row scale faint" aria-hidden="true">
      <span>{{ t('trueScale') }}</span>
      <div class="bar grow">
        <i
          v-for="part in page.parts"
          :key="part.start"
          :style="{ flexGrow: part.end - part.start, background: colourOf({ tone: part.tone ?? 'data' }) }"
        />
      </div>
      <span>{{ formatBytes(page.bytes.length) }}</span>
    </div>
  </div>
</template>

<style scoped>
.diagram {
  min-width: 0;
  overflow: hidden;
}
svg:not(:focus-visible) {
  outline: none;
}
svg {
  display: block;
  cursor: pointer;
}
.body {
  shape-rendering: crispEdges;
  fill: color-mix(in srgb, var(--colour) 26%, var(--surface));
}
.hovered {
  fill: var(--hover);
}
.body.free {
  fill: var(--surface-chrome);
  stroke: var(--border);
}
.body.garbage {
  fill: var(--surface-chrome);
}
.hatch {
  stroke: var(--border-strong);
  stroke-width: 2.5;
}
text {
  fill: var(--text);
  font: 11px var(--font-mono);
  text-anchor: middle;
}
text.free {
  fill: var(--text-faint);
}
text.marked {
  text-decoration: line-through;
}
.owner {
  fill: var(--yellow);
}
.changed {
  fill: var(--orange);
}
.arrow,
.selection {
  fill: none;
  pointer-events: none;
}
.arrow {
  stroke: var(--text-faint);
  opacity: 0.55;
}
.arrow.strong,
.selection {
  stroke: var(--text);
  stroke-width: 1.5;
  opacity: 1;
}
.scale {
  margin-top: 4px;
  font-size: 11px;
}
.bar {
  display: flex;
  height: 5px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--surface-sunken);
}
</style>
