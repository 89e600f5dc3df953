<script setup lang="ts">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, useTemplateRef, watch } from 'vue';
import type { Part, Tone } from '../../../engine/inspect/parts/part';
import { partTitle } from './glossary/glossary';
import { t } from './messages';
import { type ByteRange, covers, pathAt, toneColour } from './parts';
import { useSize } from '../use-size';

const LINE_HEIGHT = 18;
const WIDTH_FOR_16 = 480;

/** Bytes tinted by the parts that hold them. Those that differ from `other` are marked. */
const props = defineProps<{
  bytes: Uint8Array;
  parts: readonly Part[];
  /** Of the page's content. */
  colour: string;
  offset?: number | null;
  selection?: ByteRange;
  other?: Uint8Array;
  label?: string;
}>();
const emit = defineEmits<{ pick: [offset: number] }>();

/** How far it is scrolled, so that two views can move together. */
const top = defineModel<number>('top', { default: 0 });

const scroller = useTemplateRef('scroller');
const size = useSize(scroller);
const perLine = computed(() => (size.width >= WIDTH_FOR_16 ? 16 : 8));
const virtual = useVirtualizer(
  computed(() => ({
    count: Math.ceil(props.bytes.length / perLine.value),
    getScrollElement: () => scroller.value,
    estimateSize: () => LINE_HEIGHT,
    overscan: 4,
  })),
);

/** For each byte its tone, and whether its part is an odd or an even one, which tells neighbours apart. */
const tints = computed(() => {
  const tones = new Array<Tone>(props.bytes.length).fill('free');
  const odd = new Uint8Array(props.bytes.length);
  let count = 0;
  const paint = (part: Part, inherited: Tone): void => {
    tones.fill(part.tone ?? inherited, part.start, part.end);
    if (part.parts?.length) for (const inner of part.parts) paint(inner, part.tone ?? inherited);
    else if (part.end > part.start) odd.fill(count++ & 1, part.start, part.end);
  };
  for (const part of props.parts) paint(part, 'data');
  return { tones, odd };
});

const lines = computed(() =>
  virtual.value.getVirtualItems().map(({ index, start: y }) => {
    const first = index * perLine.value;
    const bytes = props.bytes.subarray(first, first + perLine.value);
    const cells = Array.from(bytes, (byte, i) => {
      const at = first + i;
      return {
        at,
        hex: byte.toString(16).padStart(2, '0'),
        colour: toneColour(tints.value.tones[at], props.colour),
        marks: {
          odd: tints.value.odd[at] === 1,
          zero: byte === 0,
          selected: props.selection && covers(props.selection, at),
          cursor: at === props.offset,
          changed: props.other && props.other[at] !== byte,
        },
      };
    });
    const text = Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·')).join('');
    const [from, to] = [props.selection?.start ?? 0, props.selection?.end ?? 0].map((at) => Math.max(0, at - first));
    return { first, y, cells, before: text.slice(0, from), selected: text.slice(from, to), after: text.slice(to) };
  }),
);

/** NaN beside the bytes. A line's characters are one element, which halves the time to paint a page. */
function byteOf({ target, clientX }: MouseEvent): number {
  const characters = (target as HTMLElement).closest<HTMLElement>('.characters');
  if (!characters) return Number((target as HTMLElement).dataset.at ?? NaN);
  const { left, width } = characters.getBoundingClientRect();
  const { length } = characters.textContent;
  return (
    Number(characters.dataset.first) +
    Math.max(0, Math.min(length - 1, Math.floor(((clientX - left) / width) * length)))
  );
}

function onClick(event: MouseEvent): void {
  if (!Number.isNaN(byteOf(event))) emit('pick', byteOf(event));
}

function onHover(event: MouseEvent): void {
  const names = pathAt(props.parts, byteOf(event)).map((part) => `${partTitle(part)} ${part.label ?? ''}`.trim());
  if (names.length > 0) (event.target as HTMLElement).title = `${byteOf(event)}: ${names.join(' › ')}`;
}

function onKey(event: KeyboardEvent): void {
  const line = perLine.value;
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -line,
    ArrowDown: line,
    PageUp: -16 * line,
    PageDown: 16 * line,
    Home: -Infinity,
    End: Infinity,
  };
  if (!steps[event.key] || event.altKey) return;
  event.preventDefault();
  emit('pick', Math.max(0, Math.min(props.bytes.length - 1, (props.offset ?? -1) + steps[event.key])));
}

watch(top, (to) => scroller.value && Math.abs(scroller.value.scrollTop - to) >= 1 && (scroller.value.scrollTop = to));
watch(
  [() => props.offset, perLine, () => size.height > 0],
  ([offset]) => {
    const box = scroller.value;
    if (!box || typeof offset !== 'number') return;
    const y = Math.floor(offset / perLine.value) * LINE_HEIGHT;
    if (y < box.scrollTop || y + LINE_HEIGHT > box.scrollTop + box.clientHeight) box.scrollTop = y - 3 * LINE_HEIGHT;
  },
  { flush: 'post' },
);
</script>

<template>
  <div
    ref="scroller"
    class="hex mono scroll"
    role="group"
    tabindex="0"
    :aria-label="label ?? t('hex')"
    @scroll="top = scroller?.scrollTop ?? 0"
    @keydown="onKey"
    @click="onClick"
    @mousemove="onHover"
  >
    <div :style="{ height: `${virtual.getTotalSize()}px` }">
      <div
        v-for="{ first, y, cells, before, selected, after } in lines"
        :key="first"
        class="line"
        :style="{ top: `${y}px` }"
      >
        <span class="address faint">{{ first }}</span>
        <span
          v-for="cell in cells"
          :key="cell.at"
          class="byte"
          :class="cell.marks"
          :style="{ '--colour': cell.colour }"
          :data-at="cell.at"
          >{{ cell.hex }}</span
        >
        <span class="characters" :data-first="first"
          >{{ before }}<span v-if="selected" class="selected">{{ selected }}</span
          >{{ after }}</span
        >
      </div>
    </div>
  </div>
</template>

<style scoped>
.hex {
  position: relative;
  min-width: 0;
  min-height: 0;
  font-size: 11.5px;
  line-height: 17px;
  cursor: default;
}
.line {
  position: absolute;
  white-space: pre;
}
.address {
  display: inline-block;
  width: 46px;
  padding-right: 7px;
  text-align: right;
}
.byte {
  padding: 1.5px calc(9.5px - 1ch);
  background: color-mix(in srgb, var(--colour) 10%, transparent);
}
.odd {
  background: color-mix(in srgb, var(--colour) 22%, transparent);
}
.zero {
  color: var(--text-faint);
}
.characters {
  margin-left: 8px;
  color: var(--text-muted);
}
.changed {
  box-shadow: inset 0 -2px var(--orange);
  color: var(--orange);
  font-weight: 700;
}
.selected {
  background: var(--accent);
  color: var(--text-on-accent);
}
.selected.odd {
  background: color-mix(in srgb, var(--accent) 78%, var(--surface));
}
.hex:focus-visible .cursor {
  position: relative;
  outline: 1.5px solid var(--text);
}
</style>
