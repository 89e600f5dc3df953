<script setup lang="ts">
import { X } from '@lucide/vue';
import { ref } from 'vue';
import type { Recovery } from '../../main/host/protocol';
import { counted } from '../shared/counted';
import { formatDuration } from '../shared/format';
import { t as shared } from '../shared/shared-messages';
import IconButton from '../shared/widgets/IconButton.vue';
import { t } from './recovery-messages';
import RecoveryDialog from './RecoveryDialog.vue';

defineProps<{ report: Recovery; afterCrash: boolean }>();
const dismissed = ref(false);
const showsReport = ref(false);
</script>

<template>
  <div
    v-if="!dismissed && (afterCrash || report.outcome === 'recovered' || report.rolledBack.length > 0)"
    class="banner ok"
    role="status"
    data-recovery
  >
    <span>
      {{
        report.recordsApplied === 0
          ? t('nothingToRedo')
          : t('summary', {
              time: formatDuration(report.milliseconds),
              records: counted(report.recordsApplied, 'redoRecord'),
              pages: counted(report.pagesChanged, 'page'),
            })
      }}
      <template v-if="report.rolledBack.length > 0">{{ t('summaryUndo', { n: report.rolledBack.length }) }}</template>
    </span>
    <span v-if="afterCrash && report.recordsApplied === 0" class="muted">{{ t('pauseToSeeRedo') }}</span>
    <button @click="showsReport = true">{{ t('report') }}</button>
    <span class="grow" />
    <IconButton :icon="X" :label="shared('close')" @click="dismissed = true" />
    <RecoveryDialog v-if="showsReport" :report="report" @close="showsReport = false" />
  </div>
</template>
