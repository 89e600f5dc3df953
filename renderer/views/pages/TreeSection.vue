<script setup lang="ts">
import { ListTree, Search } from '@lucide/vue';
import { computed, ref, useTemplateRef, watchEffect } from 'vue';
import type { PageReport } from '../../../engine/inspect/page-report';
import type { Places } from '../../shared/address';
import { formatCount } from '../../shared/format';
import { inspect, useFiles } from '../../shared/inspect/client';
import RecordChain from '../../shared/inspect/RecordChain.vue';
import { breadthFor } from '../../shared/inspect/tree-layout';
import TreePicture from '../../shared/inspect/TreePicture.vue';
import { useSize } from '../../shared/use-size';
import { useNavigation } from '../../shared/navigation';
import { PAGE_KINDS } from '../../shared/page-kinds';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';
import PageDetails from './PageDetails.vue';
import SearchSteps from './SearchSteps.vue';

const props = defineProps<{ report: PageReport; searchKey?: string }>();
const files = useFiles();
const navigation = useNavigation();
const size = useSize(useTemplateRef('body'));
const view = computed(() => props.report.copies[0]);
const here = computed(() => ({ space: view.value.space, page: view.value.page }));
const indexes = computed(() => files.indexes.filter(({ space }) => space === here.value.space));

const tree = useLive(
  () =>
    view.value.index && size.width > 0
      ? { ...here.value, key: props.searchKey, breadth: breadthFor(size.width) }
      : null,
  inspect.tree,
);
const keyFields = ref('');
watchEffect(() => (keyFields.value = tree.data.value?.keyFields.join(', ') ?? keyFields.value));
const typedKey = ref('');
watchEffect(() => (typedKey.value = props.searchKey ?? ''));

function go(place: Places['pages'], replace = false): void {
  navigation.go({ view: 'pages', ...here.value, tree: true, ...place }, { replace });
}

function pick(page: number): void {
  go({ page, key: tree.data.value?.path.includes(page) ? props.searchKey : undefined }, true);
}

/** A search ends on a leaf, which is then the page to look at. */
async function search(): Promise<void> {
  const key = typedKey.value.trim() || undefined;
  const found = await inspect.tree({ ...here.value, key, breadth: 1 }).catch(() => null);
  const match = found?.search?.match;
  go({ key, page: match?.page ?? found?.path.at(-1) ?? here.value.page, offset: match?.offset });
}

const compared = computed(() =>
  tree.data.value?.search?.steps.find(({ page }) => page === here.value.page)?.comparisons.map(({ origin }) => origin),
);
</script>

<template>
  <form class="toolbar" @submit.prevent="search">
    <select
      v-if="indexes.length > 0"
      :value="view.index?.index?.rootPage"
      :aria-label="t('index')"
      @change="go({ page: Number(($event.target as HTMLSelectElement).value) })"
    >
      <option v-for="index in indexes" :key="index.id" :value="index.rootPage">
        {{ index.table }} · {{ index.name }}
      </option>
    </select>
    <template v-if="view.index?.index">
      <input v-model="typedKey" class="mono" :aria-label="t('key')" :placeholder="keyFields" />
      <button type="submit"><Search aria-hidden="true" />{{ t('search') }}</button>
    </template>
    <div v-if="tree.data.value" class="row sizes">
      <span class="muted">{{ t('height', { n: tree.data.value.levels[0].level + 1 }) }}</span>
      <AddressLink
        v-for="segment in tree.data.value.segments"
        :key="segment.id"
        :to="{ view: 'tablespaces', space: here.space, segment: segment.id }"
      >
        <PageKindBadge :kind="segment.kind"
          >{{ t('segment', { n: segment.id }) }} ·
          {{ t('pages', { n: segment.usedPages, count: formatCount(segment.usedPages) }) }}</PageKindBadge
        >
      </AddressLink>
    </div>
  </form>
  <div ref="body" class="grow scroll padded stack">
    <EmptyState v-if="!view.index" :icon="ListTree" :title="t('noTree')" :hint="t('noTreeHint')" />
    <LiveContent v-else v-slot="{ data }" :of="tree">
      <TreePicture :tree="data" :selected="here.page" @pick="pick" @open="go({ page: $event, tree: false })" />
      <p v-if="data.path.length === 0" class="callout warning">{{ t('unlinked') }}</p>
      <SearchSteps v-if="data.search" :space="data.space" :search="data.search" :sought="searchKey ?? ''" />
      <div class="row">
        <h3>
          <PageKindBadge :kind="view.kind">{{ t('pageNo', { n: here.page }) }}</PageKindBadge>
        </h3>
        <AddressLink :to="{ view: 'pages', ...here }">{{ t('openPage') }}</AddressLink>
      </div>
      <RecordChain
        :key="here.page"
        class="chain"
        :style="{ '--colour': PAGE_KINDS[view.kind].colour }"
        :index="view.index"
        :stretch="40"
        :offset="report.offset"
        :compared="compared"
        @pick="$event.child === null ? go({ offset: $event.origin, tree: false }) : pick($event.child)"
      />
    </LiveContent>
  </div>
  <PageDetails :report="report" />
</template>

<style scoped>
select {
  max-width: 240px;
}
input {
  width: 150px;
}
.sizes {
  flex-wrap: wrap;
  margin-left: auto;
}
.chain {
  min-height: 84px;
}
</style>
