<script setup lang="ts">
import { computed } from 'vue';
import type { PageKind } from '../../../engine/inspect/page-kind';
import type { SpaceView } from '../../../engine/inspect/space-view';
import { formatBytes, formatCount } from '../../shared/format';
import PartFields from '../../shared/inspect/PartFields.vue';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import ExtentLists from './ExtentLists.vue';
import { t } from './messages';

const props = defineProps<{ space: SpaceView }>();

const fields = computed((): Field[] => {
  const { id, role, pageCount, pageSize, physicalPageSize, compressedRows, traits } = props.space.info;
  const size = `${formatBytes(pageCount * physicalPageSize)} · ${t('pages', { n: pageCount, count: formatCount(pageCount) })}`;
  const found: Field[] = [
    { label: t('role'), value: t(role), note: t(`${role}Note`) },
    { label: t('id'), value: id },
    { label: t('size'), value: size },
    {
      label: t('pageSize'),
      value: formatBytes(pageSize) + (compressedRows ? ` → ${formatBytes(physicalPageSize)}` : ''),
    },
  ];
  if (traits)
    found.push({ label: t('writtenBy'), value: traits.version }, { label: t('checksum'), value: traits.checksum });
  if (traits?.compression) found.push({ label: t('compression'), value: traits.compression });
  return found;
});
const counters = computed(() => props.space.header.filter(({ parts }) => !parts).slice(2));
const landmarks = computed(() => Object.entries(props.space.landmarks) as [PageKind, number][]);
</script>

<template>
  <DetailsPanel :title="space.info.name">
    <FieldList :fields="fields" />
    <h3>{{ t('landmarks') }}</h3>
    <div class="landmarks">
      <AddressLink v-for="[kind, page] in landmarks" :key="kind" :to="{ view: 'pages', space: space.info.id, page }"
        ><PageKindBadge :kind="kind"
      /></AddressLink>
    </div>
  </DetailsPanel>
  <DetailsPanel :title="t('header')">
    <PartFields :parts="counters" notes />
    <ExtentLists :space="space.info.id" :lists="space.lists" />
  </DetailsPanel>
</template>

<style scoped>
.landmarks {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 12px;
}
</style>
