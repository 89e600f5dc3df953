<script setup lang="ts">
import { Copy, Crosshair } from '@lucide/vue';
import type { ResultSummary } from '../../../main/host/api/console/reports';
import { formatCount } from '../../shared/format';
import { copyText } from '../../shared/notices';
import { useLive } from '../../shared/use-live';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import { consoleApi } from './client';
import { t } from './messages';

const props = defineProps<{ summary: ResultSummary; row: number }>();
const emit = defineEmits<{ record: [table: number] }>();
const cells = useLive(() => ({ result: props.summary.id, row: props.row }), consoleApi.row, { follow: () => null });
</script>

<template>
  <DetailsPanel :title="t('row', { n: formatCount(row + 1) })">
    <button v-for="(table, at) in summary.tables" :key="at" @click="emit('record', at)">
      <Crosshair /><span class="ellipsis">{{ t('showRecord', { table }) }}</span>
    </button>
    <p v-if="summary.tables.length === 0" class="faint">{{ t('needsKey') }}</p>
    <LiveContent v-slot="{ data }" :of="cells">
      <div v-for="({ name, type }, at) in summary.columns" :key="at" class="value">
        <div class="row">
          <span class="muted">{{ name }}</span>
          <span class="faint grow ellipsis">{{ type }}</span>
          <IconButton :icon="Copy" :label="t('copyValue', { name })" @click="copyText(data[at] ?? 'NULL')" />
        </div>
        <pre :class="{ faint: data[at] === null }">{{ data[at] ?? 'NULL' }}</pre>
      </div>
    </LiveContent>
  </DetailsPanel>
</template>

<style scoped>
pre {
  max-height: 180px;
  overflow: auto;
  white-space: pre-wrap;
}
.value:not(:hover, :focus-within) button {
  opacity: 0;
}
</style>
