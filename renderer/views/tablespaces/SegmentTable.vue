<script setup lang="ts">
import { computed } from 'vue';
import type { SegmentView } from '../../../engine/inspect/segments';
import type { SpaceView } from '../../../engine/inspect/space-view';
import { formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { segmentColour } from './map-colours';
import { t } from './messages';

const props = defineProps<{ space: SpaceView; selected?: SegmentView; coloured: boolean }>();
const emit = defineEmits<{ pick: [segment: SegmentView] }>();

const columns = computed((): Column<SegmentView>[] => [
  { key: 'id', label: t('segment'), width: '70px', mono: true },
  { key: 'kind', label: t('holds'), width: '1fr' },
  { key: 'owner', label: t('owner'), width: '2fr' },
  {
    key: 'fragments',
    label: t('fragments'),
    width: '92px',
    numeric: true,
    text: (row) => row.fragments.filter((page) => page !== null).length,
  },
  { key: 'extentCount', label: t('extents'), width: '66px', numeric: true },
  {
    key: 'used',
    label: t('used'),
    width: '1.2fr',
    numeric: true,
    text: (row) => `${formatCount(row.usedPages)} / ${formatCount(row.reservedPages)}`,
  },
]);
const selectedAt = computed(() => (props.selected ? props.space.segments.indexOf(props.selected) : undefined));
</script>

<template>
  <DataTable
    class="segments"
    :label="t('segments')"
    :columns="columns"
    :rows="space.segments"
    :selected="selectedAt"
    @select="emit('pick', $event)"
  >
    <template #id="{ row }"><i v-if="coloured" :style="{ background: segmentColour(row.id) }" />{{ row.id }}</template>
    <template #kind="{ row }"><PageKindBadge :kind="row.kind" /></template>
    <template #owner="{ row }">
      <AddressLink
        v-if="row.ownerPage !== null"
        tabindex="-1"
        :to="{ view: 'pages', space: space.info.id, page: row.ownerPage, tree: row.indexId !== null }"
      >
        <template v-if="row.index">{{ row.index.table }} · {{ row.index.name }}</template>
        <template v-else>{{
          row.indexId === null ? t('pageNo', { n: row.ownerPage }) : t('indexNo', { n: row.indexId })
        }}</template>
      </AddressLink>
    </template>
  </DataTable>
</template>

<style scoped>
.segments {
  border-top: 1px solid var(--border);
}
i {
  display: inline-block;
  width: 9px;
  height: 9px;
  margin-right: 6px;
  border-radius: 2px;
}
</style>
