<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { keyLabel } from '../../shared/commands';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import ProgressBar from '../../shared/widgets/ProgressBar.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import { t } from './messages';
import type { PaneRun } from './pane-run';
import ResultPanel from './ResultPanel.vue';
import StatementLog from './StatementLog.vue';

const LOG = -1;
/** A shorter script shows where it is in the editor alone. */
const LONG_SCRIPT = 20;

const { run } = defineProps<{ run: PaneRun; connection: string }>();
const shown = ref(LOG);
const result = computed(() => run.results[shown.value]);
const options = computed(() => [
  { value: LOG, label: t('log') },
  ...run.results.map((_, at) => ({ value: at, label: at === 0 ? t('result', { n: 1 }) : String(at + 1) })),
]);

watch(
  () => [run.report, run.interruption],
  () => {
    if (!run.report && !run.interruption) return;
    const failed = run.interruption !== null || run.report?.statements.at(-1)?.failure;
    shown.value = failed || run.report?.current ? LOG : run.results.length - 1;
  },
  { immediate: true },
);
</script>

<template>
  <div class="output column">
    <EmptyState
      v-if="!run.request && !run.report"
      :title="t('nothingRun')"
      :hint="t('nothingRunHint', { keys: keyLabel('Mod+Enter') })"
    />
    <ResultPanel v-else-if="result" :key="result.summary.id" :rows="result" :connection="connection">
      <SegmentedControl v-model="shown" :label="t('output')" :options="options" />
    </ResultPanel>
    <template v-else>
      <div v-if="run.results.length > 0" class="toolbar">
        <SegmentedControl v-model="shown" :label="t('output')" :options="options" />
      </div>
      <StatementLog :run="run" />
      <ProgressBar
        v-if="run.running && run.report && run.report.total > LONG_SCRIPT"
        class="padded"
        :value="run.report.done / run.report.total"
        :label="t('runningStatement', { at: run.report.done + 1, total: run.report.total })"
      />
    </template>
  </div>
</template>

<style scoped>
.output {
  flex: 1 0.3 200px;
  min-height: 80px;
}
.output :deep(.toolbar) {
  min-height: 30px;
  padding: 2px 8px;
  font-size: 12px;
}
</style>
