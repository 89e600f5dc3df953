<script setup lang="ts">
import type { Outcome } from '../../../../engine/scenario/results';
import { t } from './messages';

defineProps<{ outcome: Outcome }>();
</script>

<template>
  <span v-if="outcome.kind === 'error'" class="failure">{{ outcome.errno }}: {{ outcome.message }}</span>
  <span v-else-if="outcome.kind === 'ok'" class="faint">
    {{ outcome.affectedRows > 0 ? t('affected', { n: outcome.affectedRows }) : t('done') }}
  </span>
  <span v-else-if="outcome.rows.length === 0" class="faint">{{ t('noRows') }}</span>
  <table v-else class="plain mono">
    <thead>
      <tr>
        <th v-for="(name, at) in outcome.columns" :key="at">{{ name }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, n) in outcome.rows" :key="n">
        <td v-for="(cell, at) in row" :key="at" class="ellipsis" :class="{ faint: cell === null }">
          {{ cell ?? 'NULL' }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.failure {
  color: var(--danger);
}
table.plain {
  width: auto;
  border: 1px solid var(--border);
}
table.plain :is(th, td) {
  max-width: 40em;
  padding: 0 8px;
}
</style>
