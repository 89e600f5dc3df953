<script setup lang="ts">
import type { SpaceCheck } from '../../../engine/inspect/check';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import { t } from './messages';

defineProps<{ check: SpaceCheck }>();
</script>

<template>
  <div class="callout danger scroll findings" role="alert">
    <b>{{ t('findings', { n: check.findingCount }) }}</b>
    <p v-for="({ page, message }, at) in check.findings" :key="at">
      <template v-if="page !== null"
        ><AddressLink :to="{ view: 'pages', space: check.space, page }">{{ t('pageNo', { n: page }) }}</AddressLink
        >: </template
      >{{ message }}
    </p>
  </div>
</template>

<style scoped>
.findings {
  max-height: 110px;
}
</style>
