<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { TreeView } from '../../../engine/inspect/tree-view';
import { formatCount, formatPercent } from '../format';
import { PAGE_KINDS } from '../page-kinds';
import { fitText } from '../text-fit';
import { t } from './messages';
import { layOutTree, NODE_HEIGHT, type PlacedNode } from './tree-layout';
import { useSize } from '../use-size';

/** A B+tree's levels. The way down is drawn heavy; `changed` pages are underlined. */
const props = defineProps<{ tree: TreeView; selected?: number; changed?: readonly number[] }>();
const emit = defineEmits<{ pick: [page: number]; open: [page: number] }>();

const size = useSize(useTemplateRef('frame'));
const layout = computed(() => layOutTree(props.tree, size.width));
const current = computed(() => layout.value.nodes.find(({ page }) => page === props.selected));
const kindOf = ({ level }: PlacedNode): (typeof PAGE_KINDS)['leaf'] => PAGE_KINDS[level === 0 ? 'leaf' : 'branch'];

function sideways(by: number): void {
  const level = props.tree.levels.find((each) => each.level === current.value?.level) ?? props.tree.levels[0];
  const at = level.nodes.findIndex(({ page }) => page === props.selected);
  go(level.nodes[at + by] ?? (by < 0 ? level.before : level.after));
}

function go(to: { page: number } | null | undefined): void {
  if (to) emit('pick', to.page);
}
</script>

<template>
  <div ref="frame" class="tree-picture">
    <svg
      v-if="size.width > 0"
      :width="size.width"
      :height="layout.height"
      role="group"
      tabindex="0"
      :aria-label="t('tree')"
      @keydown.left.exact.prevent="sideways(-1)"
      @keydown.right.exact.prevent="sideways(1)"
      @keydown.up.exact.prevent="go(layout.nodes.find(({ page }) => page === current?.parent))"
      @keydown.down.exact.prevent="go(layout.nodes.find(({ parent }) => parent === selected))"
      @keydown.enter="current && emit('open', current.page)"
    >
      <text v-for="{ level, y } in layout.levels" :key="level" class="level" x="0" :y="y - 6">
        {{ t('level', { n: level }) }}
      </text>
      <path v-for="(edge, at) in layout.edges" :key="at" class="edge" :class="edge.kind" :d="edge.path" />
      <g
        v-for="(more, at) in layout.hidden"
        :key="at"
        class="more"
        :transform="`translate(${more.x} ${more.y})`"
        @click="go(more)"
      >
        <title>{{ t('more', { n: more.count }) }}</title>
        <rect :width="more.width" :height="NODE_HEIGHT" rx="4" />
        <text :x="more.width / 2" :y="NODE_HEIGHT / 2 + 4">+{{ formatCount(more.count) }}</text>
      </g>
      <g
        v-for="node in layout.nodes"
        :key="node.page"
        class="node"
        :class="{ way: tree.path.includes(node.page), selected: node === current, damaged: node.problem }"
        :style="{ '--colour': node.problem ? 'var(--danger)' : kindOf(node).colour }"
        :transform="`translate(${node.x} ${node.y})`"
        :data-page="node.page"
        @click="go(node)"
        @dblclick="emit('open', node.page)"
      >
        <title>
          {{
            node.problem ??
            `${t('records', { n: node.records })} · ${formatPercent(node.fill)}\n${node.firstKey} … ${node.lastKey}`
          }}
        </title>
        <rect class="box" :width="node.width" :height="NODE_HEIGHT" rx="4" />
        <text class="number" x="6" y="15">
          {{ node.problem ? '!' : kindOf(node).glyph }} {{ node.page }}{{ node.dirty ? '*' : '' }}
        </text>
        <text class="count" :x="node.width - 6" y="15">{{ node.records }}</text>
        <text x="6" y="31">{{ fitText(node.firstKey, node.width - 10) }}</text>
        <text v-if="node.records > 1" x="6" y="45">{{ fitText(`…${node.lastKey}`, node.width - 10) }}</text>
        <rect class="room" x="6" y="52" :width="node.width - 12" height="4" rx="2" />
        <rect class="fill" x="6" y="52" :width="(node.width - 12) * node.fill" height="4" rx="2" />
        <rect v-if="changed?.includes(node.page)" class="changed" :y="NODE_HEIGHT + 2" :width="node.width" height="3" />
      </g>
    </svg>
  </div>
</template>

<style scoped>
.tree-picture {
  flex: none;
  overflow: hidden;
}
svg:not(:focus-visible) {
  outline: none;
}
svg {
  display: block;
}
text {
  fill: var(--text-muted);
  font: 11px var(--font-mono);
}
.level {
  fill: var(--text-faint);
  font-family: var(--font);
}
.edge {
  fill: none;
  stroke: var(--border-strong);
}
.edge.hidden {
  stroke-dasharray: 3 3;
}
.edge.way {
  stroke: var(--accent);
  stroke-width: 2.5;
}
.node,
.more {
  cursor: pointer;
}
.box {
  fill: color-mix(in srgb, var(--colour) 7%, var(--surface));
  stroke: color-mix(in srgb, var(--colour) 45%, var(--surface));
}
.way .box,
.node:hover .box {
  fill: color-mix(in srgb, var(--colour) 18%, var(--surface));
  stroke: var(--colour);
}
.selected .box {
  stroke-width: 2.5;
}
.number {
  fill: var(--text);
  font-weight: 700;
}
.count {
  fill: var(--text-faint);
  text-anchor: end;
}
.room {
  fill: color-mix(in srgb, var(--colour) 20%, var(--surface));
}
.fill {
  fill: var(--colour);
}
.changed {
  fill: var(--orange);
}
.more rect {
  fill: var(--surface);
  stroke: var(--border-strong);
  stroke-dasharray: 3 3;
}
.more text {
  fill: var(--accent);
  text-anchor: middle;
}
</style>
