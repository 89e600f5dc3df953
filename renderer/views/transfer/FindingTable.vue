<script setup lang="ts">
import { computed } from 'vue';
import type { FindingList } from '../../../engine/transfer/report';
import { formatCount } from '../../shared/format';
import { t } from './messages';

const { findings } = defineProps<{ title: string; findings: FindingList }>();
const namesColumns = computed(() => findings.listed.some(({ column }) => column !== null));
</script>

<template>
  <section v-if="findings.count > 0" :aria-label="title">
    <h3>
      {{ title }} <span class="badge">{{ formatCount(findings.count) }}</span>
    </h3>
    <table class="plain">
      <thead>
        <tr>
          <th class="numeric">{{ t('line') }}</th>
          <th v-if="namesColumns">{{ t('column') }}</th>
          <th class="message">{{ t('reason') }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ line, column, message }, at) in findings.listed" :key="at">
          <td class="numeric">{{ line }}</td>
          <td v-if="namesColumns" class="mono">{{ column }}</td>
          <td class="message">{{ message }}</td>
        </tr>
      </tbody>
    </table>
    <p v-if="findings.count > findings.listed.length" class="muted">
      {{ t('more', { count: formatCount(findings.count - findings.listed.length) }) }}
    </p>
  </section>
</template>

<style scoped>
:is(th, td) {
  vertical-align: top;
  white-space: nowrap;
}
.message {
  width: 100%;
  overflow-wrap: anywhere;
  white-space: normal;
}
</style>
