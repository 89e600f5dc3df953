<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import type { CopyName } from '../../../engine/inspect/page-report';
import type { Places } from '../../shared/address';
import { formatCount } from '../../shared/format';
import { useHost } from '../../shared/host-store';
import { inspect, useFiles } from '../../shared/inspect/client';
import NoFiles from '../../shared/inspect/NoFiles.vue';
import SpaceSelect from '../../shared/inspect/SpaceSelect.vue';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import IconButton from '../../shared/widgets/IconButton.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import { t } from './messages';
import PageContents from './PageContents.vue';
import PageHeading from './PageHeading.vue';
import TreeSection from './TreeSection.vue';

const USUAL_ROOT = 3;
const COPIES = { newest: ['newest'], disk: ['disk'], both: ['newest', 'disk'], stored: ['stored'] } satisfies Record<
  string,
  CopyName[]
>;

const props = defineProps<{ place: Places['pages'] }>();
const files = useFiles();
const host = useHost();
const navigation = useNavigation();

const spaceId = computed(() => props.place.space ?? files.firstSpace?.id);
const space = computed(() => files.spaces.find(({ id }) => id === spaceId.value));

/** Where a tablespace is first opened: at its table's root, if it has one. */
function firstRoot(id?: number): number {
  const role = files.spaces.find((each) => each.id === id)?.role;
  if (role !== 'table' && role !== 'general') return 0;
  return files.tables.find((table) => table.space === id)?.rootPage ?? USUAL_ROOT;
}

const pageNo = computed(() => props.place.page ?? firstRoot(spaceId.value));

const copyOptions = computed(() => {
  const live = (['newest', 'disk', 'both'] as const).map((value) => ({
    value,
    label: t(value === 'newest' ? 'memory' : value),
  }));
  const packed = space.value?.compressedRows ? [{ value: 'stored' as const, label: t('stored') }] : [];
  return [...(host.running ? live : [{ value: 'newest' as const, label: t('unpacked') }]), ...packed];
});
const chosenCopy = ref<keyof typeof COPIES>('newest');
const copy = computed({
  get: () => (copyOptions.value.some(({ value }) => value === chosenCopy.value) ? chosenCopy.value : 'newest'),
  set: (value) => (chosenCopy.value = value),
});

const report = useLive(() => {
  const { offset, heapNo } = props.place;
  return spaceId.value === undefined
    ? null
    : { space: spaceId.value, page: pageNo.value, offset, heapNo, copies: COPIES[copy.value] };
}, inspect.page);

function go(place: Places['pages'], replace = false): void {
  navigation.go({ view: 'pages', space: spaceId.value, page: pageNo.value, ...place }, { replace });
}

const typedPage = ref<number | string>(0);
watchEffect(() => (typedPage.value = pageNo.value));

function goToTyped(): void {
  const page = typedPage.value;
  if (typeof page === 'number' && Number.isInteger(page) && page >= 0) go({ page });
}
</script>

<template>
  <NoFiles v-if="spaceId === undefined" />
  <div v-else class="column grow">
    <div class="toolbar">
      <SpaceSelect :model-value="spaceId" @update:model-value="go({ space: $event, page: firstRoot($event) })" />
      <span class="row stepper">
        <IconButton
          :disabled="pageNo === 0"
          :icon="ChevronLeft"
          :label="t('previous')"
          @click="go({ page: pageNo - 1 })"
        />
        <input
          v-model="typedPage"
          class="mono"
          type="number"
          min="0"
          :aria-label="t('pageNumber')"
          @change="goToTyped"
        />
        <IconButton
          :disabled="pageNo + 1 >= (space?.pageCount ?? 0)"
          :icon="ChevronRight"
          :label="t('next')"
          @click="go({ page: pageNo + 1 })"
        />
        <span v-if="space" class="faint">{{ t('of', { n: formatCount(space.pageCount) }) }}</span>
      </span>
      <span class="grow" />
      <SegmentedControl
        v-if="!place.tree && copyOptions.length > 1"
        v-model="copy"
        :label="t('copy')"
        :options="copyOptions"
      />
      <SegmentedControl
        :model-value="place.tree ? 'tree' : 'page'"
        :label="t('show')"
        :options="[
          { value: 'page', label: t('page') },
          { value: 'tree', label: t('tree') },
        ]"
        @update:model-value="go({ tree: $event === 'tree', offset: place.offset })"
      />
    </div>
    <LiveContent v-slot="{ data }" :of="report">
      <TreeSection v-if="place.tree" :report="data" :search-key="place.key" />
      <template v-else>
        <PageHeading :report="data" @defined="report.refresh()" />
        <PageContents :report="data" :offset="place.offset ?? data.offset" @focus-byte="go({ offset: $event }, true)" />
      </template>
    </LiveContent>
  </div>
</template>

<style scoped>
.stepper {
  gap: 2px;
}
input {
  width: 84px;
}
</style>
