<script setup lang="ts">
import { CircleCheck } from '@lucide/vue';
import { computed } from 'vue';
import type { PoolPage } from '../../../engine/inspect/buffer-pool';
import { formatBytes, formatCount } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import JobControls from '../../shared/widgets/JobControls.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { api } from './client';
import FigureRow from './FigureRow.vue';
import { t } from './messages';

const list = useLive(() => undefined, api.flushList);
const columns = computed((): Column<PoolPage>[] => [
  { key: 'page', label: t('page'), width: '72px', mono: true },
  { key: 'kind', label: t('kind'), width: '170px' },
  { key: 'owner', label: t('owner'), width: '3fr' },
  { key: 'oldestModification', label: t('oldest'), width: '108px', numeric: true },
  { key: 'newestModification', label: t('newest'), width: '108px', numeric: true },
  { key: 'span', label: t('span'), width: '2fr' },
]);
const figures = computed(() => {
  const { length, pagesWritten, lsn, checkpointLsn, logCapacity } = list.data.value!;
  const age = `${formatBytes(lsn - checkpointLsn)} / ${formatBytes(logCapacity)}`;
  return [
    { label: t('dirty'), value: length },
    { label: t('written'), value: pagesWritten },
    { label: t('checkpointAge'), value: age, hint: t('checkpointAgeHint') },
  ];
});

function spanOf({ oldestModification, newestModification }: PoolPage): Record<string, string> {
  const { lsn, checkpointLsn } = list.data.value!;
  const share = (bytes: number): string => `${(100 * bytes) / (lsn - checkpointLsn)}%`;
  return {
    marginLeft: share(oldestModification - checkpointLsn),
    width: share(newestModification - oldestModification),
  };
}
</script>

<template>
  <LiveContent v-slot="{ data }" :of="list">
    <div class="stack padded">
      <FigureRow :figures="figures"><JobControls job="flush" /><JobControls job="checkpoint" /></FigureRow>
      <p class="muted">
        {{ t('flushIntro') }}
        <template v-if="data.length > data.pages.length">{{
          t('firstOf', { shown: data.pages.length, count: formatCount(data.length) })
        }}</template>
      </p>
    </div>
    <DataTable v-if="data.pages.length > 0" :label="t('flushList')" :columns="columns" :rows="data.pages">
      <template #page="{ row: { space, page } }"
        ><AddressLink :to="{ view: 'pages', space, page }">{{ space }}:{{ page }}</AddressLink></template
      >
      <template #kind="{ row }"><PageKindBadge :kind="row.kind" /></template>
      <template #oldestModification="{ row: { oldestModification: lsn } }"
        ><AddressLink :to="{ view: 'redo', lsn }">{{ formatCount(lsn) }}</AddressLink></template
      >
      <template #newestModification="{ row: { newestModification: lsn } }"
        ><AddressLink :to="{ view: 'redo', lsn }">{{ formatCount(lsn) }}</AddressLink></template
      >
      <template #span="{ row }"><div class="span" :style="spanOf(row)" /></template>
    </DataTable>
    <EmptyState v-else :icon="CircleCheck" :title="t('noDirty')" :hint="t('noDirtyHint')" />
  </LiveContent>
</template>

<style scoped>
.span {
  min-width: 3px;
  height: 8px;
  margin-top: 8px;
  border-radius: 2px;
  background: var(--orange);
}
</style>
