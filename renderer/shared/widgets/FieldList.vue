<script setup lang="ts">
import type { Address } from '../address';
import AddressLink from './AddressLink.vue';

export interface Field {
  label: string;
  value: string | number;
  /** The sentence in which the field explains itself. */
  note?: string;
  to?: Address;
}

defineProps<{ fields: Field[] }>();
</script>

<template>
  <dl>
    <template v-for="(field, at) in fields" :key="at">
      <dt class="muted">{{ field.label }}</dt>
      <dd class="mono">
        <AddressLink v-if="field.to" :to="field.to">{{ field.value }}</AddressLink>
        <template v-else>{{ field.value }}</template>
      </dd>
      <dd v-if="field.note" class="note faint">{{ field.note }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: fit-content(55%) minmax(0, 1fr);
  align-items: baseline;
  gap: 3px 14px;
  margin: 0;
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
.note {
  grid-column: 1 / -1;
  margin: -2px 0 4px;
  font-size: 12px;
}
</style>
