<script setup lang="ts">
import type { DumpOutcome } from '../../../main/host/api/dump';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import { t } from './messages';

defineProps<{ outcome: DumpOutcome; space: number }>();
</script>

<template>
  <details class="callout warning" open>
    <summary>{{ t('problems', { n: outcome.problemCount }) }}</summary>
    <ul>
      <li v-for="({ pageNo, message }, at) in outcome.problems" :key="at">
        <template v-if="pageNo !== null">
          <AddressLink :to="{ view: 'pages', space, page: pageNo }">{{ t('page', { page: pageNo }) }}</AddressLink>:
        </template>
        {{ message }}
      </li>
    </ul>
  </details>
</template>

<style scoped>
details {
  flex: none;
  margin: 8px 10px;
}

ul {
  max-height: 110px;
  margin: 4px 0 0;
  padding-left: 18px;
  overflow: auto;
}
</style>
