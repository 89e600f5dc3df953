<script setup lang="ts">
import { computed, watch } from 'vue';
import type { Recovery } from '../../main/host/protocol';
import { counted } from '../shared/counted';
import { formatBytes, formatCount } from '../shared/format';
import { useNavigation } from '../shared/navigation';
import AddressLink from '../shared/widgets/AddressLink.vue';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import { t } from './recovery-messages';

const { report } = defineProps<{ report: Recovery }>();
const emit = defineEmits<{ close: [] }>();
const navigation = useNavigation();
const redone = computed(() => ({
  visited: counted(report.pagesVisited, 'page'),
  changed: formatCount(report.pagesChanged),
  applied: counted(report.recordsApplied, 'redoRecord'),
  skipped: formatCount(report.recordsSkipped),
}));

watch(
  () => navigation.current,
  () => emit('close'),
);
</script>

<template>
  <ModalDialog :title="t('title')" :width="600" @close="emit('close')">
    <ol class="stack">
      <li>
        <h3>
          {{ t('checkpoint') }}
          <AddressLink class="mono" :to="{ view: 'redo', lsn: report.checkpointLsn }"
            >LSN {{ formatCount(report.checkpointLsn) }}</AddressLink
          >
        </h3>
        <p>{{ t('checkpointText', { number: report.checkpointNo }) }}</p>
      </li>
      <li>
        <h3>
          {{ t('scan') }}
          <AddressLink class="mono" :to="{ view: 'redo', lsn: report.endLsn }"
            >LSN {{ formatCount(report.endLsn) }}</AddressLink
          >
        </h3>
        <p>
          {{
            t('scanText', {
              groups: counted(report.groups, 'wholeGroup'),
              size: formatBytes(report.endLsn - report.checkpointLsn),
            })
          }}
        </p>
        <p v-if="report.droppedGroup">{{ t('dropped', { size: formatBytes(report.droppedGroup.bytes) }) }}</p>
      </li>
      <li>
        <h3>{{ t('torn') }}</h3>
        <p>{{ t(report.restoredPages.length > 0 ? 'tornText' : 'tornNone') }}</p>
        <p class="pages">
          <AddressLink
            v-for="{ spaceId, pageNo, path } in report.restoredPages"
            :key="`${spaceId} ${pageNo}`"
            class="mono"
            :to="{ view: 'pages', space: spaceId, page: pageNo }"
            >{{ path }}:{{ pageNo }}</AddressLink
          >
        </p>
      </li>
      <li>
        <h3>{{ t('redo') }}</h3>
        <p>{{ t('redoText', redone) }}</p>
      </li>
      <li>
        <h3>{{ t('undo') }}</h3>
        <p>{{ t(report.rolledBack.length > 0 ? 'undoText' : 'undoNone') }}</p>
        <p v-for="{ id, undoRecords } in report.rolledBack" :key="id" class="mono">
          {{ t('undoLine', { id, n: undoRecords, count: formatCount(undoRecords) }) }}
        </p>
      </li>
    </ol>
  </ModalDialog>
</template>

<style scoped>
ol {
  margin: 0;
  padding-left: 22px;
}
p {
  color: var(--text-muted);
}
.pages {
  display: flex;
  flex-wrap: wrap;
  column-gap: 12px;
}
h3 > a {
  margin-left: 6px;
  font-weight: 400;
}
</style>
