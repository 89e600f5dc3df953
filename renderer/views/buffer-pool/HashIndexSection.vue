<script setup lang="ts">
import { Hash } from '@lucide/vue';
import { computed } from 'vue';
import { formatCount } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import { api } from './client';
import FigureRow from './FigureRow.vue';
import { t } from './messages';
import SettingChoice from './SettingChoice.vue';

const COUNTS = ['entries', 'hashSearches', 'treeSearches'] as const;

const hash = useLive(() => undefined, api.adaptiveHash);
const figures = computed(() =>
  ([...COUNTS, 'pagesAdded', 'pagesDropped'] as const).map((name) => ({
    label: t(name),
    value: hash.data.value![name],
  })),
);
</script>

<template>
  <LiveContent v-slot="{ data }" :of="hash">
    <div class="stack padded">
      <FigureRow :figures="figures"
        ><SettingChoice name="innodb_adaptive_hash_index" :choices="['ON', 'OFF']"
      /></FigureRow>
      <p class="muted">{{ t('hashIntro') }}</p>
    </div>
    <div v-if="data.indexes.length > 0" class="grow scroll">
      <table class="plain">
        <thead>
          <tr>
            <th>{{ t('owner') }}</th>
            <th v-for="name in COUNTS" :key="name" class="numeric">{{ t(name) }}</th>
            <th>{{ t('hashedPages') }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(index, at) in data.indexes" :key="at">
            <td>{{ index.owner }}</td>
            <td v-for="name in COUNTS" :key="name" class="numeric mono">{{ formatCount(index[name]) }}</td>
            <td>
              <div class="pages mono">
                <AddressLink
                  v-for="page in index.pages"
                  :key="page"
                  :to="{ view: 'pages', space: index.space, page }"
                  >{{ page }}</AddressLink
                >
                <span v-if="index.hashedPages > index.pages.length" class="faint"
                  >… {{ formatCount(index.hashedPages) }}</span
                >
              </div>
              <span v-if="index.hashedPages === 0" class="faint">{{
                t('watchedPages', { count: index.watchedPages })
              }}</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <EmptyState v-else :icon="Hash" :title="t('noHashes')" :hint="t('noHashesHint')" />
  </LiveContent>
</template>

<style scoped>
.pages {
  display: flex;
  flex-wrap: wrap;
  gap: 0 8px;
}
</style>
