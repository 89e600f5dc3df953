<script setup lang="ts">
import type { ResultSummary } from '../../../main/host/api/console/reports';
import { consoleApi } from './client';
import { shallowRef } from 'vue';

/** A single row with text of several lines, as SHOW CREATE TABLE and SHOW ENGINE give, laid out to be read. */
const props = defineProps<{ summary: ResultSummary; start: (string | null)[] }>();
const cells = shallowRef(props.start);

// If the engine has ended meanwhile, the start of each value is all there is.
consoleApi.row({ result: props.summary.id, row: 0 }).then(
  (whole) => (cells.value = whole),
  () => undefined,
);
</script>

<template>
  <div class="grow scroll padded stack" tabindex="0">
    <template v-for="({ name }, at) in summary.columns" :key="at">
      <div v-if="cells[at] !== ''">
        <p class="faint">{{ name }}</p>
        <pre>{{ cells[at] ?? 'NULL' }}</pre>
      </div>
    </template>
  </div>
</template>
