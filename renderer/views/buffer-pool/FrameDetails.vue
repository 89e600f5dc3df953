<script setup lang="ts">
import { computed } from 'vue';
import { formatCount } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { api } from './client';
import { t } from './messages';

const props = defineProps<{ position: number }>();
const { data: frame } = useLive(() => ({ position: props.position }), api.frame);

const fields = computed((): Field[] => {
  const { space, page, owner, old, dirty, oldestModification, newestModification } = frame.value!;
  const lsnField = (label: string, lsn: number, note: string): Field[] =>
    oldestModification > 0 ? [{ label, value: formatCount(lsn), note, to: { view: 'redo', lsn } }] : [];
  return [
    { label: t('page'), value: `${space}:${page}`, to: { view: 'pages', space, page } },
    { label: t('owner'), value: owner, to: { view: 'tablespaces', space, page } },
    { label: t('position'), value: `${formatCount(props.position + 1)} · ${t(old ? 'old' : 'young')}` },
    { label: t('state'), value: t(dirty ? 'dirtyMark' : 'clean') },
    ...lsnField('oldest_modification', oldestModification, t('oldestNote')),
    ...lsnField('newest_modification', newestModification, t('newestNote')),
  ];
});
</script>

<template>
  <DetailsPanel v-if="frame" :title="t('pageTitle', { space: frame.space, page: frame.page })">
    <div><PageKindBadge :kind="frame.kind" /></div>
    <FieldList :fields="fields" />
  </DetailsPanel>
</template>
