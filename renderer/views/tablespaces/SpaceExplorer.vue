<script lang="ts">
import { ref } from 'vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import type { MapMode } from './map-colours';

/** Stays as it is from one tablespace to the next. */
const chosenMode = ref<MapMode>('type');
</script>

<script setup lang="ts">
import { Maximize, ShieldCheck, ZoomIn, ZoomOut } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import type { PageKind } from '../../../engine/inspect/page-kind';
import type { SpaceView } from '../../../engine/inspect/space-view';
import type { Places } from '../../shared/address';
import { formatCount, formatPercent } from '../../shared/format';
import { useHost } from '../../shared/host-store';
import ProblemList from '../../shared/inspect/ProblemList.vue';
import { useSize } from '../../shared/use-size';
import { useNavigation } from '../../shared/navigation';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import CheckFindings from './CheckFindings.vue';
import ExtentDetails from './ExtentDetails.vue';
import MapLegend from './MapLegend.vue';
import { t } from './messages';
import PageMap from './PageMap.vue';
import SegmentDetails from './SegmentDetails.vue';
import SegmentTable from './SegmentTable.vue';
import SpaceDetails from './SpaceDetails.vue';
import UsageBar from './UsageBar.vue';
import { useCheck } from './use-check';
import { useSpaceMap } from './use-space-map';

/** A dead file of up to so many pages is checked without being asked. */
const CHECKED_AT_ONCE = 4096;

const props = defineProps<{ space: SpaceView; place: Places['tablespaces'] }>();
const host = useHost();
const navigation = useNavigation();
const { id } = props.space.info;
const map = useSpaceMap(() => props.space.info);
const { totals } = map;
const room = useSize(useTemplateRef('body'));
const pageMap = useTemplateRef('pageMap');
const { progress: checking, result: checked, start: check, cancel: cancelCheck } = useCheck(id);
if (!host.running && props.space.info.pageCount <= CHECKED_AT_ONCE && !props.space.info.traits?.encrypted) void check();

const modes = computed(() =>
  (['type', 'segment', 'fill', 'age', 'memory'] as const).filter((mode) => mode !== 'memory' || host.running),
);
const mode = computed(() => (modes.value.includes(chosenMode.value) ? chosenMode.value : 'type'));
const onlyKind = ref<PageKind>();
const segment = computed(() => {
  const { segment: wanted, inode } = props.place;
  return props.space.segments.find(
    (each) => each.id === wanted || (each.inode.pageNo === inode?.pageNo && each.inode.offset === inode.offset),
  );
});
const extent = computed(
  () =>
    props.place.extent ??
    (props.place.page === undefined ? undefined : Math.floor(props.place.page / props.space.extentPages)),
);
const colouring = computed(() => {
  const { oldestLsn, newestLsn } = totals.value;
  const kind = mode.value === 'type' || mode.value === 'fill' ? onlyKind.value : undefined;
  return { mode: mode.value, oldestLsn, newestLsn, only: { kind, segment: segment.value?.id } };
});
const damaged = computed(() => new Set(checked.value?.findings.map(({ page }) => page)));

function select(place: Places['tablespaces']): void {
  const replace =
    (props.place.page !== undefined) === (place.page !== undefined) && (extent.value ?? segment.value) !== undefined;
  navigation.go({ view: 'tablespaces', space: id, ...place }, { replace });
}
</script>

<template>
  <Teleport to="#map-tools" defer>
    <SegmentedControl
      :model-value="mode"
      :label="t('colourBy')"
      :options="modes.map((value) => ({ value, label: t(value) }))"
      @update:model-value="chosenMode = $event"
    />
    <span>
      <IconButton :icon="ZoomOut" :label="t('zoomOut')" @click="pageMap?.zoom(-1)" />
      <IconButton :icon="ZoomIn" :label="t('zoomIn')" @click="pageMap?.zoom(1)" />
      <IconButton :icon="Maximize" :label="t('zoomFit')" @click="pageMap?.zoom(null)" />
    </span>
    <span class="grow" />
    <span v-if="checking !== null" class="muted appear-late" role="status">{{
      t('checking', { share: formatPercent(checking) })
    }}</span>
    <span v-else-if="totals.progress < 1" class="muted appear-late" role="status">{{
      t('reading', { share: formatPercent(totals.progress) })
    }}</span>
    <span
      v-else-if="checked?.findingCount === 0 && checked.omission !== 'encrypted'"
      class="badge ok"
      role="status"
      :title="checked.omission ? t(checked.omission === 'temporary' ? 'temporaryNote' : checked.omission) : undefined"
      >{{ t(checked.omission ? 'checksumsRight' : 'sound', { n: formatCount(checked.pageCount) }) }}</span
    >
    <button v-if="checking === null" :title="t('checkHint')" @click="check">
      <ShieldCheck aria-hidden="true" />{{ t('check') }}
    </button>
    <button v-else @click="cancelCheck">{{ t('cancel') }}</button>
  </Teleport>
  <div v-if="space.problems.length > 0 || checked?.findingCount" class="stack notices">
    <ProblemList :title="t('damaged')" :problems="space.problems" />
    <CheckFindings v-if="checked?.findingCount" :check="checked" />
  </div>
  <UsageBar :usage="totals.usage" />
  <div ref="body" class="column grow">
    <PageMap
      ref="pageMap"
      :map="map"
      :page-count="space.info.pageCount"
      :extent-pages="space.extentPages"
      :max-height="Math.max(120, room.height - (space.segments.length > 4 ? 210 : 165))"
      :colouring="colouring"
      :damaged="damaged"
      :page="place.page"
      :extent="extent"
      @pick="select"
      @open="navigation.go({ view: 'pages', space: id, page: $event })"
    />
    <MapLegend v-model:only="onlyKind" :mode="mode" :totals="totals" />
    <SegmentTable
      :space="space"
      :selected="segment"
      :coloured="mode === 'segment'"
      @pick="select({ segment: $event === segment ? undefined : $event.id })"
    />
  </div>
  <ExtentDetails v-if="extent !== undefined" :space="space" :map="map" :extent="extent" :page="place.page" />
  <SegmentDetails v-else-if="segment" :space="space" :segment="segment" />
  <SpaceDetails v-else :space="space" />
</template>

<style scoped>
.notices {
  gap: 6px;
  padding: 10px 12px 0;
}
</style>
