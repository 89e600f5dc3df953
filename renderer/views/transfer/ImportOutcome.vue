<script setup lang="ts">
import { computed } from 'vue';
import type { ImportReport } from '../../../engine/transfer/report';
import { formatCount } from '../../shared/format';
import FindingTable from './FindingTable.vue';
import { t } from './messages';

const { report, table } = defineProps<{ report: ImportReport; table: string }>();

const tone = computed(() => {
  if (report.outcome === 'stopped') return 'danger';
  return report.outcome === 'done' && report.problems.count + report.notes.count === 0 ? 'ok' : 'warning';
});

const summary = computed(() => {
  const { format, outcome, rows, statements } = report;
  const counts = { rows: formatCount(rows), statements: formatCount(statements), n: rows, table };
  if (format === 'sql') return `${outcome === 'done' ? '' : t('endedEarly')} ${t('ran', counts)}`;
  if (outcome === 'done') return t('imported', counts);
  return `${t('nothingImported')} ${outcome === 'stopped' ? t('fixOrSkip') : ''}`;
});
</script>

<template>
  <p class="callout" :class="tone" role="status">{{ summary }}</p>
  <FindingTable :title="t(report.format === 'csv' ? 'badRows' : 'failures')" :findings="report.problems" />
  <FindingTable :title="t(report.format === 'csv' ? 'notes' : 'skipped')" :findings="report.notes" />
</template>
