<script setup lang="ts">
import { formatCount } from '../../shared/format';

export interface Figure {
  label: string;
  value: string | number;
  hint?: string;
}

defineProps<{ figures: Figure[] }>();
</script>

<template>
  <div class="figures row">
    <dl class="grow">
      <div v-for="{ label, value, hint } in figures" :key="label" :title="hint">
        <dt class="muted">{{ label }}</dt>
        <dd>{{ typeof value === 'number' ? formatCount(value) : value }}</dd>
      </div>
    </dl>
    <slot />
  </div>
</template>

<style scoped>
.figures {
  flex-wrap: wrap;
}
dl {
  flex-basis: auto;
  display: flex;
  flex-wrap: wrap;
  gap: 6px 26px;
  margin: 0;
}
dt {
  font-size: 12px;
}
dd {
  margin: 0;
  font-size: 16px;
  font-variant-numeric: tabular-nums;
}
</style>
