<script setup lang="ts">
import { computed } from 'vue';
import type { SegmentView } from '../../../engine/inspect/segments';
import type { SpaceView } from '../../../engine/inspect/space-view';
import { formatCount } from '../../shared/format';
import { inspect } from '../../shared/inspect/client';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import ExtentLists from './ExtentLists.vue';
import { t } from './messages';

const props = defineProps<{ space: SpaceView; segment: SegmentView }>();
const id = props.space.info.id;
const lists = useLive(() => ({ space: id, ...props.segment.inode }), inspect.segmentLists);

const fields = computed((): Field[] => {
  const { inode, ownerPage, indexId, index, usedPages, reservedPages } = props.segment;
  const found: Field[] = [];
  if (ownerPage !== null) {
    const owner = { view: 'pages', space: id, page: ownerPage } as const;
    if (index) found.push({ label: t('owner'), value: `${index.table} · ${index.name}`, to: { ...owner, tree: true } });
    found.push({ label: t(indexId === null ? 'ownerPage' : 'rootPage'), value: ownerPage, to: owner });
  }
  return [
    ...found,
    {
      label: t('inode'),
      value: `${inode.pageNo}:${inode.offset}`,
      to: { view: 'pages', space: id, page: inode.pageNo, offset: inode.offset },
    },
    { label: t('used'), value: `${formatCount(usedPages)} / ${formatCount(reservedPages)}` },
  ];
});
</script>

<template>
  <DetailsPanel :title="t('segmentNo', { n: segment.id })">
    <PageKindBadge :kind="segment.kind" />
    <FieldList :fields="fields" />
    <div>
      <h3>{{ t('fragments') }}</h3>
      <p class="faint note">{{ t('fragmentsNote') }}</p>
      <div class="slots mono" data-fragments>
        <template v-for="(page, slot) in segment.fragments" :key="slot">
          <span v-if="page === null" />
          <AddressLink v-else :to="{ view: 'pages', space: id, page }">{{ page }}</AddressLink>
        </template>
      </div>
    </div>
    <LiveContent v-slot="{ data }" :of="lists"><ExtentLists :space="id" :lists="data" /></LiveContent>
  </DetailsPanel>
</template>

<style scoped>
.note {
  font-size: 12px;
}
.slots {
  display: grid;
  grid-template-columns: repeat(8, minmax(0, 1fr));
  gap: 2px;
  margin-top: 4px;
  font-size: 11px;
  text-align: center;
}
.slots > * {
  height: 18px;
  overflow: hidden;
  border: 1px dashed var(--border-strong);
  border-radius: 3px;
}
.slots > a {
  border-style: solid;
  background: var(--selected);
}
</style>
