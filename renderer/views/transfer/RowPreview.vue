<script setup lang="ts">
import type { CsvPreview } from '../../../engine/transfer/csv/preview';
import { t } from './messages';

defineProps<{ preview: CsvPreview }>();
</script>

<template>
  <table class="plain">
    <thead>
      <tr>
        <th class="numeric">{{ t('line') }}</th>
        <th v-for="{ name, type, numeric } in preview.columns" :key="name" :class="{ numeric }">
          <b>{{ name }}</b>
          <div class="mono faint">{{ type }}</div>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ line, cells } in preview.rows" :key="line">
        <td class="numeric faint">{{ line }}</td>
        <td
          v-for="(cell, at) in cells"
          :key="at"
          class="ellipsis"
          :class="{ numeric: preview.columns[at].numeric, faint: cell === null }"
        >
          {{ cell ?? 'NULL' }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th {
  position: sticky;
  top: 0;
  background: var(--surface-chrome);
  vertical-align: top;
  white-space: nowrap;
}
b {
  color: var(--text);
}
td {
  max-width: 260px;
}
</style>
