<script setup lang="ts">
import type { PageId } from '../../../../engine/recovery/report';
import { formatCount } from '../../../shared/format';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import { t } from './messages';

const SHOWN = 6;

const { pages, total = 0 } = defineProps<{ pages: PageId[]; total?: number }>();
</script>

<template>
  <p class="pages">
    <span><slot /></span>
    <AddressLink
      v-for="{ spaceId, pageNo, path } in pages.slice(0, SHOWN)"
      :key="`${spaceId} ${pageNo}`"
      class="mono"
      :to="{ view: 'pages', space: spaceId, page: pageNo }"
      >{{ path }}:{{ pageNo }}</AddressLink
    >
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
