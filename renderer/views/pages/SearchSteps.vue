<script setup lang="ts">
import { computed } from 'vue';
import type { Search } from '../../../engine/inspect/tree-search';
import { counted } from '../../shared/counted';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import PageKindBadge from '../../shared/widgets/PageKindBadge.vue';
import { t } from './messages';

const SIGNS = ['<', '=', '>'];

const props = defineProps<{ space: number; search: Search; sought: string }>();
const comparisons = computed(() => props.search.steps.reduce((sum, step) => sum + step.comparisons.length, 0));
</script>

<template>
  <section class="card steps" data-search>
    <template v-for="step in search.steps" :key="step.page">
      <AddressLink :to="{ view: 'pages', space, page: step.page, offset: step.origin }">
        <PageKindBadge :kind="step.level > 0 ? 'branch' : 'leaf'">{{ t('pageNo', { n: step.page }) }}</PageKindBadge>
      </AddressLink>
      <div class="comparisons">
        <template v-for="({ slot, key, order }, at) in step.comparisons" :key="at">
          <span v-if="at === 0 || (slot === null && step.comparisons[at - 1].slot !== null)" class="muted">{{
            t(slot === null ? 'walk' : 'bisect')
          }}</span>
          <span
            class="badge mono"
            :class="{ warning: slot !== null, ok: order === 0 }"
            :title="`${sought} ${SIGNS[order + 1]} ${key}${slot === null ? '' : ` · ${t('slot', { n: slot })}`}`"
          >
            {{ SIGNS[order + 1] }} <span class="ellipsis key">{{ key }}</span>
          </span>
        </template>
        <span v-if="step.child !== null" class="muted">{{ t('descend', { key: step.key, n: step.child }) }}</span>
      </div>
    </template>
    <p class="row verdict">
      <AddressLink v-if="search.match" :to="{ view: 'pages', ...search.match }">{{
        t('found', { ...search.match })
      }}</AddressLink>
      <span v-else>{{ t('notFound', { key: search.steps.at(-1)?.key }) }}</span>
      <span class="faint">{{
        t('cost', { pages: counted(search.steps.length, 'page'), keys: counted(comparisons, 'key') })
      }}</span>
    </p>
  </section>
</template>

<style scoped>
.steps {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 6px 14px;
}
.comparisons {
  display: flex;
  flex-wrap: wrap;
  gap: 3px 4px;
}
.key {
  max-width: 130px;
}
.verdict {
  grid-column: 1 / -1;
  flex-wrap: wrap;
  justify-content: space-between;
}
</style>
