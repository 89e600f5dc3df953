<script setup lang="ts">
import { computed } from 'vue';
import type { SpaceView } from '../../../engine/inspect/space-view';
import { formatCount } from '../../shared/format';
import { inspect } from '../../shared/inspect/client';
import { kindNote } from '../../shared/page-kinds';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList, { type Field } from '../../shared/widgets/FieldList.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import { RUN_PAGES, type SpaceMap } from './use-space-map';

const STATES = ['FREE', 'FREE_FRAG', 'FULL_FRAG', 'FSEG', 'FSEG_FRAG', 'NOT_INITED'] as const;

const props = defineProps<{ space: SpaceView; map: SpaceMap; extent: number; page?: number }>();
const id = props.space.info.id;
const descriptor = useLive(() => ({ space: id, extent: props.extent }), inspect.extent);

const segmentField = (segment: number | null): Field[] =>
  segment ? [{ label: t('segment'), value: segment, to: { view: 'tablespaces', space: id, segment } }] : [];

const selected = computed(() => {
  const { page, map } = props;
  void map.version.value;
  const run = page === undefined ? undefined : map.runOf(page);
  if (page === undefined || !run || page % RUN_PAGES >= run.used.length) return null;
  const at = page % RUN_PAGES;
  const lsn = run.lsns[at];
  const fields = segmentField(run.segments[at]);
  if (run.fills[at]) fields.push({ label: t('fill'), value: `${run.fills[at]}%` });
  if (lsn) fields.push({ label: t('lsn'), value: formatCount(lsn), to: { view: 'redo', lsn, space: id, page } });
  return { page, kind: run.kindNames[run.kinds[at]], used: run.used[at], fields };
});

const extentFields = computed((): Field[] => {
  if (!descriptor.data.value) return [];
  const { state, firstPage, used, segment, descriptor: at } = descriptor.data.value;
  const known = STATES.find((name) => name === state);
  return [
    { label: t('state'), value: state, note: known && t(known) },
    ...segmentField(segment),
    { label: t('range'), value: `${firstPage}–${firstPage + used.length - 1}` },
    { label: t('used'), value: `${used.filter(Boolean).length} / ${used.length}` },
    {
      label: t('descriptor'),
      value: `${at.pageNo}:${at.offset}`,
      to: { view: 'pages', space: id, page: at.pageNo, offset: at.offset },
    },
  ];
});
</script>

<template>
  <DetailsPanel v-if="selected" :title="t('pageNo', { n: selected.page })">
    <div class="row">
      <PageKindBadge :kind="selected.kind" /><span v-if="!selected.used" class="badge">{{ t('free') }}</span>
    </div>
    <p class="muted">{{ kindNote(selected.kind) }}</p>
    <FieldList :fields="selected.fields" />
    <AddressLink :to="{ view: 'pages', space: id, page: selected.page }">{{ t('openPage') }}</AddressLink>
  </DetailsPanel>
  <DetailsPanel :title="t('extentNo', { n: extent })">
    <LiveContent v-slot="{ data }" :of="descriptor">
      <FieldList :fields="extentFields" />
      <p class="faint">{{ t('bitmap') }}</p>
      <div class="bitmap" role="img" :aria-label="data.used.map(Number).join('')">
        <i
          v-for="(used, at) in data.used"
          :key="at"
          :class="{ used, current: data.firstPage + at === page }"
          :title="t('pageNo', { n: data.firstPage + at })"
        />
      </div>
    </LiveContent>
  </DetailsPanel>
</template>

<style scoped>
.bitmap {
  display: grid;
  grid-template-columns: repeat(16, minmax(0, 15px));
  gap: 2px;
}
i {
  aspect-ratio: 1;
  border: 1px solid var(--border-strong);
  border-radius: 2px;
}
.used {
  border-color: transparent;
  background: var(--grey);
}
.current {
  outline: 2px solid var(--text);
}
</style>
