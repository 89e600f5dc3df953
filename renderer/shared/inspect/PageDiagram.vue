<script setup lang="ts">
import { computed, useId, useTemplateRef } from 'vue';
import type { PageView } from '../../../engine/inspect/page-view';
import type { Part } from '../../../engine/inspect/parts/part';
import { formatBytes } from '../format';
import { PAGE_KINDS } from '../page-kinds';
import { arrowBetween, type Block, layOutDiagram, ROW_HEIGHT, widestPiece } from './diagram-layout';
import { partTitle } from './glossary/glossary';
import { t } from './messages';
import { type ByteRange, covers, fitText, overlaps, pathAt, textWidth, toneColour } from './parts';
import { useSize } from './use-size';

/** With more records than this, only the selected one's links are drawn. */
const ALL_ARROWS_UP_TO = 40;
/** With more than this, of the others only those between neighbours in the heap. */
const LONG_ARROWS_UP_TO = 10;

/** A page's parts in order of position. Arrows are the records' next pointers; `changed` ranges are underlined. A `bare` one takes little height. */
const props = defineProps<{ page: PageView; offset?: number | null; changed?: readonly ByteRange[]; bare?: boolean }>();
const emit = defineEmits<{ pick: [part: Part] }>();

const size = useSize(useTemplateRef('frame'));
const id = useId();
const layout = computed(() => layOutDiagram(props.page.parts, Math.max(size.width - 2, 200), props.bare));
const blockAt = (offset: number): Block | undefined => layout.value.blocks.find(({ part }) => covers(part, offset));
const selected = computed(() => blockAt(props.offset ?? -1));
const colourOf = ({ tone }: Pick<Block, 'tone'>): string => toneColour(tone, PAGE_KINDS[props.page.kind].colour);

const whole = (text: string, width: number): string => (textWidth(text) <= width ? text : '');

/** The first few characters of a key seldom tell it from its neighbours. */
function labelFor(text: string, width: number): string {
  const fitted = fitText(text, width);
  return fitted === text || fitted.length > 5 ? fitted : '';
}

const drawn = computed(() => {
  const owners = new Set(props.page.index?.records.filter(({ owned }) => owned > 0).map(({ start }) => start));
  return layout.value.blocks.map((block) => {
    const { part, tone, text } = block;
    const bytes = formatBytes(part.end - part.start);
    const home = widestPiece(block);
    return {
      ...block,
      home,
      colour: colourOf(block),
      label:
        (props.page.index || !part.label ? '' : whole(`${partTitle(part)} ${text}`, home.width - 4)) ||
        labelFor(tone === 'free' || part.end - part.start > 2000 ? `${text} · ${bytes}` : text, home.width - 4),
      hint: `${partTitle(part)} ${part.label ?? ''} · ${bytes} @${part.start}`,
      owner: owners.has(part.start) && part.name !== 'directorySlot',
      isChanged: props.changed?.some((range) => overlaps(range, part)),
    };
  });
});

const arrows = computed(() => {
  const { records = [], garbage = [] } = props.page.index ?? {};
  const all = [...records, ...garbage];
  const part = selected.value?.part;
  const links = all
    .filter(({ next }) => next !== 0)
    .map(({ start, next }) => ({
      from: start,
      to: next,
      strong: !!part && (part.start === start || covers(part, next)),
    }))
    .filter(({ strong }) => strong || all.length <= ALL_ARROWS_UP_TO);
  const slot = pathAt(props.page.parts, props.offset ?? -1).find(({ name }) => name === 'directorySlot');
  if (slot?.link?.to === 'page') links.push({ from: slot.start, to: slot.link.offset ?? 0, strong: true });
  return links.flatMap(({ from, to, strong }) => {
    const [a, b] = [blockAt(from), blockAt(to)];
    // A link that only carries on into the next line would cross the whole picture to say nothing.
    if (!a || !b) return [];
    const plain = a.part.end === b.part.start ? widestPiece(a).y === widestPiece(b).y : all.length <= LONG_ARROWS_UP_TO;
    return strong || plain ? [{ path: arrowBetween(a, b), strong }] : [];
  });
});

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
      <g transform="translate(1)">
        <g
          v-for="block in drawn"
          :key="block.part.start"
          class="block"
          :class="block.tone"
          :style="{ '--colour': block.colour }"
          :data-start="block.part.start"
          @click="emit('pick', block.part)"
        >
          <title>{{ block.hint }}</title>
          <template v-for="({ x, y, width }, at) in block.pieces" :key="at">
            <rect class="body" :x="x" :y="y" :width="Math.max(width - 1, 0.8)" :height="ROW_HEIGHT" rx="2" />
            <rect
              v-if="block.tone === 'garbage'"
              :x="x"
              :y="y"
              :width="width"
              :height="ROW_HEIGHT"
              :fill="`url(#${id}-hatch)`"
            />
            <rect v-if="block.isChanged" class="changed" :x="x" :y="y + ROW_HEIGHT" :width="width" height="3" />
          </template>
          <path
            v-if="block.owner"
            class="owner"
            :d="`M${block.home.x + block.home.width - 1} ${block.home.y + ROW_HEIGHT}h-6l6-6z`"
          />
          <text v-if="block.label" :x="block.home.x + block.home.width / 2" :y="block.home.y + 14">
            {{ block.label }}
          </text>
        </g>
        <path
          v-for="(arrow, at) in arrows"
          :key="at"
          class="arrow"
          :class="{ strong: arrow.strong }"
          :d="arrow.path"
          :marker-end="`url(#${id}-tip)`"
        />
        <rect
          v-for="({ x, y, width }, at) in selected?.pieces"
          :key="at"
          class="selection"
          :x="x"
          :y="y"
          :width="Math.max(width - 1, 2)"
          :height="ROW_HEIGHT"
          rx="2"
        />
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
svg {
  display: block;
}
.block {
  cursor: pointer;
}
.body {
  fill: color-mix(in srgb, var(--colour) 26%, var(--surface));
}
.block:hover .body {
  fill: color-mix(in srgb, var(--colour) 45%, var(--surface));
}
.free .body,
.free:hover .body {
  fill: var(--surface-chrome);
  stroke: var(--border);
}
.garbage .body {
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
.free text {
  fill: var(--text-faint);
}
.marked text {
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
