<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Recovery } from '../../main/host/protocol';
import { counted } from '../shared/counted';
import { formatDuration } from '../shared/format';
import { t as shared } from '../shared/shared-messages';
import IconButton from '../shared/widgets/IconButton.vue';
import { t } from './recovery-messages';
import RecoveryDialog from './RecoveryDialog.vue';

const { report } = defineProps<{ report: Recovery; afterCrash: boolean }>();
const dismissed = ref(false);
const showsReport = ref(false);
const mendedPages = computed(() => report.recordsApplied + report.restoredPages.length > 0);
const summary = computed(() => {
  const { restoredPages, recordsApplied, rolledBack } = report;
  const redone = {
    time: formatDuration(report.milliseconds),
    records: counted(recordsApplied, 'redoRecord'),
    pages: counted(report.pagesChanged, 'page'),
  };
  return [
    restoredPages.length > 0 && t('summaryTorn', { n: restoredPages.length }),
    recordsApplied > 0 && t('summary', redone),
    !mendedPages.value && t('nothingToRedo'),
    rolledBack.length > 0 && t('summaryUndo', { n: rolledBack.length }),
  ]
    .filter(Boolean)
    .join(' ');
});
</script>

<template>
  <div
    v-if="!dismissed && (afterCrash || report.outcome === 'recovered' || report.rolledBack.length > 0)"
    class="banner ok"
    role="status"
    data-recovery
  >
    <span>{{ summary }}</span>
    <span v-if="afterCrash && !mendedPages" class="muted">{{ t('pauseToSeeRedo') }}</span>
    <button @click="showsReport = true">{{ t('report') }}</button>
    <span class="grow" />
    <IconButton :icon="X" :label="shared('close')" @click="dismissed = true" />
    <RecoveryDialog v-if="showsReport" :report="report" @close="showsReport = false" />
  </div>
</template>
