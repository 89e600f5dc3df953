<script setup lang="ts">
import { computed } from 'vue';
import type { Purpose, Step } from '../../../../engine/lab/trace/steps';
import type { Trace } from '../../../../engine/lab/trace/trace';
import { formatBytes, formatCount } from '../../../shared/format';
import { t } from './messages';
import { useTrace } from './store';

const props = defineProps<{ totals: Trace['totals'] }>();
const trace = useTrace();

const isFor = (purpose: Purpose) => (step: Step) => step.kind === 'mtr' && step.purposes.includes(purpose);

type Test = (step: Step) => boolean;

function counted(matches: Test, n = trace.steps.filter(matches).length): { matches: Test; n: number } {
  return { matches, n };
}

const figures = computed(() => {
  const { pageRequests, diskReads, locks, miniTransactions, splits } = props.totals;

  const all = {
    requests: counted((step) => step.kind === 'read', pageRequests),
    diskReads: counted((step) => step.kind === 'read' && step.fromDisk, diskReads),
    locks: counted((step) => step.kind === 'lock', locks),
    undos: counted(isFor('undo')),
    mtrs: counted((step) => step.kind === 'mtr', miniTransactions),
    splits: counted(isFor('split'), splits),
    extents: counted(isFor('extent')),
  };
  return (Object.keys(all) as (keyof typeof all)[]).map((name) => ({ name, ...all[name] })).filter(({ n }) => n > 0);
});

function goToNext(matches: Test): void {
  const later = trace.steps.findIndex((step, at) => at > trace.at && matches(step));
  const next = later < 0 ? trace.steps.findIndex(matches) : later;
  if (next >= 0) trace.at = next;
}
</script>

<template>
  <div class="totals" data-trace-totals>
    <button
      v-for="{ name, n, matches } in figures"
      :key="name"
      class="quiet link"
      :title="t('goToNext')"
      @click="goToNext(matches)"
    >
      {{ t(name, { n, count: formatCount(n) }) }}
    </button>
    <span v-if="totals.redoBytes > 0" class="muted">{{ t('redo', { size: formatBytes(totals.redoBytes) }) }}</span>
    <span v-if="trace.running" class="badge warning appear-late" role="status">{{ t('running') }}</span>
  </div>
</template>

<style scoped>
.totals {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0 2px;
  padding: 4px 4px 0;
}
.totals > span {
  margin-left: 8px;
}
</style>
