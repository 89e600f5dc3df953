<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';

defineProps<{ title: string; problems: readonly string[] }>();
</script>

<template>
  <div v-if="problems.length > 0" class="callout danger problems scroll" role="alert">
    <b><TriangleAlert aria-hidden="true" /> {{ title }}</b>
    <p v-for="problem in problems" :key="problem">{{ problem[0].toUpperCase() + problem.slice(1) }}</p>
  </div>
</template>

<style scoped>
.problems {
  flex: none;
  max-height: 110px;
}
.lucide {
  color: var(--danger);
  vertical-align: -2px;
}
</style>
