<script setup lang="ts">
import { ChevronRight, CircleCheck, CircleX, Eye, HardDrive, LockKeyhole, SquareTerminal } from '@lucide/vue';
import { useVirtualizer } from '@tanstack/vue-virtual';
import { type Component, computed, useTemplateRef, watch } from 'vue';
import type { Step } from '../../../../engine/lab/trace/steps';
import { rowAfterKey } from '../../../shared/list-keys';
import PageKindBadge from '../../../shared/widgets/PageKindBadge.vue';
import { stepColour } from './step-colour';
import { stepGist, stepTitle } from './step-text';
import { useTrace } from './store';
import { t } from './messages';

const ROW_HEIGHT = 23;

const trace = useTrace();
const scroller = useTemplateRef('scroller');

/** Stepping by mini-transactions, only the current one shows its records. */
const rows = computed(() =>
  trace.steps.flatMap((step, place) =>
    trace.byRecord || step.record === null || step.event === trace.current?.event ? { step, place } : [],
  ),
);
const selected = computed(() => rows.value.findIndex(({ place }) => place === trace.at));
const virtual = useVirtualizer(
  computed(() => ({
    count: rows.value.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    scrollPaddingEnd: 3 * ROW_HEIGHT,
  })),
);
const visible = computed(() =>
  virtual.value.getVirtualItems().map(({ index, start }) => ({ ...rows.value[index], top: start })),
);

function iconOf(step: Step): Component | null {
  if (step.kind === 'read') return step.fromDisk ? HardDrive : Eye;
  if (step.kind === 'end') return step.error ? CircleX : CircleCheck;
  return { statement: SquareTerminal, lock: LockKeyhole, mtr: ChevronRight, record: null }[step.kind];
}

function onKey(event: KeyboardEvent): void {
  const next = rowAfterKey(event, selected.value, rows.value.length);
  if (next !== null) trace.at = rows.value[next].place;
}

watch([selected, () => trace.at, scroller], ([row]) => row >= 0 && virtual.value.scrollToIndex(row), { flush: 'post' });
</script>

<template>
  <div ref="scroller" class="steps scroll" role="listbox" tabindex="0" :aria-label="t('steps')" @keydown="onKey">
    <div :style="{ height: `${virtual.getTotalSize()}px` }">
      <div
        v-for="{ step, place, top } in visible"
        :key="place"
        class="step"
        :class="[step.kind, { open: trace.byRecord || step.event === trace.current?.event }]"
        role="option"
        :aria-selected="place === trace.at"
        :style="{ top: `${top}px`, '--colour': stepColour(step) }"
        @click="trace.at = place"
      >
        <component :is="iconOf(step)" v-if="iconOf(step)" aria-hidden="true" />
        <span class="title ellipsis">{{ stepTitle(step) }}</span>
        <span class="gist mono ellipsis grow">{{ stepGist(step) }}</span>
        <PageKindBadge v-if="'page' in step && step.page" class="mono" :kind="step.page.kind">{{
          step.page.page
        }}</PageKindBadge>
        <PageKindBadge v-else-if="step.kind === 'mtr'" class="mono" :kind="step.pages[0].kind"
          >{{ step.pages[0].page }}{{ step.pages.length > 1 ? '…' : '' }}</PageKindBadge
        >
      </div>
    </div>
  </div>
</template>

<style scoped>
.steps {
  position: relative;
  border: solid var(--border);
  border-width: 0 1px 1px 0;
}
.step {
  position: absolute;
  display: flex;
  align-items: center;
  gap: 6px;
  width: 100%;
  height: 23px;
  padding: 0 8px;
  cursor: default;
}
.step:hover {
  background: var(--hover);
}
.step[aria-selected='true'] {
  background: var(--selected);
}
.title {
  flex: 0 1 auto;
}
.gist {
  color: var(--text-faint);
  font-size: 11px;
}
.read {
  color: var(--text-muted);
}
.statement .title,
.mtr .title {
  font-weight: 600;
}
.statement .title,
.record .title {
  font-family: var(--font-mono);
  font-size: 11.5px;
}
:is(.lock, .mtr) .lucide {
  color: var(--colour);
}
.mtr.open .lucide {
  rotate: 90deg;
}
.record {
  padding-left: 28px;
}
</style>
