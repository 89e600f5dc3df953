<script setup lang="ts">
import { computed } from 'vue';
import type { PageId } from '../../../../engine/recovery/report';
import { formatCount } from '../../../shared/format';
import { useFiles } from '../../../shared/inspect/client';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import { t } from './messages';

const SHOWN = 6;

const { pages, total = 0 } = defineProps<{ pages: PageId[]; total?: number }>();
const files = useFiles();

/** A file without one whole page cannot be opened until it is mended, so its pages come last and are no links. */
const opens = ({ spaceId }: PageId): boolean => files.spaces.some(({ id }) => id === spaceId);
const shown = computed(() => pages.toSorted((a, b) => Number(opens(b)) - Number(opens(a))).slice(0, SHOWN));
</script>

<template>
  <p class="pages">
    <span><slot /></span>
    <template v-for="page in shown" :key="`${page.spaceId} ${page.pageNo}`">
      <AddressLink v-if="opens(page)" class="mono" :to="{ view: 'pages', space: page.spaceId, page: page.pageNo }"
        >{{ page.path }}:{{ page.pageNo }}</AddressLink
      >
      <span v-else class="mono">{{ page.path }}:{{ page.pageNo }}</span>
    </template>
    <span v-if="(total || pages.length) > SHOWN" class="muted">{{
      t('andMore', { count: formatCount((total || pages.length) - SHOWN) })
    }}</span>
  </p>
</template>

<style scoped>
.pages {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 10px;
}
</style>
